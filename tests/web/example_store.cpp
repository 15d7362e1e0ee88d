#include "tests/web/example_store.hpp"

#include "logic/syntax.hpp"
#include "monitor/flight_monitor.hpp"
#include "telemetry/simulator/simulator.hpp"

namespace tacit::testing {

monitor::RuleSet example_rules() {
  using Kind = telemetry::Feature::Kind;
  const std::vector<std::string> modes{"TAKEOFF", "CLIMB", "GLIDE"};
  monitor::RuleSet rules;
  rules.vocabulary.signals = {{"roll", "deg"}, {"roll_cmd", "deg"}, {.name = "mode", .modes = modes}};
  rules.vocabulary.features = {
      {.name = "roll", .signal = 0},
      {.name = "roll_cmd", .signal = 1},
      {.kind = Kind::Sum, .name = "roll - roll_cmd", .inputs = {0, 1}, .weights = {1, -1}},
      {.kind = Kind::Magnitude, .name = "abs(roll - roll_cmd)", .inputs = {2}}};
  rules.vocabulary.conditions = {{.name = "abs(roll - roll_cmd) > 20", .feature = 3, .threshold = 20},
                                 {.name = "abs(roll - roll_cmd) > 9", .feature = 3, .threshold = 9}};
  rules.behaviours = {{0}, {1}, {{-20}, {0}, {20}}, {"left", "level", "right"}, {0.25, 0.5, 0.25}};
  rules.phases = {.signal = 2, .names = modes};
  logic::Alphabet alphabet = rules.alphabet({});
  rules.rules = {
      {.id = "roll-error",
       .text = "roll follows roll_cmd",
       .learned = logic::parse_formula("F !\"abs(roll - roll_cmd) > 9\"", alphabet),
       .enforced = logic::parse_formula("F !\"abs(roll - roll_cmd) > 20\"", alphabet),
       .window = 10},
      {.id = "phases",
       .kind = monitor::Rule::Kind::Automaton,
       .text = "phases come in order",
       .automaton = {0, {false, false, true, false}, {{1, 3, 3}, {3, 2, 3}, {3, 3, 2}, {3, 3, 3}}}}};
  return rules;
}

monitor::Alert fill_example_store(daemon::Store& store, const std::string& vehicle) {
  namespace simulator = telemetry::simulator;
  store.activate(example_rules(), "written for a test");
  std::vector<monitor::Alert> alerts;
  monitor::FlightMonitor watcher(monitor::compile(*store.active_rules("default")), vehicle,
                                 [&](const monitor::Alert& alert) { alerts.push_back(alert); });
  telemetry::Recording samples;
  simulator::fly({.vehicle = vehicle, .start = 1000, .fault = simulator::parse_fault("stuck-surface")},
                 [&](const telemetry::Sample& sample) {
                   samples.append(sample);
                   watcher.observe(sample, "example.csv");
                 });
  const std::int64_t flight =
      store.add_flight("default", "example.csv", samples, telemetry::FlightEnd::Disarmed);
  for (const monitor::Alert& alert : alerts) store.put_alert(alert, flight);
  return alerts.at(0);
}

}  // namespace tacit::testing
