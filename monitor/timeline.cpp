#include "monitor/timeline.hpp"

#include "monitor/behaviour_tracker.hpp"
#include "telemetry/symbols/feature_engine.hpp"

namespace tacit::monitor {

Timeline trace_timeline(const RuleSet& rules, const telemetry::Recording& flight,
                        const std::vector<int>& features) {
  std::vector<int> wanted = rules.behaviours.features;
  wanted.insert(wanted.end(), features.begin(), features.end());
  telemetry::FeatureEngine engine(rules.vocabulary, wanted);
  telemetry::Ticker ticker(rules.vocabulary);
  Timeline timeline;
  timeline.features.resize(features.size());
  const telemetry::TickSink record = [&](const telemetry::Tick& tick) {
    engine.step(tick);
    timeline.times.push_back(tick.time);
    timeline.behaviours.push_back(nearest_behaviour(rules.behaviours, engine.values()));
    for (std::size_t i = 0; i < features.size(); ++i)
      timeline.features[i].push_back(engine.values()[features[i]]);
  };
  flight.replay([&](const telemetry::Sample& sample) { ticker.observe(sample, record); });
  return timeline;
}

}  // namespace tacit::monitor
