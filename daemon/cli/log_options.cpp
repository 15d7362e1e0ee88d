#include "daemon/cli/log_options.hpp"

namespace tacit::daemon {

std::vector<Option> log_options() {
  return {{"--time-column", Option::Kind::Value, "The column or key that holds the time", "NAME"}};
}

telemetry::LogOptions log_options_from(const Arguments& arguments, const Settings& settings) {
  telemetry::LogOptions options = settings.input.logs;
  options.time_column = arguments.text("--time-column", options.time_column);
  return options;
}

}  // namespace tacit::daemon
