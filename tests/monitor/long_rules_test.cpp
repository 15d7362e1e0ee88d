#include <gtest/gtest.h>

#include <random>

#include <boost/json.hpp>

#include "logic/evaluate.hpp"
#include "logic/syntax.hpp"
#include "monitor/flight_monitor.hpp"
#include "monitor/rule_set_json.hpp"
#include "monitor/sentences.hpp"
#include "monitor/sliding_window.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

TEST(SlidingWindow, AgreesWithEvaluatingEachWindowAfresh) {
  std::mt19937 random(6);
  for (const char* text :
       {"a -> F b", "F !(a & b)", "a U (b & X a)", "G (a -> F b)", "F a -> G !b", "X X a | F G b",
        "G (b -> a S Y a)", "G (WX false -> a -> O[1:66] b)", "F (a & H[0:2] b) | F G (a T b)"}) {
    logic::Alphabet names;
    const logic::Formula formula = logic::parse_formula(text, names);
    const logic::Dfa automaton = window_automaton(formula);
    for (const int length : {1, 3, 70}) {
      SlidingWindow window(automaton, length);
      std::vector<int> letters;
      for (int tick = 0; tick < 600; ++tick) {
        if (tick == 400) {
          window.clear();
          letters.clear();
        }
        letters.push_back(!letters.empty() && random() % length > 1 ? letters.back()
                                                                    : static_cast<int>(random() % 4));
        logic::Word word(length, 2);
        const int first = static_cast<int>(letters.size()) - length;
        for (int at = 0; first >= 0 && at < length; ++at) {
          for (const int bit : {0, 1}) word.set(at, bit, (letters[first + at] >> bit & 1) != 0);
        }
        ASSERT_EQ(window.rejects_after(letters.back()), first >= 0 && !satisfies(word, formula))
            << text << tick;
      }
    }
  }
}

/// Three flags and a mode, once a second.
class LawMonitor : public ::testing::Test {
 protected:
  LawMonitor() {
    telemetry::Vocabulary& vocabulary = rules_.vocabulary;
    vocabulary = {.tick = 1,
                  .signals = {{"low"}, {"home"}, {"mark"}, {.name = "mode", .modes = {"AUTO", "HOLD"}}}};
    for (int signal = 0; signal < 3; ++signal)
      intern(vocabulary, telemetry::Condition{.name = vocabulary.signals[signal].name,
                                              .feature = value_of(vocabulary, signal)});
  }

  logic::Formula parsed(const char* text) {
    logic::Alphabet names = rules_.alphabet({});
    return logic::parse_formula(text, names);
  }

  /// `G (low -> F home)` within 100 s.
  Rule& add_law() {
    Rule law{
        .id = "law", .kind = Rule::Kind::Flight, .enforced = parsed("G (low -> F home)"), .family = "law"};
    law.learned = law.enforced;
    law.automaton = window_automaton(law.enforced);
    law.course = {.conditions = {0, 1},
                  .dwell = 2,
                  .patience = 10,
                  .deadlines = std::vector<int>(law.automaton.states())};
    law.course.deadlines[law.automaton.delta[law.automaton.initial][1]] = 100;
    law.text = rule_sentence(rules_, law);
    return rules_.rules.emplace_back(law);
  }

  Rule& add_bound(const char* id, int condition, Assurance assurance = {}) {
    const logic::Formula never = logic::Formula::unary(
        logic::Op::Always, logic::Formula::unary(logic::Op::Not, logic::Formula::atom(condition)));
    return rules_.rules.emplace_back(
        Rule{.id = id, .learned = never, .enforced = never, .family = "level", .assurance = assurance});
  }

  struct Stretch {
    int seconds;
    double low = 0, home = 0, mark = 0;
    const char* mode = "AUTO";
  };

  std::vector<Alert> fly(const std::vector<Stretch>& stretches,
                         const std::vector<std::string>& defects = {}) {
    std::vector<Alert> alerts;
    FlightMonitor watch(compile(parse_rule_set(to_json(rules_))), "uav", [&](const Alert& alert) {
      if (!alert.cleared) alerts.push_back(alert);
    });
    watch.expect_defects(defects);
    double time = 0;
    for (const Stretch& stretch : stretches) {
      const std::vector<telemetry::Field> fields{{"low", stretch.low},
                                                 {"home", stretch.home},
                                                 {"mark", stretch.mark},
                                                 {.name = "mode", .text = stretch.mode}};
      for (int i = 0; i < stretch.seconds; ++i) watch.observe({.time = time++, .fields = fields}, "test");
    }
    watch.finish(telemetry::FlightEnd::Disarmed);
    return alerts;
  }

  RuleSet rules_;
};

TEST_F(LawMonitor, AlertsAtTheDeadlineOrTheEndAndIgnoresFlicker) {
  EXPECT_EQ(add_law().text, "whenever low is on, within 100 s home is on");
  EXPECT_TRUE(fly({{10}, {99, 1}, {5, 1, 1}}).empty());
  EXPECT_TRUE(fly({{10}, {1, 1}, {200}}).empty());
  const std::vector<Alert> late = fly({{10}, {300, 1}});
  ASSERT_EQ(late.size(), 1U);
  EXPECT_EQ(late[0].time, 110);
  EXPECT_EQ(late[0].since, 10);
  EXPECT_TRUE(late[0].text.starts_with("low was on, so within 100 s home should have been on"))
      << late[0].text;
  EXPECT_EQ(fly({{10}, {20, 1}}).at(0).time, 29);
}

TEST_F(LawMonitor, StandsDownAfterAGapThatCouldHideTheAnswer) {
  add_law();
  EXPECT_EQ(fly({{10}, {5, 1}, {6, 1, telemetry::kMissing}, {200, 1}}).size(), 1U);
  EXPECT_TRUE(fly({{10}, {5, 1}, {20, 1, telemetry::kMissing}, {200, 1}}).empty());
}

