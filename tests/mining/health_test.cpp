#include <gtest/gtest.h>

#include <deque>

#include "monitor/rule_set_json.hpp"
#include "tests/mining/quadcopter.hpp"
#include "tests/support/collected.hpp"

namespace tacit::testing::health_test {

using monitor::Rule;
using monitor::RuleSet;

RuleSet quadcopter_rules() {
  std::vector<mining::TrainingFlight> fleet;
  for (int id = 1; id <= 40; ++id) fleet.push_back(for_training(id, Quadcopter().fly(id)));
  return monitor::parse_rule_set(to_json(mining::mine(fleet, {})->rules));
}

std::vector<monitor::Alert> alarms_of(const RuleSet& rules, const Quadcopter& craft, unsigned seed = 100) {
  return alarms_in(rules, craft.fly(seed));
}

TEST(Parts, AWeakMotorOrBatteryIsNamedAndAPayloadOrAWaitIsNoFault) {
  const RuleSet rules = quadcopter_rules();
  std::vector<std::string> labels;
  for (const telemetry::Signal& signal : rules.vocabulary.signals) {
    if (signal.name.starts_with("RCOU")) labels.push_back(signal.label);
  }
  EXPECT_EQ(labels,
            (std::vector<std::string>{"motor 1", "motor 2", "motor 3", "motor 4", "output 5", "output 6"}));

  const monitor::Alert motor = alarms_of(rules, {.weak_motor = 60}).at(0);
  EXPECT_EQ(motor.suspect, "RCOU.C3");
  EXPECT_TRUE(motor.text.starts_with("Motor 3 is working ")) << motor.text;
  EXPECT_NEAR(motor.time, 31, 1);

  const monitor::Alert battery = alarms_of(only(rules, "sag"), {.drain = 4}).at(0);
  EXPECT_EQ(battery.suspect, "BAT.Volt");
  EXPECT_TRUE(battery.text.starts_with("Battery voltage fell more than 0.0")) << battery.text;
  EXPECT_MENTIONS(battery.text, " V further within 15 s than battery current explains");

  const Tampering gaining =
      from_then_on(30, "BAT.Volt", [gain = 0](double volts) mutable { return volts + ++gain; });
  const monitor::Alert sensor = alarms_of(only(rules, "rise"), {.tamper = gaining}).at(0);
  EXPECT_EQ(sensor.suspect, "BAT.Volt");
  EXPECT_MENTIONS(sensor.text, "Battery voltage rose more than 0.0");
  EXPECT_TRUE(alarms_of(only(rules, "rise"), {.drain = 4}).empty());

  EXPECT_TRUE(alarms_of(only(rules, "balance"), {.payload = 100}).empty());
  EXPECT_TRUE(alarms_of(only(rules, "sag"), {.payload = 100}).empty());
  EXPECT_TRUE(alarms_of(only(rules, "stuck"), {.wait = 40}).empty());
  const Tampering frozen = from_then_on(30, "BAT.Curr", [](double) { return 20; });
  EXPECT_EQ(alarms_of(only(rules, "stuck"), {.tamper = frozen}).at(0).suspect, "BAT.Curr");
}

TEST(Parts, ASensorThatStaysInRangeIsCaughtByHowItMoves) {
  const RuleSet rules = quadcopter_rules();
  int false_alarms = 0;
  for (unsigned seed = 100; seed < 120; ++seed) false_alarms += alarms_of(rules, {}, seed).empty() ? 0 : 1;
  EXPECT_LE(false_alarms, 1);

  std::deque<double> past;
  int tick = 0;
  std::mt19937 random(1);
  const auto delayed = [&](double value) {
    past.push_back(value);
    return past[past.size() - std::min<std::size_t>(past.size(), 7)];
  };
  const auto noisy = [&](double value) { return value + static_cast<double>(random() % 100) / 20 - 2.5; };
  const std::pair<std::string, std::function<double(double)>> faults[] = {
      {"discord", std::negate{}},
      {"lag", delayed},
      {"gain", [](double value) { return value / 3; }},
      {"ringing", [&](double value) { return value + 3 * std::sin(++tick * 1.26); }},
      {"jitter", noisy},
      {"noise", noisy},
      {"unrest", noisy}};
  for (const auto& [family, fault] : faults) {
    const std::vector<monitor::Alert> alarms =
        alarms_of(only(rules, family), {.tamper = from_then_on(30, "ATT.Roll", fault)});
    ASSERT_FALSE(alarms.empty()) << family;
    EXPECT_GT(alarms[0].time, 30) << alarms[0].text;
    EXPECT_MENTIONS(alarms[0].text, "roll");
  }
  for (const auto& [family, fault] : faults) {
    past.clear();
    const monitor::Alert alarm = alarms_of(rules, {.tamper = from_then_on(30, "ATT.Roll", fault)}).at(0);
    EXPECT_EQ(alarm.suspect, "ATT.Roll") << family << ": " << alarm.text;
    EXPECT_TRUE(alarm.text.starts_with("Roll ")) << alarm.text;
  }
}

}  // namespace tacit::testing::health_test
