// Which stored flights are learned from.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "daemon/store/store.hpp"
#include "learner/mining/training_set.hpp"

namespace tacit::daemon {

/// Seconds. Anything shorter is a test of the arming switch, or a scrap between two gaps.
inline constexpr double kShortestFlight = 5;

/// Finished, whole and not excluded, and either without alerts or marked normal.
bool is_normal(const FlightRecord& flight);

/// The newest `most` normal flights, oldest first. Those marked normal are the last to give way, or their
/// alerts would come back. Each loads from `store`.
std::vector<mining::TrainingFlight> training_flights(const Store& store, const std::string& fleet, int most);

/// Throws std::runtime_error if one of them is no longer stored whole.
std::vector<mining::TrainingFlight> stored_flights(const Store& store, const std::vector<std::int64_t>& ids);

}  // namespace tacit::daemon
