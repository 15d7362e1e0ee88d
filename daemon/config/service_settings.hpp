#pragma once

#include <filesystem>
#include <string>

namespace tacit::daemon {

class ConfigTable;

/// The broker, the database and the daemon's own running.
struct ServiceSettings {
  std::filesystem::path database = "tacit.db";
};

void read_service_settings(ConfigTable& root, ServiceSettings& settings);

}  // namespace tacit::daemon
