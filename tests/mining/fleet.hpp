// Simulated flights to learn from, and to check.
#pragma once

#include <functional>
#include <vector>

#include "learner/mining/miner.hpp"
#include "monitor/flight_monitor.hpp"
#include "telemetry/simulator/simulator.hpp"

namespace tacit::testing {

/// Changes a sample's fields, given the seconds since the flight began.
using Tampering = std::function<void(double, std::vector<telemetry::Field>&)>;

inline Tampering from_then_on(double onset, const std::string& signal,
                              const std::function<double(double)>& change) {
  return [=](double time, std::vector<telemetry::Field>& fields) {
    for (telemetry::Field& field : fields) {
      if (time >= onset && field.name == signal) field.number = change(field.number);
    }
  };
}

struct SimulatedFlight {
  telemetry::Recording samples;  ///< While armed.
  std::optional<double> onset;
};

inline SimulatedFlight simulated(std::uint64_t seed, const std::string& fault = {},
                                 const Tampering& tamper = {}, double charge = 100) {
  telemetry::simulator::FlightPlan plan{.seed = seed, .rate = 5, .cruise = 50, .charge = charge};
  if (!fault.empty()) plan.fault = telemetry::simulator::parse_fault(fault);
  SimulatedFlight flight;
  telemetry::FlightSplitter splitter;
  const auto record = [&](telemetry::Sample sample) {
    std::vector<telemetry::Field> fields(sample.fields.begin(), sample.fields.end());
    if (tamper) tamper(sample.time, fields);
    sample.fields = fields;
    if (splitter.place(sample).in_flight) flight.samples.append(sample);
  };
  flight.onset = fly(plan, record).onset;
  return flight;
}

inline mining::TrainingFlight for_training(std::int64_t id, const SimulatedFlight& flight) {
  return {id, false, [samples = flight.samples] { return samples; }};
}

inline std::vector<mining::TrainingFlight> normal_fleet(int flights) {
  std::vector<mining::TrainingFlight> fleet;
  for (int id = 1; id <= flights; ++id) fleet.push_back(for_training(id, simulated(id)));
  return fleet;
}

inline std::vector<monitor::Alert> alerts_of(const monitor::RuleSet& rules, const SimulatedFlight& flight,
                                             telemetry::FlightEnd end = telemetry::FlightEnd::Disarmed) {
  std::vector<monitor::Alert> raised;
  monitor::FlightMonitor watch(monitor::compile(rules), "sim", [&](const monitor::Alert& alert) {
    if (!alert.cleared) raised.push_back(alert);
  });
  flight.samples.replay([&](const telemetry::Sample& sample) { watch.observe(sample, "test"); });
  if (end == telemetry::FlightEnd::Gap) watch.observe_silence(30);
  watch.finish(end);
  return raised;
}

inline std::vector<monitor::Alert> alarms_in(const monitor::RuleSet& rules, const SimulatedFlight& flight) {
  std::vector<monitor::Alert> alerts = alerts_of(rules, flight);
  std::erase_if(alerts, std::not_fn(&monitor::Alert::is_alarm));
  return alerts;
}

inline monitor::RuleSet only(monitor::RuleSet rules, const std::string& family) {
  std::erase_if(rules.rules, [&](const monitor::Rule& rule) { return rule.family != family; });
  return rules;
}

}  // namespace tacit::testing
