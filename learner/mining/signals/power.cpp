#include "learner/mining/signals/power.hpp"

#include <utility>

#include "learner/mining/signals/motors.hpp"
#include "learner/mining/signals/signal_names.hpp"
#include "learner/mining/statistics.hpp"
#include "learner/mining/tuning.hpp"
#include "telemetry/symbols/feature_engine.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

/// A glider's throttle also idles in the air, and so more than once a flight.
bool idles_on_ground_only(const TrainingSet& training, const telemetry::Vocabulary& vocabulary,
                          const Power& power) {
  const telemetry::FeatureEngine engine(vocabulary, {power.effort});
  std::vector<double> runs;
  for (const TickedFlight& flight : training.flights) {
    double& count = runs.emplace_back();
    bool powered = false;
    flight.play(engine, [&](const telemetry::Tick&, const std::vector<double>& features) {
      if (std::isnan(features[power.effort])) return;
      const bool before = std::exchange(powered, features[power.effort] > power.idle);
      count += powered && !before ? 1 : 0;
    });
  }
  return quantile(std::move(runs), tuning::kSingleRunQuantile) <= 1;
}

}  // namespace

std::optional<Power> find_power(const TrainingSet& training, telemetry::Vocabulary& vocabulary) {
  for (int signal = 0; signal < std::ssize(training.signals); ++signal) {
    const SignalName name(training.signals[signal].name);
    if (training.signals[signal].role != Role::Measurement || !(name.is_throttle() || name.is_current()))
      continue;
    const std::optional<double> idle = idle_level(training, signal);
    if (!idle) continue;
    const Power power{
        mean_of(vocabulary, value_of(vocabulary, signal), ticks_in(tuning::kPowerMean, vocabulary)), *idle};
    if (idles_on_ground_only(training, vocabulary, power)) return power;
  }
  return {};
}

}  // namespace tacit::mining
