// Learns a formula from traces of normal flight, makes it a rule, and monitors a flight that breaks it.
#include <array>
#include <iostream>
#include <string_view>

#include "learner/ltl/learn.hpp"
#include "logic/syntax.hpp"
#include "monitor/flight_monitor.hpp"

namespace {

tacit::logic::Word trace(std::string_view banked) {
  tacit::logic::Word word(static_cast<int>(banked.size()), 1);
  for (int position = 0; position < word.length(); ++position) word.set(position, 0, banked[position] == '1');
  return word;
}

}  // namespace

int main() {
  using namespace tacit;

  // Whether the roll was above 25 degrees, at four ticks in a row.
  const learner::LtlSample sample{
      logic::Alphabet({"roll > 25"}),
      {trace("0000"), trace("0111"), trace("1011"), trace("1101"), trace("1110")}};
  const logic::Formula formula = learner::learn_ltl(sample, {.max_size = 3, .sample_lengths = true}).formula;
  std::cout << "learned: " << logic::to_string(formula, sample.alphabet) << '\n';

  monitor::RuleSet rules;
  rules.vocabulary = {.tick = 1,
                      .signals = {{.name = "roll", .unit = "deg"}},
                      .features = {{.name = "roll", .unit = "deg", .signal = 0}},
                      .conditions = {{.name = "roll > 25", .feature = 0, .threshold = 25}}};
  rules.rules.push_back(
      {.id = "bank", .text = "steep banks are brief", .learned = formula, .enforced = formula, .window = 4});

  monitor::FlightMonitor flight(monitor::compile(rules), "kite", [](const monitor::Alert& alert) {
    if (!alert.cleared) std::cout << "alert at " << alert.time << " s: " << alert.text << '\n';
  });
  for (int second = 0; second < 20; ++second) {
    const std::array<telemetry::Field, 1> fields{{{"roll", second < 10 ? 5.0 : 40.0}}};
    flight.observe({"kite", static_cast<double>(second), fields}, "example");
  }
  flight.finish(telemetry::FlightEnd::EndOfData);
}
