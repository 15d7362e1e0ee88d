// Compiles exported monitors, and compares them tick by tick with the judges that raise Tacit's alerts.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <random>
#include <set>

#include "daemon/exports/rule_formats.hpp"
#include "daemon/exports/rule_import.hpp"
#include "daemon/operations/log_flights.hpp"
#include "monitor/long_judge.hpp"
#include "monitor/phase_judge.hpp"
#include "monitor/rule_set_limits.hpp"
#include "monitor/sliding_window.hpp"
#include "monitor/window_judge.hpp"
#include "telemetry/simulator/simulator.hpp"
#include "tests/support/process.hpp"
#include "tests/web/example_store.hpp"

namespace tacit::daemon::exports {
namespace {

namespace simulator = telemetry::simulator;
using monitor::RuleSet;
using telemetry::Feature;

/// The driver's input, and the output that Tacit's own monitor implies.
class MonitorTranscript {
 public:
  explicit MonitorTranscript(const RuleSet& rules) : compiled_(rules) {
    std::vector<int> wanted = rules.behaviours.features;
    for (const telemetry::Condition& condition : compiled_.conditions) wanted.push_back(condition.feature);
    for (const auto& check : compiled_.run_checks) wanted.push_back(check.feature);
    for (const auto& symbol : compiled_.long_rules->symbols) wanted.push_back(symbol.condition.feature);
    features_ = telemetry::with_inputs(rules.vocabulary, wanted);
  }

  void fly(const telemetry::Recording& flight) {
    telemetry::Ticker ticker(compiled_.rules.vocabulary);
    monitor::WindowJudge windows(compiled_);
    monitor::PhaseJudge phases(compiled_);
    monitor::LongJudge laws(compiled_);
    flight.replay([&](const telemetry::Sample& sample) {
      ticker.observe(sample, [&](const telemetry::Tick& tick) {
        std::set<int> broken;
        for (const auto* check : windows.step(tick)) broken.insert(check->rule);
        for (const auto& breach : phases.step(tick, windows.behaviour())) broken.insert(breach.rule);
        for (const auto& breach : laws.step(windows.features())) broken.insert(breach.rule);
        add_call(tick.time == sample.time ? 1 : 0, tick.time, sample.fields);
        add_verdicts(broken, windows);
      });
    });
    std::set<int> open;
    for (const auto& breach : phases.finish()) open.insert(breach.rule);
    for (const auto& breach : laws.finish()) open.insert(breach.rule);
    add_call(2, 0, {});
    add_verdicts(open, windows);
  }

  std::vector<double> calls, expected;
  std::set<int> ever_broken;

 private:
  void add_call(double action, double time, std::span<const telemetry::Field> fields) {
    calls.insert(calls.end(), {action, time});
    for (const telemetry::Signal& signal : compiled_.rules.vocabulary.signals) {
      const auto field = std::ranges::find(fields, signal.name, &telemetry::Field::name);
      calls.push_back(field == fields.end() ? telemetry::kMissing : field->number);
      if (field == fields.end() || field->text.empty()) continue;
      const auto mode = std::ranges::find(signal.modes, field->text);
      calls.back() = mode == signal.modes.end() ? -1 : static_cast<double>(mode - signal.modes.begin());
    }
  }

  void add_verdicts(const std::set<int>& broken, const monitor::WindowJudge& windows) {
    ever_broken.insert(broken.begin(), broken.end());
    expected.push_back(static_cast<double>(broken.size()));
    expected.push_back(windows.behaviour());
    for (int rule = 0; rule < std::ssize(compiled_.rules.rules); ++rule) {
      if (!compiled_.rules.rules[rule].muted) expected.push_back(broken.contains(rule) ? 1 : 0);
    }
    for (const int feature : features_) expected.push_back(windows.features()[feature]);
  }

