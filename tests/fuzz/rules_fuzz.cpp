// Rules from outside. The first byte chooses: `{` begins a rule set, and any other is the scope of a rule
// written by hand: `f` the whole flight, `n` never, or else a window. What is accepted must be fit to store
// and monitor.
#include <array>
#include <stdexcept>

#include "daemon/operations/hand_rules.hpp"
#include "monitor/flight_monitor.hpp"
#include "monitor/rule_set_json.hpp"
#include "monitor/rule_set_limits.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace {

namespace monitor = tacit::monitor;
namespace telemetry = tacit::telemetry;
using tacit::testing::require;

monitor::RuleSet with_hand_rule(char scope, std::string_view formula) {
  using Scope = tacit::daemon::HandRule::Scope;
  monitor::RuleSet rules;
  rules.vocabulary.tick = 0.5;
  rules.vocabulary.signals = {{.name = "mode", .modes = {"AUTO", "RTL"}}, {.name = "roll", .unit = "deg"}};
  rules.phases = {.signal = 0, .names = {"AUTO", "RTL"}};
  const Scope windowed = scope == 'n' ? Scope::Never : Scope::Window;
  tacit::daemon::add_hand_rule(
      rules,
      {.formula = std::string(formula), .scope = scope == 'f' ? Scope::WholeFlight : windowed, .seconds = 2},
      {{.name = "yaw", .wrap = 360}, {.name = "armed"}});
  monitor::check_vocabulary(rules);
  monitor::check_rules(rules);
  return rules;
}

void monitor_a_flight(monitor::RuleSet rules) {
  const double tick = rules.vocabulary.tick;
  const auto compiled = monitor::compile(std::move(rules));
  monitor::FlightMonitor flight(compiled, "a", [&](const monitor::Alert& alert) {
    require(std::isfinite(alert.time) && alert.since <= alert.time, "an alert comes after its cause");
  });
  for (int step = 0; step < 24; ++step) {
    const std::array<telemetry::Field, 4> fields{{{"roll", step == 20 ? telemetry::kMissing : step % 7 * 9.0},
                                                  {"yaw", step * 50 % 360 * 1.0},
                                                  {"armed", 1},
                                                  {.name = "mode", .text = step < 12 ? "AUTO" : "RTL"}}};
    flight.observe({"a", step * tick, fields}, "log");
  }
  flight.observe_silence(10 * tick);
  flight.finish(telemetry::FlightEnd::Disarmed);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text = tacit::testing::as_text(data, size);
  if (text.empty()) return 0;
  monitor::RuleSet rules;
  try {
    rules = text[0] == '{' ? monitor::parse_rule_set(text) : with_hand_rule(text[0], text.substr(1));
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const std::string stored = monitor::to_json(rules);
  rules = monitor::parse_rule_set(stored);
  require(monitor::to_json(rules) == stored, "a rule set survives a round trip");
  monitor_a_flight(std::move(rules));
  return 0;
}
