#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "telemetry/flight_splitter.hpp"
#include "telemetry/profiles/profile.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/feature_engine.hpp"
#include "telemetry/symbols/history.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::telemetry {
namespace {

struct Point {
  double time;
  std::vector<Field> fields;
};

/// One feature's value at each tick.
std::vector<double> course_of(const Vocabulary& vocabulary, int feature, const std::vector<Point>& points) {
  Ticker ticker(vocabulary);
  FeatureEngine engine(vocabulary, {feature});
  std::vector<double> course;
  for (const Point& point : points) {
    ticker.observe({.time = point.time, .fields = point.fields}, [&](const Tick& tick) {
      engine.step(tick);
      course.push_back(engine.values()[feature]);
    });
  }
  return course;
}

std::vector<Point> each_second(const std::vector<double>& values) {
  std::vector<Point> points;
  points.reserve(values.size());
  for (const double value : values) points.push_back({static_cast<double>(points.size()), {{"x", value}}});
  return points;
}

std::string spelled(const std::vector<double>& course) {
  std::string text;
  for (const double value : course)
    text += (text.empty() ? "" : " ") + (std::isnan(value) ? "?" : number_text(value));
  return text;
}

TEST(Symbols, AMissingValueLastsUntilItIsStaleAndIsNeverZero) {
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x", .stale_after = 2}}};
  const auto points = each_second({kMissing, 5, kMissing, kMissing, kMissing, kMissing, 7});
  EXPECT_EQ(spelled(course_of(vocabulary, value_of(vocabulary, 0), points)), "? 5 5 5 ? ? 7");
  EXPECT_EQ(spelled(course_of(vocabulary, value_of(vocabulary, 0, Feature::Kind::MissingFor), points)),
            "? 0 0 0 1 2 0");
}

TEST(Symbols, AStrengthIsTheMeanSizeOfItsLastWholeBlocks) {
  std::mt19937 random(1);
  std::vector<double> values(200);
  for (double& value : values) value = static_cast<double>(random() % 41) - 20;
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x"}}};
  const int strength = strength_of(vocabulary, value_of(vocabulary, 0), 30);
  const std::vector<double> course = course_of(vocabulary, strength, each_second(values));
  for (int tick = 0; tick < std::ssize(course); ++tick) {
    const int end = (tick + 1) / 3 * 3;
    double sum = end < 30 ? kMissing : 0;
    for (int i = std::max(0, end - 30); i < end; ++i) sum += std::abs(values[i]);
    ASSERT_EQ(spelled({course[tick]}), spelled({sum / 30})) << tick;
  }
}

TEST(Symbols, ARatioNeedsAPositiveDivisorAndIdlingIsNotBeingStuck) {
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x"}}};
  const int x = value_of(vocabulary, 0);
  const int ratio = intern(
      vocabulary, Feature{.kind = Feature::Kind::Ratio, .inputs = {x, x}, .weights = {2}, .offset = 1});
  EXPECT_EQ(spelled(course_of(vocabulary, ratio, each_second({1, 3, -1, -2}))), "1 1.5 ? ?");
  const int stuck = intern(vocabulary, Feature{.kind = Feature::Kind::StuckFor, .signal = 0, .weights = {2}});
  EXPECT_EQ(spelled(course_of(vocabulary, stuck, each_second({1, 1, 1, 3, 3, 3}))), "0 0 0 0 1 2");
}

TEST(Symbols, AnIdleEffortHidesAFeatureAndAMissingOneDoesNot) {
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x"}, {.name = "effort", .stale_after = 0.5}}};
  const int x = value_of(vocabulary, 0);
  const int square = intern(vocabulary, Feature{.kind = Feature::Kind::Product, .inputs = {x, x}});
  const int powered = intern(
      vocabulary,
      Feature{.kind = Feature::Kind::Powered, .inputs = {square, value_of(vocabulary, 1)}, .offset = 5});
  const std::vector<Point> points{
      {0, {{"x", 2}, {"effort", 5}}}, {1, {{"x", -3}, {"effort", 6}}}, {2, {{"x", 4}}}};
  EXPECT_EQ(spelled(course_of(vocabulary, powered, points)), "? 9 16");
  EXPECT_EQ(signals_read(vocabulary, powered), (std::vector{0, 1}));
  EXPECT_EQ(without_power(vocabulary, powered), square);
}

TEST(Symbols, AreSpokenInEverydayNamesAndUnits) {
  EXPECT_EQ(everyday_amount(10'870, "mV"), "10.87 V");
  EXPECT_EQ(everyday_amount(0.35, "rad"), "20.1 deg");
  EXPECT_EQ(everyday_amount(3, "furlong"), "3 furlong");
  const std::map<std::string, std::string> labels = Profiles().labels();
  EXPECT_EQ(label_in(labels, "actuator_outputs.output[0]"), "output 1");
  EXPECT_EQ(label_in(labels, "SERVO_OUTPUT_RAW.servo12_raw"), "output 12");
  EXPECT_EQ(label_in(labels, "SERVO_OUTPUT_RAW.servo_raw"), "");
  EXPECT_EQ(autopilot_unit("SYS_STATUS.voltage_battery"), "mV");
  EXPECT_EQ(autopilot_unit("IMU.GyrX"), "rad/s");
  EXPECT_EQ(autopilot_unit("vehicle_local_position.vz"), "m/s");
  EXPECT_EQ(autopilot_unit("roll"), "");
  EXPECT_EQ(autopilot_unit("winch.roll"), "");
}

TEST(Symbols, TicksFollowTheSamplesOwnClockAtAnyRate) {
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x"}}};
  const std::vector<Point> points{{100, {{"x", 1}}},   {100.2, {{"x", 2}}}, {101.1, {{"x", 3}}},
                                  {100.9, {{"x", 9}}}, {103, {{"y", 0}}},   {104, {{"x", 4}}}};
  EXPECT_EQ(spelled(course_of(vocabulary, value_of(vocabulary, 0), points)), "1 3 3 3 4");
}

TEST(Symbols, AnglesChangeTheShortWayRound) {
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x", .wrap = 360}}};
  const int change = change_of(vocabulary, value_of(vocabulary, 0), 1);
  EXPECT_EQ(spelled(course_of(vocabulary, change, each_second({350, 358, 3, 355}))), "? 8 5 -8");
}

TEST(Symbols, ModesAreKnownByTheirText) {
  Vocabulary vocabulary{.tick = 1, .signals = {{.name = "mode", .modes = {"AUTO", "LAND"}}}};
  const std::vector<Point> points{{0, {{.name = "mode", .text = "LAND"}}},
                                  {1, {{.name = "mode", .text = "RTL"}}}};
  EXPECT_EQ(spelled(course_of(vocabulary, value_of(vocabulary, 0), points)), "1 -1");
}

TEST(Symbols, SlidingFeaturesEqualTheirDefinitions) {
  std::mt19937 random(3);
  std::vector<double> x(300);
  for (double& value : x) value = static_cast<double>(random() % 2000) / 7;
  for (int trial = 0; trial < 30; ++trial) {
    const int span = 2 + static_cast<int>(random() % 63);
    const int lag = 1 + static_cast<int>(random() % 5);
    Vocabulary vocabulary{.tick = 1, .signals = {{.name = "x"}}};
    const int value = value_of(vocabulary, 0);
    const Feature rough{.kind = Feature::Kind::Roughness, .inputs = {value}, .span = span, .lag = lag};
    const auto changes = course_of(vocabulary, change_of(vocabulary, value, span), each_second(x));
    const auto means = course_of(vocabulary, mean_of(vocabulary, value, span), each_second(x));
    const auto roughness = course_of(vocabulary, intern(vocabulary, rough), each_second(x));
    EXPECT_TRUE(std::isnan(means[span - 2]));
    for (int now = span + 2 * lag; now < std::ssize(x); ++now) {
      double sum = 0;
      double bends = 0;
      for (int i = now - span + 1; i <= now; ++i) {
        sum += x[i];
        bends += std::abs(x[i] - 2 * x[i - lag] + x[i - 2 * lag]);
      }
      ASSERT_NEAR(changes[now], x[now] - x[now - span], 1e-9);
      ASSERT_NEAR(means[now], sum / span, 1e-9);
      ASSERT_NEAR(roughness[now], bends / span, 1e-9);
    }
  }
}

TEST(Symbols, HysteresisKeepsAConditionTrueNearItsThreshold) {
  const Condition high{.threshold = 10, .hysteresis = 2};
  History history;
  for (const double value : {9.0, 11.0, 9.0, 7.0, 9.0, kMissing}) history.push(high, {value});
  EXPECT_EQ(history.truth, 0b011000U);
  EXPECT_EQ(history.known, 0b111110U);
}

TEST(Flights, EndAtAGapARestartedClockOrDisarming) {
  FlightSplitter splitter;
  EXPECT_TRUE(splitter.place({.time = 100}).starts);
  EXPECT_FALSE(splitter.place({.time = 98}).ends);
  EXPECT_EQ(splitter.place({.time = 131}).ends, FlightEnd::Gap);
  EXPECT_EQ(splitter.place({.time = 3}).ends, FlightEnd::ClockRestart);
  EXPECT_EQ(splitter.place({.time = 4, .flying = false}).ends, FlightEnd::Disarmed);
  EXPECT_FALSE(splitter.place({.time = 5}).in_flight);
  EXPECT_TRUE(splitter.place({.time = 6, .flying = true}).starts);
}

}  // namespace
}  // namespace tacit::telemetry