  monitor::CompiledRules compiled_;
  std::vector<int> features_;
};

using Flights = std::vector<telemetry::Recording>;

Flights faulty_flights(const std::vector<std::string_view>& faults) {
  Flights flights;
  for (const std::string_view fault : faults) {
    telemetry::Recording& flight = flights.emplace_back();
    // After a minute the link repeats one record for four seconds, as some bridges do.
    std::vector<telemetry::Field> fields;
    simulator::fly({.seed = 500 + flights.size(), .fault = simulator::parse_fault(fault)},
                   [&](const telemetry::Sample& sample) {
                     if (sample.time < 60 || sample.time > 64)
                       fields.assign(sample.fields.begin(), sample.fields.end());
                     flight.append({sample.vehicle, sample.time, fields});
                   });
  }
  return flights;
}

/// As a user would get them: `mine`, and then `rules export`.
RuleSet mined_and_exported(std::vector<std::string> logs) {
  const testing::Scratch scratch;
  const std::string database = scratch.path("tacit.db"), file = scratch.path("rules.json");
  logs.insert(logs.begin(), {"mine", "--db", database});
  EXPECT_EQ(testing::run_tacit(logs).exit_code, 0);
  EXPECT_EQ(testing::run_tacit({"rules", "export", "--db", database, "-o", file}).exit_code, 0);
  return read_rule_file(file);
}

/// Returns how many of the rules were ever broken.
std::size_t expect_same_verdicts_in_c(const RuleSet& rules, const Flights& flights) {
  const testing::Scratch scratch;
  const testing::Outcome compiled = testing::run(
      {"cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Werror", "-O2", "-ffreestanding",
       "-c", scratch.write("monitor.c", to_c(rules)), "-o", scratch.path("m.o")});
  EXPECT_EQ(compiled.exit_code, 0) << compiled.err;
  EXPECT_EQ(testing::run({"nm", "--undefined-only", scratch.path("m.o")}).out, "");
  testing::run({"cc", "-std=c99", "-I", scratch.path(), testing::source_path("tests/web/c_monitor_driver.c"),
                scratch.path("m.o"), "-o", scratch.path("driver")});

  MonitorTranscript transcript(rules);
  for (const telemetry::Recording& flight : flights) transcript.fly(flight);
  scratch.write("in", {reinterpret_cast<const char*>(transcript.calls.data()), transcript.calls.size() * 8});
  EXPECT_EQ(testing::run({scratch.path("driver"), scratch.path("in"), scratch.path("out")}).exit_code, 0);
  const std::string bytes = testing::read_file(scratch.path("out"));
  std::vector<double> found(bytes.size() / 8);
  std::memcpy(found.data(), bytes.data(), found.size() * 8);

  const auto [ours, theirs] = std::ranges::mismatch(transcript.expected, found, [](double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
  });
  EXPECT_EQ(ours - transcript.expected.begin(), std::ssize(transcript.expected));
  EXPECT_EQ(found.size(), transcript.expected.size());
  return transcript.ever_broken.size();
}

/// Every kind of feature, test and operator, at random.
class RandomRuleSet {
 public:
  explicit RandomRuleSet(unsigned seed) : random_(seed) {
    rules.vocabulary.repeats_are_silence = seed % 2 == 0;
    rules.vocabulary.signals.insert(rules.vocabulary.signals.end(),
                                    {{"airspeed"}, {.name = "yaw", .wrap = 360}, {"*/ \"?\?/\\\n"}, {"YAW"}});
    for (int i = 0; i < 105; ++i) add_feature(static_cast<Feature::Kind>(i % 15));
    for (int feature = 0; feature < std::ssize(rules.vocabulary.features); ++feature) add_rule(feature);
    if (seed % 2 == 0) rules.phases = {.signal = -1, .dwell = 15, .names = rules.behaviours.names};
    rules.rules.push_back(rules.rules[1]);
    rules.rules.back().id = "never satisfied before the end";
    rules.rules.back().automaton = {0, {false, true}, {{0, 0, 0}, {1, 1, 1}}};
    rules.rules.push_back(rules.rules.back());
    rules.rules.back().id = "open at the end";
    rules.rules.back().manual = seed == 1;
    rules.rules.back().automaton = {0, {false, true}, {{1, 1, 1}, {0, 0, 0}}};
    for (int i = 0; i < 40; ++i) add_long_rule(i);
    monitor::check_vocabulary(rules);
  }

