#include <stdexcept>

#include <fmt/format.h>

#include "daemon/cli/command.hpp"
#include "daemon/service/configuration.hpp"

namespace tacit::daemon {
namespace {

int check_config(const Arguments& arguments) {
  const std::string path = arguments.text("FILE", arguments.text("--config"));
  if (path.empty()) throw std::invalid_argument("name the file to check: tacit config check FILE");
  const Settings settings = load_settings(path);
  try {
    check_daemon_settings(settings);
  } catch (const std::exception& error) {
    throw std::invalid_argument(fmt::format("{}: {}", path, error.what()));
  }
  fmt::print("{} is valid\n", path);
  return 0;
}

const Registration kConfigCheck({"config check",
                                 "Check a configuration file, and name the line of any mistake",
                                 {{"FILE", Option::Kind::Value, "The file, unless given by --config"}},
                                 check_config});

}  // namespace
}  // namespace tacit::daemon
