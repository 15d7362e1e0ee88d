#include "learner/mining/signals/signal_names.hpp"

#include <gtest/gtest.h>

#include "learner/mining/signals/units.hpp"

namespace tacit::mining {
namespace {

int command_match(const char* command, const char* measurement) {
  return SignalName(command).commands(SignalName(measurement));
}

TEST(SignalNames, PairCommandsAsAutopilotsSpellThem) {
  EXPECT_EQ(command_match("ATT.DesRoll", "ATT.Roll"), 2);
  EXPECT_EQ(command_match("RATE.RDes", "RATE.R"), 2);
  EXPECT_EQ(command_match("CTUN.DCRt", "CTUN.CRt"), 2);
  EXPECT_EQ(command_match("CTUN.DAlt", "BARO.Alt"), 1);
  EXPECT_EQ(command_match("NAV_CONTROLLER_OUTPUT.nav_roll", "ATTITUDE.roll"), 1);
  EXPECT_FALSE(SignalName("GPS.DOP").is_command());
  EXPECT_FALSE(SignalName("power.DCVolts").is_command());
}

TEST(SignalNames, PairRatesOfTurnByTheirAxis) {
  EXPECT_EQ(command_match("vehicle_rates_setpoint.pitch", "vehicle_angular_velocity.xyz[1]"), 1);
  EXPECT_EQ(command_match("ATTITUDE_TARGET.body_yaw_rate", "ATTITUDE.yawspeed"), 1);
  EXPECT_EQ(command_match("roll_rate_cmd", "gyro_x"), 1);
  EXPECT_EQ(command_match("roll_rate_cmd", "gyro_y"), 0);
  EXPECT_EQ(command_match("vehicle_rates_setpoint.pitch", "vehicle_attitude.pitch"), 0);
  EXPECT_EQ(command_match("roll_cmd", "gyro_x"), 0);
}

TEST(SignalNames, ACountOfSatellitesDescribesTheSurroundings) {
  for (const char* name : {"GpsCount", "gps.count", "GPS_numSat", "OSD.gpsNum", "numSV", "GPS.NSats"})
    EXPECT_TRUE(SignalName(name).is_surroundings()) << name;
  for (const char* name : {"gps.speed", "motor_sat", "clip_count"})
    EXPECT_FALSE(SignalName(name).is_surroundings()) << name;
}

TEST(SignalNames, KnowMotionsAndHeightsAsAutopilotsSpellThem) {
  for (const char* name : {"ATT.Roll", "IMU.GyrX", "IMU.AccZ", "XKF1.VN", "RAW_IMU.xacc", "RAW_IMU.ygyro",
                           "VFR_HUD.climb", "vehicle_local_position.vz", "vehicle_angular_velocity.xyz[0]",
                           "sensor_combined.accelerometer_m_s2[2]", "vel_z"})
    EXPECT_TRUE(SignalName(name).is_motion() && !SignalName(name).is_height()) << name;
  for (const char* name : {"CTUN.Alt", "GLOBAL_POSITION_INT.relative_alt", "vehicle_local_position.z"})
    EXPECT_TRUE(SignalName(name).is_height() && !SignalName(name).is_motion()) << name;
  for (const char* name :
       {"BAT.Volt", "motor1_speed", "airspeed_error", "alt_error", "EKF_STATUS_REPORT.velocity_variance",
        "mag_z", "VIBRATION.vibration_z", "gimbal.pitch"})
    EXPECT_FALSE(SignalName(name).is_motion() || SignalName(name).is_height()) << name;
}

TEST(SignalNames, KnowTheWordsOfTheReadyFeeds) {
  EXPECT_TRUE(SignalName("attitude_head").is_direction());
  EXPECT_FALSE(SignalName("head_temperature").is_direction());
  EXPECT_TRUE(SignalName("hardware_healthy").is_warning());
  EXPECT_TRUE(SignalName("estimatorStatus.gpsGlitch").is_warning());
  EXPECT_TRUE(SignalName("gps.lock").is_mode());
}

TEST(Units, ConvertOnlyWithinOneQuantity) {
  EXPECT_NEAR(unit_factor("deg", "rad").value_or(0), 0.0174533, 1e-7);
  EXPECT_DOUBLE_EQ(unit_factor("m/s", "cm/s").value_or(0), 100);
  EXPECT_EQ(unit_factor("", ""), 1);
  EXPECT_EQ(unit_factor("deg/s", "deg"), std::nullopt);
  EXPECT_EQ(unit_factor("deg", "m"), std::nullopt);
  EXPECT_EQ(unit_factor("deg", ""), std::nullopt);
}

}  // namespace
}  // namespace tacit::mining
