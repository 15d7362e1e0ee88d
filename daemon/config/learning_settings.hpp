#pragma once

#include "learner/mining/settings.hpp"
#include "telemetry/flight_splitter.hpp"

namespace tacit::daemon {

class ConfigTable;

/// How samples become flights, symbols and rules.
struct LearningSettings {
  telemetry::FlightSettings flights;
  mining::MiningSettings mining;
};

void read_learning_settings(ConfigTable& root, LearningSettings& settings);

}  // namespace tacit::daemon
