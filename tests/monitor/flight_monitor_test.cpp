#include "monitor/flight_monitor.hpp"

#include <gtest/gtest.h>

#include <random>

#include "logic/evaluate.hpp"
#include "logic/syntax.hpp"
#include "monitor/rule_set_json.hpp"
#include "monitor/sentences.hpp"
#include "monitor/window_judge.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

using logic::Formula;
using logic::Op;
using telemetry::Condition;
using telemetry::Feature;

/// Rules at a tick a second over `a` (roll > 25), `b` (current > 25), `c` (silence() > 5) and the phases.
class FlightMonitorTest : public ::testing::Test {
 protected:
  FlightMonitorTest() {
    telemetry::Vocabulary& vocabulary = rules_.vocabulary;
    vocabulary.tick = 1;
    vocabulary.signals = {
        {"roll", "deg"}, {"current", "A"}, {.name = "mode", .modes = {"UP", "LEVEL", "DOWN"}}};
    for (const int signal : {0, 1})
      intern(vocabulary, Condition{.feature = value_of(vocabulary, signal), .threshold = 25});
    const int silence = intern(vocabulary, Feature{.kind = Feature::Kind::SilentFor});
    intern(vocabulary, Condition{.feature = silence, .threshold = 5});
    rules_.phases = {2, 1, vocabulary.signals[2].modes};
  }

  Rule& add(const std::string& id, const std::string& formula, int window) {
    logic::Alphabet names({"a", "b", "c"});
    Rule& rule = rules_.rules.emplace_back(Rule{.id = id, .window = window});
    rule.learned = rule.enforced = logic::parse_formula(formula, names);
    rule.text = rule_sentence(rules_, rule);
    return rule;
  }

  Rule& add_ordering(const std::string& formula) {
    logic::Alphabet names(rules_.phases.names);
    Rule& rule = rules_.rules.emplace_back(Rule{.id = formula, .kind = Rule::Kind::Ordering});
    rule.learned = rule.enforced = logic::parse_formula(formula, names);
    rule.automaton = phase_automaton(rule.enforced, rules_.phases);
    rule.text = rule_sentence(rules_, rule);
    return rule;
  }

  FlightMonitor& monitor() {
    if (!monitor_) {
      monitor_.emplace(compile(rules_), "v1",
                       [this](const Alert& alert) { (alert.cleared ? cleared_ : raised_).push_back(alert); });
    }
    return *monitor_;
  }

  void fly(int seconds, double roll, double current = 0, std::string_view mode = "UP") {
    for (int i = 0; i < seconds; ++i) {
      const std::vector<telemetry::Field> fields{
          {"roll", roll}, {"current", current}, {.name = "mode", .text = mode}};
      monitor().observe({.time = now_++, .fields = fields}, "log");
    }
  }

  RuleSet rules_;
  std::optional<FlightMonitor> monitor_;
  std::vector<Alert> raised_;
  std::vector<Alert> cleared_;
  double now_ = 0;
};

TEST_F(FlightMonitorTest, AlertsWhenTheWindowIsFullAndExplainsItself) {
  add("r1", "F !a", 3).evidence = {.flights = 84, .longest_run = 1};
  fly(2, 30);
  fly(8, 0);
  EXPECT_TRUE(raised_.empty());
  fly(3, 30);
  ASSERT_EQ(raised_.size(), 1U);
  EXPECT_EQ(raised_[0].time, 12);
  EXPECT_EQ(raised_[0].formula, R"(F !"roll > 25")");
  EXPECT_EQ(raised_[0].text,
            "roll stayed above 25 deg for 3 s; in 84 normal flights that never lasted over 1 s. Last read: "
            "roll 30 deg");
  EXPECT_TRUE(raised_[0].provisional);
}

TEST_F(FlightMonitorTest, OneIncidentIsOneAlertRaisedThenCleared) {
  add("roll", "G !a", 1);
  add("current", "G !b", 1).severity = Severity::Critical;
  for (int burst = 0; burst < 10; ++burst) {
    fly(2, 30, burst > 0 ? 30 : 0);
    fly(4, 0);
  }
  ASSERT_EQ(raised_.size(), 1U);
  EXPECT_TRUE(cleared_.empty());
  fly(20, 0);
  ASSERT_EQ(cleared_.size(), 1U);
  EXPECT_EQ(cleared_[0].id, raised_[0].id);
  EXPECT_EQ(cleared_[0].related, std::vector<std::string>{"current"});
  EXPECT_EQ(cleared_[0].severity, Severity::Critical);
}

TEST_F(FlightMonitorTest, AnIntermittentFaultStopsRaisingNewAlerts) {
  add("roll", "G !a", 1);
  for (int burst = 0; burst < 20; ++burst) {
    fly(1, 30);
    fly(40, 0);
  }
  EXPECT_EQ(raised_.size(), 3U);
}

TEST_F(FlightMonitorTest, AnUnrelatedFaultLaterIsAnAlertOfItsOwn) {
  add("roll", "G !a", 1);
  add("current", "G !b", 1);
  fly(30, 30);
  fly(1, 30, 30);
  ASSERT_EQ(raised_.size(), 2U);
  EXPECT_EQ(raised_[1].rule, "current");
}

TEST_F(FlightMonitorTest, AHandWrittenRuleNeitherHidesAnotherNorIsHidden) {
  add("learned", "G !a", 1);
  add("own", "G !a", 1).manual = true;
  fly(3, 30);
  ASSERT_EQ(raised_.size(), 2U);
  EXPECT_EQ(raised_[0].rule, "learned");
  EXPECT_EQ(raised_[1].rule, "own");
}

