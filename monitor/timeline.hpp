// What the monitor sees of a recorded flight, tick by tick, for plots and exports.
#pragma once

#include <vector>

#include "monitor/rule_set.hpp"
#include "telemetry/recording.hpp"

namespace tacit::monitor {

struct Timeline {
  std::vector<double> times;
  std::vector<int> behaviours;                ///< -1 where unknown.
  std::vector<std::vector<double>> features;  ///< For each feature asked for; NaN where unknown.
};

Timeline trace_timeline(const RuleSet& rules, const telemetry::Recording& flight,
                        const std::vector<int>& features);

}  // namespace tacit::monitor
