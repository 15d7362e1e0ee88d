#pragma once

#include <vector>

#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/logs/log_reader.hpp"

namespace tacit::daemon {

class ConfigTable;

/// How logs and feeds are read.
struct InputSettings {
  telemetry::LogOptions logs;
  std::vector<telemetry::FeedSettings> feeds{1};
};

void read_input_settings(ConfigTable& root, InputSettings& settings);

}  // namespace tacit::daemon
