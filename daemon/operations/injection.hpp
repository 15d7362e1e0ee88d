// Sensor faults put into a normal flight, for fleets that have no recorded fault to measure detection on.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "learner/mining/settings.hpp"
#include "monitor/flight_monitor.hpp"
#include "telemetry/recording.hpp"

namespace tacit::daemon {

/// Seconds after its onset within which a fault must raise an alert.
inline constexpr double kInjectionDeadline = 20;

struct InjectionScore {
  int tried = 0;
  int caught = 0;
};
using InjectionScores = std::map<std::string, InjectionScore>;

/// Tries each kind of fault once. `flight` raises no alert as it is. `seed` picks the signals and the onsets.
void score_injections(const std::shared_ptr<const monitor::CompiledRules>& rules,
                      const telemetry::Recording& flight, const mining::MiningSettings& settings,
                      std::uint64_t seed, InjectionScores& scores);

}  // namespace tacit::daemon
