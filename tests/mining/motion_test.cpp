#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "monitor/rule_set_json.hpp"
#include "tests/mining/fleet.hpp"
#include "tests/support/collected.hpp"

namespace tacit::testing::motion_test {

using monitor::RuleSet;

constexpr double kOnset = 50;

double draw(std::mt19937& random) { return static_cast<double>(random() % 2001) / 1000 - 1; }

/// 90 s of an aeroplane's climbs and descents at 5 Hz.
struct Aeroplane {
  double lost_climb = 0;  ///< In m/s, from the onset on. All its sensors agree on the loss.
  double carried = 0;     ///< Seconds for which it is then carried home, with the motor off.
  Tampering tamper;

  SimulatedFlight fly(unsigned seed) const {
    std::mt19937 random(seed);
    const double trim = 0.8 * draw(random);
    const double phase = 3 * draw(random);
    double command = 0, pitch = 0, climb = trim, altitude = 100, loss = 0;
    SimulatedFlight flight{.onset = kOnset};
    for (int tick = 0; tick < 5 * (90 + carried); ++tick) {
      const double time = tick / 5.0;
      const bool flying = time >= 3 && time < 90;
      if (tick % 20 == 0) command = 10 * draw(random);
      pitch += 0.25 * (command - pitch) + 0.1 * draw(random);
      loss += time >= kOnset ? 0.2 * (lost_climb - loss) : 0;
      const double speed = 18 + 8 * std::sin(time / 9 + phase);
      const double before = std::exchange(climb, 0.3 * pitch + trim - loss);
      altitude += (before + climb) / 10;
      // Along the body's own vertical axis.
      const double sink = speed * pitch * std::numbers::pi / 180 - climb + (time < 90 ? 0 : 2);
      std::vector<telemetry::Field> fields{{"pitch_cmd", command},
                                           {"pitch", pitch + 0.02 * draw(random)},
                                           {"airspeed", speed + 0.05 * draw(random)},
                                           {"altitude", altitude + 0.01 * draw(random)},
                                           {"body_vel_z", sink + 0.02 * draw(random)},
                                           {"throttle", flying ? 60 + draw(random) : 0}};
      if (tamper) tamper(time, fields);
      flight.samples.append({.vehicle = "plane", .time = time, .fields = fields});
    }
    return flight;
  }
};

template <typename Fly>
RuleSet rules_of(int flights, const Fly& fly) {
  std::vector<mining::TrainingFlight> fleet;
  for (int id = 1; id <= flights; ++id) fleet.push_back(for_training(id, fly(id)));
  return monitor::parse_rule_set(to_json(mining::mine(fleet, {})->rules));
}

TEST(Motion, ALostResponseAndASmallBiasAlarmAndTheWayHomeDoesNot) {
  const RuleSet rules = rules_of(24, [](int id) { return Aeroplane().fly(id); });
  const RuleSet responses = only(rules, "response");
  const RuleSet couplings = only(rules, "coupling");
  for (unsigned seed = 100; seed < 105; ++seed) {
    EXPECT_TRUE(alarms_in(responses, Aeroplane().fly(seed)).empty()) << seed;
    EXPECT_TRUE(alarms_in(couplings, Aeroplane{.carried = 30}.fly(seed)).empty()) << seed;

    // Less than the trim differs between flights, and no breach of physics.
    const SimulatedFlight gliding = Aeroplane{.lost_climb = 1.5}.fly(seed);
    const monitor::Alert engine = alarms_in(responses, gliding).at(0);
    EXPECT_NEAR(engine.time, kOnset + 3, 3) << engine.text;
    EXPECT_GT(engine.since, kOnset);
    EXPECT_MENTIONS(engine.text, " its usual response to pitch_cmd (3 s average)");
    EXPECT_TRUE(alarms_in(couplings, gliding).empty()) << seed;

    const Tampering biased = from_then_on(kOnset, "body_vel_z", [](double value) { return value + 0.5; });
    const monitor::Alert sensor = alarms_in(couplings, Aeroplane{.tamper = biased}.fly(seed)).at(0);
    EXPECT_NEAR(sensor.time, kOnset + 13, 2) << sensor.text;
    EXPECT_MENTIONS(sensor.text, "(3 s average) under power for 12 s");
    EXPECT_EQ(sensor.suspect, "body_vel_z") << sensor.text;
  }
}

/// Ten seconds at 100 Hz, with a jolt that lasts one sample.
SimulatedFlight landing(unsigned seed, int sample, double jolt) {
  std::mt19937 random(seed);
  SimulatedFlight flight;
  for (int i = 0; i < 1000; ++i) {
    const std::vector<telemetry::Field> fields{{"accel_z", 0.1 * draw(random) + (i == sample ? jolt : 0)}};
    flight.samples.append({.vehicle = "quad", .time = i / 100.0, .fields = fields});
  }
  return flight;
}

TEST(Motion, AJoltBetweenTicksIsLearnedAsIfATickHadFallenOnIt) {
  const RuleSet rules = rules_of(12, [](int id) { return landing(id, 502, 8); });
  int hard_landings = 0;
  for (int sample = 500; sample < 510; ++sample) {
    EXPECT_TRUE(alerts_of(rules, landing(100, sample, 8)).empty()) << sample;
    hard_landings += alarms_in(rules, landing(100, sample, 40)).empty() ? 0 : 1;
  }
  EXPECT_EQ(hard_landings, 1);
}

}  // namespace tacit::testing::motion_test