  RuleSet rules = testing::example_rules();

 private:
  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }

  void add_feature(Feature::Kind kind) {
    using enum Feature::Kind;
    std::vector<Feature>& features = rules.vocabulary.features;
    Feature feature{.kind = kind, .name = std::to_string(features.size())};
    const auto input = [&] { return below(std::min<std::size_t>(features.size(), 24)); };
    if (kind == Change || kind == Mean || kind == Roughness) {
      feature.inputs = {input()};
      feature.span = 1 + below(20);
      feature.lag = kind == Roughness ? 1 + below(4) : 0;
    } else if (kind == Sum || kind == Magnitude) {
      for (int left = 1 + below(3); left > 0; --left) feature.inputs.push_back(input());
      while (kind == Sum && feature.weights.size() < feature.inputs.size())
        feature.weights.push_back(below(99) / 7.0 - 7);
      feature.offset = below(5) / 3.0;
    } else if (kind == Strength) {
      feature.inputs = {input()};
      feature.lag = 1 + below(5);
      feature.span = feature.lag * (1 + below(6));
    } else if (kind == Ratio) {
      feature.inputs = {input(), input()};
      feature.weights = {below(99) / 7.0};
      feature.offset = below(5) / 3.0;
    } else if (kind == Product || kind == Powered) {
      feature.inputs = {input(), input()};
      feature.offset = below(20) - 10.0;
    } else if (kind == Nearest) {
      feature.inputs = {input(), input()};
      feature.weights = {2, 3, 0, 1, 5, -2, 20, 9};
    } else if (kind != SilentFor) {
      feature.signal = below(5);
      if (kind == StuckFor && below(2) == 0) feature.weights = {below(20) - 10.0};
    }
    feature.wrap = std::array{0.0, 360.0, 6.283}[below(3)];
    features.push_back(feature);
  }

  logic::Formula formula(int depth) {
    const auto op = static_cast<logic::Op>(below(21));
    if (depth > 0 && logic::arity(op) == 1) return logic::Formula::unary(op, formula(depth - 1));
    if (depth > 0 && logic::arity(op) == 2) {
      const logic::Formula left = formula(depth - 1);
      return logic::Formula::binary(op, left, formula(depth - 1));
    }
    if (op < logic::Op::Atom) return logic::Formula::constant(op == logic::Op::True);
    return logic::Formula::atom(static_cast<int>(rules.vocabulary.conditions.size()) - 1 - below(3));
  }

  void add_rule(int feature) {
    const double threshold = below(8) / 2.0;
    const std::string name = "rule " + std::to_string(feature);
    rules.vocabulary.conditions.push_back({name, feature, static_cast<telemetry::Condition::Test>(below(6)),
                                           threshold, below(2) * 0.5, threshold + 2});
    rules.rules.push_back({.id = name,
                           .text = "*/ \"?\?/\\\n°",
                           .enforced = formula(3),
                           .window = std::array{1, 2, 10, 64}[below(4)],
                           .behaviour = below(4) == 0 ? below(3) : -1,
                           .muted = below(10) == 0});
  }

