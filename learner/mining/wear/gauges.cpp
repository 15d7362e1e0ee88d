#include "learner/mining/wear/gauges.hpp"

#include "learner/mining/signals/signal_names.hpp"
#include "learner/mining/statistics.hpp"
#include "learner/mining/training_set.hpp"
#include "learner/mining/tuning.hpp"
#include "monitor/families.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

bool is_circumstance(const SignalName& name) {
  return name.is_of_mission() || name.is_surroundings() || name.is_command() || name.is_tilt() ||
         name.is_throttle();
}

}  // namespace

std::vector<Gauge> gauges_of(const monitor::RuleSet& rules) {
  using enum telemetry::Condition::Test;
  const telemetry::Vocabulary& vocabulary = rules.vocabulary;
  std::vector<Gauge> gauges;
  for (const monitor::Rule& rule : rules.rules) {
    const std::vector<int> conditions = rule.conditions();
    if (rule.muted || rule.manual || rule.behaviour >= 0 || conditions.size() != 1) continue;
    const monitor::RuleFamily& family = family_of(rules, rule);
    const telemetry::Condition& condition = vocabulary.conditions[conditions.front()];
    const int signal = subject_of(vocabulary, condition.feature);
    if (!family.folds || family.learns_window || signal < 0 ||
        (condition.test != Above && condition.test != Below))
      continue;
    const SignalName name(vocabulary.signals[signal].name);
    // Less sag is no wear.
    if (family.name == "rise") continue;
    if (family.name == "level" && (name.is_of_mission() || name.is_tilt())) continue;
    const bool of_a_part =
        family.name == "balance" || family.name == "sag" || (family.name == "level" && name.is_vibration());
    gauges.push_back(
        {&rule, condition.feature, condition.test == Above ? 1.0 : -1.0, condition.threshold, of_a_part});
  }
  return gauges;
}

FlightReading read_gauges(const monitor::RuleSet& rules, const std::vector<Gauge>& gauges,
                          const telemetry::Recording& flight) {
  std::vector<int> features;
  features.reserve(gauges.size());
  for (const Gauge& gauge : gauges) features.push_back(gauge.feature);
  const TickedFlight ticked = resample(rules.vocabulary, flight);
  const int stride = ticked.ticks() / tuning::kGaugeSamples + 1;
  std::vector<std::vector<double>> samples(gauges.size());
  int count = 0;
  ticked.play({rules.vocabulary, features}, [&](const telemetry::Tick&, const std::vector<double>& values) {
    if (++count % stride != 0) return;
    for (std::size_t i = 0; i < features.size(); ++i) {
      if (std::isfinite(values[features[i]])) samples[i].push_back(values[features[i]]);
    }
  });
  FlightReading reading;
  for (std::vector<double>& values : samples) reading.gauges.push_back(median(std::move(values)));

  // From the samples, since the rules leave the weather out.
  std::vector<Moments> moments(flight.signals().size());
  flight.replay([&](const telemetry::Sample& sample) {
    for (const telemetry::Field& field : sample.fields)
      moments[flight.signals().find(field.name)].add(field.number);
  });
  for (int signal = 0; signal < flight.signals().size(); ++signal) {
    const std::string& name = flight.signals()[signal];
    if (moments[signal].count() > 0 && is_circumstance(SignalName(name)))
      reading.circumstances[name] = {moments[signal].mean(), moments[signal].deviation()};
  }
  return reading;
}

}  // namespace tacit::mining