TEST_F(FlightMonitorTest, WhatIsMissingIsNeitherJudgedNorCalledClean) {
  add("needs roll", "G a", 1);
  add("current", "G !b", 1);
  add("muted", "G b", 1).muted = true;
  fly(10, telemetry::kMissing);
  EXPECT_TRUE(raised_.empty());
  EXPECT_EQ(monitor().absent_signals(), std::vector<std::string>{"roll"});
  EXPECT_EQ(monitor().coverage(), 0.5);
}

TEST_F(FlightMonitorTest, SilenceAlertsLiveAtTheTimeThatTheLogShows) {
  add("silence", "G !c", 1);
  fly(10, 0);
  monitor().observe_silence(4);
  EXPECT_TRUE(raised_.empty());
  monitor().observe_silence(9);
  ASSERT_EQ(raised_.size(), 1U);

  monitor_.reset();
  now_ = 0;
  fly(10, 0);
  now_ += 12;
  fly(1, 0);
  ASSERT_EQ(raised_.size(), 2U);
  EXPECT_EQ(raised_[1].time, raised_[0].time);
  EXPECT_EQ(raised_[1].id, raised_[0].id);
}

TEST_F(FlightMonitorTest, NewRulesTakeOverWithoutMissingASample) {
  add("current", "G !b", 1);
  fly(10, 0);
  fly(3, 30);
  add("roll", "F !a", 4);
  monitor().use_rules(compile(rules_));
  fly(1, 30);
  ASSERT_EQ(raised_.size(), 1U);
  EXPECT_EQ(raised_[0].time, 13);
}

TEST_F(FlightMonitorTest, ASkippedPhaseAlertsWithThePhasesThatWereExpected) {
  EXPECT_EQ(add_ordering("!DOWN U LEVEL").text, "a flight reaches LEVEL before any DOWN");
  fly(5, 0, 0, "UP");
  fly(1, 0, 0, "DOWN");
  ASSERT_EQ(raised_.size(), 1U);
  EXPECT_EQ(raised_[0].text, "the flight went from UP to DOWN; expected LEVEL");
}

TEST_F(FlightMonitorTest, AnOpenObligationIsJudgedWhenTheFlightEnds) {
  add_ordering("F DOWN");
  fly(5, 0, 0, "LEVEL");
  EXPECT_TRUE(raised_.empty());
  monitor().finish(telemetry::FlightEnd::Disarmed);
  EXPECT_EQ(raised_.size(), 1U);
  EXPECT_EQ(cleared_.size(), 1U);
}

TEST_F(FlightMonitorTest, AMomentInOnePhaseOwesALearnedRuleNothingButAFlightDoes) {
  add_ordering("F DOWN").evidence.flights = 20;
  for (const int seconds : {5, 20}) {
    monitor_.reset();
    fly(seconds, 0, 0, "LEVEL");
    monitor().finish(telemetry::FlightEnd::Disarmed);
    EXPECT_EQ(raised_.size(), seconds == 5 ? 0U : 1U);
  }
}

Formula random_rule(std::mt19937& random, int depth) {
  const auto op = static_cast<Op>(static_cast<int>(Op::Atom) + (depth == 0 ? 0 : random() % 13));
  if (op == Op::Atom) return Formula::atom(static_cast<int>(random() % 2));
  const Formula left = random_rule(random, depth - 1);
  return logic::arity(op) == 1 ? Formula::unary(op, left)
                               : Formula::binary(op, left, random_rule(random, depth - 1));
}

TEST_F(FlightMonitorTest, EveryWindowGetsTheVerdictOfTheLogic) {
  std::mt19937 random(11);
  for (int i = 0; i < 200; ++i) {
    const int window = i % 4 == 0 ? kMaxWindow : 1 + static_cast<int>(random() % 9);
    rules_.rules.push_back({.enforced = random_rule(random, 3), .window = window});
  }
  for (const int window : {1, 2, 7, kMaxWindow}) {
    add("", "F !a", window);
    add("", "G !b", window);
  }
  const CompiledRules compiled(rules_);
  WindowJudge judge(compiled);
  std::vector<std::vector<double>> ticks;
  std::vector<double> values{0, 0, 0};
  for (int tick = 0; tick < 300; ++tick) {
    if (random() % (tick < 150 ? 3 : 40) == 0) values[random() % 2] = random() % 2 == 0 ? 30 : 0;
    ticks.push_back(values);
    std::vector<int> failed;
    for (const auto* check : judge.step({.values = values})) failed.push_back(check->rule);
    std::vector<int> expected;
    for (int i = 0; i < std::ssize(rules_.rules); ++i) {
      const Rule& rule = rules_.rules[i];
      if (tick + 1 < rule.window) continue;
      logic::Word word(rule.window, 2);
      for (int position = 0; position < rule.window; ++position) {
        for (const int signal : {0, 1})
          word.set(position, signal, ticks[tick + 1 - rule.window + position][signal] > 25);
      }
      if (!logic::satisfies(word, rule.enforced)) expected.push_back(i);
    }
    ASSERT_EQ(failed, expected) << "tick " << tick;
  }
}

TEST_F(FlightMonitorTest, ARuleSetReadsBackAsItWasWrittenAndABrokenOneIsRefused) {
  add("r1", "G (a -> F b)", 5).pinned = true;
  add_ordering("UP U LEVEL");
  const std::string json = to_json(rules_);
  EXPECT_EQ(to_json(parse_rule_set(json)), json);
  EXPECT_THROW(parse_rule_set(json.substr(0, json.size() / 2)), std::invalid_argument);
  rules_.vocabulary.conditions[0].feature = 99;
  EXPECT_THROW(parse_rule_set(to_json(rules_)), std::invalid_argument);
}

}  // namespace
}  // namespace tacit::monitor
