#include "telemetry/simulator/simulator.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>
#include <vector>

namespace tacit::telemetry::simulator {
namespace {

struct SimulatedLog {
  std::vector<double> times;
  std::map<std::string_view, std::vector<double>> numbers;
  std::string phases;
  Flown flown;

  double largest_gap(std::string_view a, std::string_view b) const {
    double largest = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
      largest = std::max(largest, std::abs(numbers.at(a)[i] - numbers.at(b)[i]));
    }
    return largest;
  }
  double at(std::string_view name, double time) const { return numbers.at(name).at(std::lround(time * 10)); }
};

SimulatedLog simulated_log(const FlightPlan& plan) {
  SimulatedLog log;
  std::string_view mode;
  log.flown = fly(plan, [&](const Sample& sample) {
    log.times.push_back(sample.time);
    for (const Field& field : sample.fields.subspan(1)) log.numbers[field.name].push_back(field.number);
    if (sample.fields[0].text != mode) log.phases += std::string(mode = sample.fields[0].text) + " ";
  });
  return log;
}

SimulatedLog faulty_log(std::string_view fault) {
  return simulated_log({.seed = 3, .fault = parse_fault(fault)});
}

TEST(Simulator, NormalFlightsKeepTheLawsAndVary) {
  std::set<std::string> missions;
  int low_batteries = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const SimulatedLog log = simulated_log({.seed = seed});
    missions.insert(log.phases);
    EXPECT_TRUE(log.flown.end > 90 && log.flown.end < 170) << log.flown.end;
    EXPECT_LT(log.largest_gap("roll", "roll_cmd"), 15);
    const auto &low = log.numbers.at("low_battery"), &glide = log.numbers.at("glide");
    const auto &yawing = log.numbers.at("yaw_change"), &rolling = log.numbers.at("roll_change");
    for (std::size_t i = 1; i < log.times.size(); ++i) {
      ASSERT_TRUE(yawing[i] <= rolling[i] && low[i] <= glide[i]) << seed << " at " << log.times[i];
      ASSERT_TRUE(low[i - 1] <= low[i] && glide[i - 1] <= glide[i]) << seed << " at " << log.times[i];
    }
    low_batteries += low.back() == 1 ? 1 : 0;
  }
  EXPECT_EQ(missions,
            (std::set<std::string>{"GROUND TAKEOFF CLIMB CRUISE GLIDE LAND GROUND ",
                                   "GROUND TAKEOFF CLIMB CRUISE LOITER CRUISE GLIDE LAND GROUND "}));
  EXPECT_TRUE(low_batteries >= 3 && low_batteries <= 30) << low_batteries;
}

TEST(Simulator, TheSeedDecidesTheFlight) {
  EXPECT_TRUE(simulated_log({.seed = 7}).numbers == simulated_log({.seed = 7}).numbers);
  EXPECT_FALSE(simulated_log({.seed = 7}).numbers == simulated_log({.seed = 8}).numbers);
}

TEST(Simulator, EveryFaultTakesHoldAndChangesNothingBefore) {
  const SimulatedLog normal = simulated_log({.seed = 3});
  for (const std::string_view name : kFaultNames) {
    const SimulatedLog log = faulty_log(name);
    ASSERT_TRUE(log.flown.onset) << name;
    for (const auto& [signal, values] : normal.numbers) {
      EXPECT_EQ(log.at(signal, *log.flown.onset - 0.2), normal.at(signal, *log.flown.onset - 0.2)) << name;
    }
  }
}

TEST(Simulator, FaultsShowInTheirSignals) {
  EXPECT_LT(faulty_log("engine").at("rpm", 50), 200);
  EXPECT_GT(faulty_log("stuck-surface").largest_gap("roll", "roll_cmd"), 30);
  EXPECT_GT(faulty_log("stuck-surface:elevator").largest_gap("pitch", "pitch_cmd"), 15);
  EXPECT_GT(faulty_log("oscillation").largest_gap("roll", "roll_cmd"), 15);
  EXPECT_LT(faulty_log("battery-sag").at("voltage", 50), simulated_log({.seed = 3}).at("voltage", 50) - 1);
  EXPECT_EQ(faulty_log("stuck-sensor:roll").at("roll", 45), faulty_log("stuck-sensor:roll").at("roll", 80));
  EXPECT_TRUE(std::isnan(faulty_log("lost-sensor").at("airspeed", 50)));
  EXPECT_TRUE(faulty_log("skipped-phase").phases.ends_with("CRUISE LAND GROUND "));
  EXPECT_TRUE(faulty_log("reordered-phase").phases.ends_with("CRUISE LAND GLIDE GROUND "));
  EXPECT_EQ(faulty_log("silence").times.at(450), 57);
}

TEST(Simulator, EveryFlightEndsWheneverTheFaultStrikes) {
  for (const char* name : {"engine", "stuck-surface", "stuck-surface:elevator", "stuck-surface:rudder"}) {
    for (const double onset : {0.0, 5.0, 15.0, 100.0}) {
      Fault fault = parse_fault(name);
      fault.onset = onset;
      EXPECT_LT(fly({.rate = 1, .fault = fault}, [](const Sample&) {}).end, 600) << name << " " << onset;
    }
  }
}

TEST(Simulator, RefusesWhatItCannotFly) {
  EXPECT_THROW(parse_fault("gremlins"), std::invalid_argument);
  EXPECT_THROW(Flight({.rate = 0}), std::invalid_argument);
  EXPECT_THROW(Flight({.fault = parse_fault("stuck-sensor:nothing")}), std::invalid_argument);
  EXPECT_THROW(Flight({.fault = parse_fault("engine:left")}), std::invalid_argument);
}

}  // namespace
}  // namespace tacit::telemetry::simulator
