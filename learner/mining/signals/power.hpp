// Tells from an effort when the vehicle is under power. Many logs go on while it stands on a slope or is
// carried home, when its signals keep none of the ties that they have in flight.
#pragma once

#include <optional>

#include "learner/mining/training_set.hpp"

namespace tacit::mining {

struct Power {
  int effort = 0;  ///< A feature.
  double idle = 0;
};

/// A throttle or a current that idles on the ground only. Adds its feature to `vocabulary`.
std::optional<Power> find_power(const TrainingSet& training, telemetry::Vocabulary& vocabulary);

}  // namespace tacit::mining
