#pragma once

#include <filesystem>
#include <string>

#include "daemon/config/settings.hpp"

namespace tacit::daemon {

/// Settings with the text that they came from. The learner is given that text, because the file may since
/// have been edited, or broken.
struct Configuration {
  Settings settings;
  std::filesystem::path file;  ///< Empty if there is none.
  std::string text;
};

/// Throws for what only shows across keys or outside the file, such as a certificate that cannot be read.
void check_daemon_settings(const Settings& settings);

}  // namespace tacit::daemon
