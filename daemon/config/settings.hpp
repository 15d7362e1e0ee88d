// Everything that the configuration file can say. Each part has its defaults beside its members.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/config/input_settings.hpp"
#include "daemon/config/learning_settings.hpp"
#include "daemon/config/service_settings.hpp"
#include "daemon/config/web_settings.hpp"

namespace tacit::daemon {

/// Vehicles of one kind, which share rules.
struct FleetSettings {
  std::string name;
  std::vector<std::string> vehicles;  ///< Shell patterns over vehicle ids.
};

struct Settings {
  InputSettings input;
  LearningSettings learning;
  ServiceSettings service;
  WebSettings web;
  std::vector<FleetSettings> fleets;
  std::string default_fleet = "default";

  /// The first fleet that claims the vehicle, or the default one.
  const std::string& fleet_of(std::string_view vehicle) const;
};

/// Throws std::runtime_error with the file, the line and the cause.
Settings load_settings(const std::filesystem::path& path);
/// The same for text that was read from `path` earlier.
Settings parse_settings(std::string_view text, const std::filesystem::path& path);

/// Throws std::invalid_argument unless `name` can stand as one level of a topic.
void check_fleet_name(const std::string& name);

}  // namespace tacit::daemon