  void add_long_rule(int number) {
    const auto condition = [&] { return below(rules.vocabulary.conditions.size()); };
    monitor::Rule rule{.id = "long " + std::to_string(number), .enforced = formula(2)};
    std::set<int> conditions;
    while (conditions.size() < 3) conditions.insert(condition());
    const int newest = static_cast<int>(rules.vocabulary.conditions.size()) - 1;
    rule.enforced =
        rule.enforced.renamed([&](int atom) { return *std::next(conditions.begin(), newest - atom); });
    if (rule.enforced.propositions().empty()) return;
    if (number % 2 == 0) {
      rule.window = 65 + below(100);
    } else {
      rule.kind = monitor::Rule::Kind::Flight;
      rule.automaton = monitor::window_automaton(logic::Formula::unary(logic::Op::Always, rule.enforced));
      rule.course = {
          .conditions = rule.enforced.propositions(), .dwell = 1 + below(8), .patience = 1 + below(60)};
      for (int state = 0; state < rule.automaton.states(); ++state)
        rule.course.deadlines.push_back(below(2) * below(300));
      if (below(3) == 0) rule.course.scope = {"some", {condition()}, {condition()}, below(2) == 0};
    }
    rules.rules.push_back(std::move(rule));
  }

  std::mt19937 random_;
};

TEST(CMonitor, AgreesOnRandomRules) {
  Flights flights = faulty_flights({"silence", "lost-sensor", "stuck-sensor:roll"});
  telemetry::Recording& nearly_empty = flights.emplace_back();
  const std::vector<telemetry::Field> roll_alone{{.name = "roll", .number = 1}};
  for (int tick = 0; tick < 50; ++tick) nearly_empty.append({"sim-1", tick / 10.0, roll_alone});
  for (const unsigned seed : {1U, 2U, 3U}) {
    EXPECT_GT(expect_same_verdicts_in_c(RandomRuleSet(seed).rules, flights), 30U) << seed;
  }
}

TEST(CMonitor, AgreesOnMinedRules) {
  const testing::Scratch scratch;
  ASSERT_EQ(testing::run_tacit({"simulate", "--out", scratch.path(), "--flights", "10"}).exit_code, 0);
  const Flights flights = faulty_flights({simulator::kFaultNames.begin(), simulator::kFaultNames.end()});
  EXPECT_GT(expect_same_verdicts_in_c(mined_and_exported({scratch.path()}), flights), 5U);
}

class CMonitorOnRealFlights : public ::testing::TestWithParam<const char*> {};

/// Each rule runs in its tighter, learned form too, which even normal flights break.
TEST_P(CMonitorOnRealFlights, Agrees) {
  constexpr std::size_t kLearned = 4, kChecked = 8;
  const auto folder = testing::data_path(std::string("flights/") + GetParam());
  if (!folder) GTEST_SKIP() << "there are no real flights; set TACIT_DATA";
  std::set<std::string> logs;
  for (const auto& file : std::filesystem::directory_iterator(*folder)) {
    if (file.path().filename() != "labels.csv") logs.insert(file.path());
  }
  ASSERT_GE(logs.size(), kLearned + kChecked);
  Flights flights;
  for (auto log = logs.rbegin(); flights.size() < kChecked; ++log) {
    read_flights(*log, {}, {}, [&](LogFlight&& flight) { flights.push_back(std::move(flight.samples)); });
  }
  RuleSet rules = mined_and_exported({logs.begin(), std::next(logs.begin(), kLearned)});
  for (monitor::Rule rule : std::vector(rules.rules)) {
    rule.enforced = rule.learned;
    rule.muted = false;
    rules.rules.push_back(std::move(rule));
  }
  EXPECT_GT(expect_same_verdicts_in_c(rules, flights), 10U);
}

INSTANTIATE_TEST_SUITE_P(Fleets, CMonitorOnRealFlights, ::testing::Values("alfa", "m100", "amovfly"),
                         [](const auto& fleet) { return fleet.param; });

TEST(CMonitor, CompilesWithoutRules) {
  EXPECT_EQ(expect_same_verdicts_in_c({}, faulty_flights({"engine"})), 0U);
}

}  // namespace
}  // namespace tacit::daemon::exports
