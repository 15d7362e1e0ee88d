// Computes a vocabulary's features tick by tick, in constant memory. Learning and monitoring both use it.
#pragma once

#include <memory>
#include <vector>

#include "telemetry/symbols/feature.hpp"
#include "telemetry/symbols/ticker.hpp"

namespace tacit::telemetry {

/// `wanted` and all that they are computed from, ascending.
std::vector<int> with_inputs(const Vocabulary& vocabulary, const std::vector<int>& wanted);

/// A copy goes on from the same state, and shares the immutable plan: flights start from a copy of one
/// engine.
class FeatureEngine {
 public:
  FeatureEngine(const Vocabulary& vocabulary, const std::vector<int>& wanted);

  void step(const Tick& tick);
  /// By feature; NaN where unknown or not wanted.
  const std::vector<double>& values() const { return values_; }

 private:
  struct Plan;

  std::shared_ptr<const Plan> plan_;
  std::vector<double> values_;
  std::vector<double> memory_;
  std::vector<int> cursors_;  ///< By table of rings: the row that holds the oldest values.
  double silent_ticks_ = 0;
};

}  // namespace tacit::telemetry