TEST_F(LawMonitor, HoldsABreachUntilTheFlightCanBeOfNoOtherKind) {
  Scope& scope = add_law().course.scope;
  scope = {.name = "with mark", .once = {2}};
  EXPECT_TRUE(fly({{10}, {200, 1}}).empty());
  EXPECT_EQ(fly({{10}, {200, 1}, {9, 1, 0, 1}}).at(0).time, 211);
  scope = {.name = "without mark", .unless = {2}, .at_end = true};
  EXPECT_EQ(fly({{10}, {200, 1}}).at(0).time, 209);
  EXPECT_TRUE(fly({{10}, {200, 1}, {9, 1, 0, 1}}).empty());
}

TEST_F(LawMonitor, KeepsWhatTheReleaseCannotRunUnderKeysOfItsOwn) {
  add_law();
  const int slow =
      intern(rules_.vocabulary,
             telemetry::Condition{.feature = mean_of(rules_.vocabulary, 0, 90), .threshold = 0.5});
  add_bound("slow", slow);
  add_bound("plain",
            intern(rules_.vocabulary, telemetry::Condition{.feature = change_of(rules_.vocabulary, 2, 1)}));
  boost::json::object document = boost::json::parse(to_json(rules_)).as_object();
  EXPECT_EQ(document.at("format"), 1);
  const RuleSet whole = parse_rule_set(to_json(rules_));
  ASSERT_EQ(whole.rules.size(), 3U);
  for (std::size_t i = 0; i < 3; ++i)
    EXPECT_EQ(whole.enforced_text(whole.rules[i]), rules_.enforced_text(rules_.rules[i]));

  for (const char* key : {"later_rules", "later_features", "later_conditions"})
    EXPECT_EQ(document.erase(key), 1U);
  const RuleSet released = parse_rule_set(boost::json::serialize(document));
  ASSERT_EQ(released.rules.size(), 1U);
  EXPECT_EQ(released.enforced_text(released.rules[0]), "G !\"change(mark, 1s) > 0\"");
}

TEST_F(LawMonitor, ATentativeRuleGivesOneNoticeWhichHidesNoAlarm) {
  add_bound("young", 0, {.tentative = true, .sure_beyond = 5});
  add_bound("sure", 1);
  const std::vector<Alert> alerts = fly({{30}, {5, 1}, {60}, {5, 1}, {5, 1, 1}, {60}, {5, 9}});
  ASSERT_EQ(alerts.size(), 3U);
  EXPECT_EQ(alerts[0].severity, Severity::Notice);
  EXPECT_EQ(std::pair(alerts[1].rule, alerts[1].time), std::pair(std::string("sure"), 100.0));
  EXPECT_TRUE(alerts[2].is_alarm() && alerts[2].rule == "young");
}

TEST_F(LawMonitor, AnUnfamiliarModeOrALoadFromTheStartGivesANotice) {
  rules_.calibration.mode_signal = "mode";
  rules_.calibration.familiar_modes = {"AUTO"};
  add_bound("bound", 0, {.sure_beyond = 5});
  add_bound("load", 1, {.of_load = true});
  EXPECT_TRUE(fly({{30}, {5, 1, 0, 0, "auto"}}).at(0).is_alarm());
  EXPECT_FALSE(fly({{30}, {5, 1, 0, 0, "HOLD"}}).at(0).is_alarm());
  EXPECT_TRUE(fly({{30}, {5, 9, 0, 0, "ACRO"}}).at(0).is_alarm());
  EXPECT_FALSE(fly({{60, 0, 1}}).at(0).is_alarm());
  EXPECT_TRUE(fly({{30}, {30, 0, 1}}).at(0).is_alarm());
}

TEST_F(LawMonitor, AnotherWayToTakeOffIsANoticeButTheSameBreachLaterAlarms) {
  rules_.calibration.mode_signal = "mode";
  rules_.calibration.familiar_modes = {"AUTO", "HOLD"};
  const int holding =
      intern(rules_.vocabulary, telemetry::Condition{.name = "holding",
                                                     .feature = value_of(rules_.vocabulary, 3),
                                                     .test = telemetry::Condition::Test::Equals,
                                                     .threshold = 1});
  Rule& law = add_law();
  law.learned = law.enforced = parsed("G !(low & holding)");
  law.automaton = window_automaton(law.enforced);
  law.course.conditions = {0, holding};
  law.course.deadlines.assign(law.automaton.states(), 0);
  law.text = rule_sentence(rules_, law);
  EXPECT_FALSE(fly({{5}, {30, 1, 0, 0, "HOLD"}}).at(0).is_alarm());
  EXPECT_TRUE(fly({{30}, {30, 1, 0, 0, "HOLD"}}).at(0).is_alarm());
}

TEST_F(LawMonitor, AKnownDefectIsNoNewsButTheSameFaultInMidFlightIs) {
  add_bound("dead", 0);
  add_bound("other", 1);
  const Alert first = fly({{60, 1}}).at(0);
  EXPECT_TRUE(first.is_alarm());
  EXPECT_EQ(first.standing, std::vector<std::string>{"low"});
  EXPECT_EQ(first.suspect, "low");

  const std::vector<Alert> again = fly({{5, 1}, {60, 1, 1}}, first.standing);
  ASSERT_EQ(again.size(), 2U);
  EXPECT_TRUE(again[0].known);
  EXPECT_TRUE(again[1].is_alarm());

  const Alert anew = fly({{40}, {20, 1}}, first.standing).at(0);
  EXPECT_TRUE(anew.is_alarm() && anew.standing.empty());
}

}  // namespace
}  // namespace tacit::monitor
