#include <gtest/gtest.h>

#include <numbers>
#include <numeric>

#include "tests/support/collected.hpp"
#include "tests/support/log_writers.hpp"

namespace tacit::testing {
namespace {

Numbers counting(int from, int to) {
  Numbers numbers(to - from);
  std::iota(numbers.begin(), numbers.end(), from);
  return numbers;
}

/// Ten records a second of `vehicle_local_position.z`, which counts them.
UlogWriter counting_ulog(int records) {
  UlogWriter log;
  log.flags(0, 0);
  log.message('F', "vehicle_local_position:uint64_t timestamp;float z;");
  log.subscribe(0, "vehicle_local_position");
  for (int index = 0; index < records; ++index)
    log.data(0, 100 + index / 10.0, pack(static_cast<float>(index)));
  return log;
}
constexpr std::size_t kCountingUlogRecord = 17;

/// The same for `CTUN.Alt`.
DataflashWriter counting_dataflash(int records) {
  DataflashWriter log;
  log.format(1, 12, "CTUN", "Qf", "TimeUS,Alt");
  for (int index = 0; index < records; ++index)
    log.record(1, pack(micros(100 + index / 10.0), static_cast<float>(index)));
  return log;
}
constexpr std::size_t kCountingDataflashRecord = 15;

/// A cut anywhere in the last record, and junk in place of the end of record 49 and all of record 50.
void expect_recovery(const std::string& bytes, std::size_t record, const std::string& signal) {
  for (std::size_t lost = 1; lost < record; ++lost) {
    const Collected cut = collect_log(bytes.substr(0, bytes.size() - lost));
    EXPECT_EQ(cut.numbers(signal), counting(0, 99)) << lost;
    EXPECT_TRUE(
        cut.warned("cut off in the middle of a record at byte " + std::to_string(bytes.size() - record)));
  }
  Numbers survivors = counting(0, 100);
  survivors.erase(survivors.begin() + 49, survivors.begin() + 51);
  for (const char junk : {'\0', '\xFF', 'D', 'x'}) {
    const Collected read =
        collect_log(std::string(bytes).replace(bytes.size() - 50 * record - 2, record + 2, record + 2, junk));
    EXPECT_EQ(read.numbers(signal), survivors) << int{junk};
    EXPECT_TRUE(read.warned("skipped 1 damaged stretch, " + std::to_string(2 * record) + " bytes"));
  }
}

TEST(Ulog, FlattensNestedTypesAndNamesInstances) {
  UlogWriter log;
  log.message('F', "esc_status:uint64_t timestamp;esc_report[2] esc;char[4] make;uint8_t[4] _padding0;");
  log.message('F', "esc_report:int16_t rpm;uint8_t[2] _padding0;double volts;");
  log.message('Z', "a type from the future");
  log.subscribe(0, "esc_status");
  log.subscribe(1, "esc_status", 1);
  const std::string body =
      pack(std::int16_t{-5}, std::int16_t{99}, 1.5, std::int16_t{7}, std::int16_t{99}, std::nan("")) +
      padded("ab", 4);
  log.data(0, 2, body);
  log.data(1, 2.5, body + "pads");
  const Collected read = collect_log(log.bytes, {.raw = true});
  EXPECT_EQ(read.lines.at(0),
            R"(log {"time":2,"esc_status.timestamp":2000000,"esc_status.esc[0].rpm":-5,)"
            R"("esc_status.esc[0].volts":1.5,"esc_status.esc[1].rpm":7,"esc_status.esc[1].volts":null,)"
            R"("esc_status.make":"ab"})");
  EXPECT_EQ(read.times("esc_status[1].esc[1].rpm"), Numbers{2.5});
  EXPECT_TRUE(read.report.warnings.empty());
}

TEST(Ulog, RecoversFromCutsAndDamage) {
  expect_recovery(counting_ulog(100).bytes, kCountingUlogRecord, "vehicle_local_position.z");
}

TEST(Ulog, ReadsDataAppendedAfterACut) {
  UlogWriter log = counting_ulog(3);
  log.bytes.resize(log.bytes.size() - 5);
  log.bytes.replace(16 + 3 + 8, 16, pack(std::uint64_t{1}, std::uint64_t{log.bytes.size()}));
  log.data(0, 101, pack(7.0F));
  EXPECT_EQ(collect_log(log.bytes).numbers("vehicle_local_position.z"), (Numbers{0, 1, 7}));
}

TEST(Ulog, RefusesUnknownFlagsAndLeavesOutCircularFormats) {
  UlogWriter newer;
  newer.flags(2, 0);
  EXPECT_MENTIONS(log_error(newer.bytes), "newer version");
  UlogWriter log = counting_ulog(1);
  log.message('F', "loop:uint64_t timestamp;loop[9] next;");
  log.subscribe(1, "loop");
  log.data(1, 100, "");
  log.data(0, 100.1, pack(1.0F));
  const Collected read = collect_log(log.bytes);
  EXPECT_TRUE(read.warned("broken, first \"loop\""));
  EXPECT_EQ(read.numbers("vehicle_local_position.z"), (Numbers{0, 1}));
}

TEST(Ulog, ItsClockIgnoresStaleAndDamagedStampsButFollowsAGap) {
  UlogWriter log = counting_ulog(0);
  log.message('F', "other:uint64_t timestamp;");
  for (const double stamp : {100.0, 3.0, 9e6, 101.0, 200.0, 200.5}) log.data(0, stamp, pack(1.0F));
  EXPECT_EQ(collect_log(log.bytes, {.raw = true}).times("vehicle_local_position.z"),
            (Numbers{100, 100, 100, 101, 101, 200.5}));
}

TEST(Ulog, ItsProfileDerivesAnglesNamesModesAndThins) {
  UlogWriter log;
  log.message('F', "vehicle_attitude:uint64_t timestamp;float[4] q;");
  log.message('F', "vehicle_status:uint64_t timestamp;uint8_t arming_state;uint8_t nav_state;");
  log.subscribe(0, "vehicle_attitude");
  log.subscribe(1, "vehicle_status");
  // Yaw 90 degrees, then roll 30.
  const auto c = static_cast<float>(std::cos(std::numbers::pi / 12) / std::numbers::sqrt2);
  const auto s = static_cast<float>(std::sin(std::numbers::pi / 12) / std::numbers::sqrt2);
  for (int step = 0; step < 1000; ++step) {
    log.data(0, 10.001 + step / 250.0, pack(c, s, s, c));
    if (step == 250) log.data(1, 11.002, "\x02\x03");
  }
  const Collected read = collect_log(log.bytes);
  EXPECT_EQ(read.numbers("vehicle_attitude.roll").size(), 80U);
  EXPECT_NEAR(read.numbers("vehicle_attitude.roll").at(0), 30, 1e-4);
  EXPECT_NEAR(read.numbers("vehicle_attitude.pitch").at(0), 0, 1e-4);
  EXPECT_NEAR(read.numbers("vehicle_attitude.yaw").at(0), 90, 1e-4);
  EXPECT_EQ(read.texts("vehicle_status.nav_state").back(), "AUTO_MISSION");
  EXPECT_GT(read.times("vehicle_status.nav_state").back(), 13.4);
  EXPECT_EQ(read.numbers("$flying").front(), 0);
  EXPECT_EQ(read.numbers("$flying").back(), 1);
  EXPECT_EQ(read.times("$flying").back(), 11.002);
}

TEST(Dataflash, ScalesLegacyTypesAndNamesInstances) {
  DataflashWriter log;
  log.format(1, 17, "POS", "QBcLg", "TimeUS,Unit,Roll,Lat,Half");
  log.format(2, 41, "FMTU", "QBNN", "TimeUS,FmtType,UnitIds,MultIds");
  log.record(2, pack(micros(1), '\1') + padded("s#dD-", 16) + padded("F----", 16));
  for (const char unit : {'\0', '\1'})
    log.record(1, pack(micros(2), unit, std::int16_t{-1234}, 471234560, std::uint16_t{0xC100}));
  const Collected read = collect_log(log.bytes, {.raw = true});
  EXPECT_EQ(
      read.lines.at(0),
      R"(log {"time":2,"POS.TimeUS":2000000,"POS.Unit":0,"POS.Roll":-12.34,"POS.Lat":47.123456,"POS.Half":-2.5})");
  EXPECT_EQ(read.numbers("POS[1].Roll"), Numbers{-12.34});
}

TEST(Dataflash, RecoversFromCutsAndDamage) {
  expect_recovery(counting_dataflash(100).bytes, kCountingDataflashRecord, "CTUN.Alt");
}

TEST(Dataflash, TakesTheBootClockOfOldGpsRecords) {
  DataflashWriter log;
  log.format(1, 11, "GPS", "BIHI", "Status,TimeMS,Week,T");
  log.record(1, pack('\3', 400'000'000, std::uint16_t{1800}, 52'000));
  EXPECT_EQ(collect_log(log.bytes).times("GPS.Status"), Numbers{52});
}

TEST(Dataflash, NamesModesByTheFirmwareAndFollowsArming) {
  for (const auto& [firmware, mode] :
       {std::pair{"ArduCopter V4.5.7", "LOITER"}, {"ArduPlane V4.5.7", "FBWA"}, {"Blimp V1", "code 5"}}) {
    DataflashWriter log = counting_dataflash(1);
    log.format(2, 72, "MSG", "QZ", "TimeUS,Message");
    log.format(3, 9, "MODE", "QM", "TimeUS,Mode");
    log.format(4, 9, "EV", "QB", "TimeUS,Id");
    log.record(3, pack(micros(100), '\5'));
    log.record(2, pack(micros(100)) + padded(firmware, 64));
    for (const char event : {'\x0A', '\x0F', '\x0B'}) log.record(4, pack(micros(100.5), event));
    const Collected read = collect_log(log.bytes);
    EXPECT_EQ(read.texts("MODE.Mode").back(), mode);
    EXPECT_EQ(read.numbers("$flying"), (Numbers{0, 0, 1, 0}));
  }
}

TEST(Dataflash, ALogThatNeverMentionsArmingIsAFlight) {
  EXPECT_EQ(collect_log(counting_dataflash(100).bytes).numbers("$flying").back(), 1);
}

}  // namespace
}  // namespace tacit::testing
