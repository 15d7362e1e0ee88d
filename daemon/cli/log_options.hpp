// The options that settle an ambiguous log, for every command that reads logs.
#pragma once

#include <vector>

#include "daemon/cli/command.hpp"

namespace tacit::daemon {

std::vector<Option> log_options();

/// The configuration's choices, overridden by the options.
telemetry::LogOptions log_options_from(const Arguments& arguments, const Settings& settings);

}  // namespace tacit::daemon
