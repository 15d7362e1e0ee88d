#include <gtest/gtest.h>

#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/mavlink/dialect.hpp"
#include "tests/support/collected.hpp"
#include "tests/support/files.hpp"
#include "tests/support/log_writers.hpp"

namespace tacit::testing {
namespace {

/// One frame every tenth of a second.
std::string tlog_of(const Texts& frames) {
  std::string bytes;
  for (std::size_t index = 0; index < frames.size(); ++index)
    bytes += tlog_record(1790000000 + static_cast<double>(index) / 10, frames[index]);
  return bytes;
}

MavlinkPacket sent_by(MavlinkPacket packet, std::uint8_t system, std::uint8_t component) {
  packet.system = system;
  packet.component = component;
  return packet;
}

TEST(Mavlink, ReadsBothVersionsSignedAndTruncated) {
  const Texts frames{attitude_packet(1000, 0.5).v1(), attitude_packet(1100, 0.25).v2(),
                     attitude_packet(1200, 0).v2(true), attitude_packet(1300, -1).v2()};
  for (const std::string& bytes : {tlog_of(frames), frames[0] + frames[1] + frames[2] + frames[3]}) {
    const Collected read = collect_log(bytes);
    EXPECT_EQ(read.numbers("ATTITUDE.roll"), (Numbers{0.5, 0.25, 0, -1}));
    EXPECT_EQ(read.numbers("ATTITUDE.yawspeed"), (Numbers{0, 0, 0, 0}));
    EXPECT_EQ(read.times("ATTITUDE.roll"), (Numbers{1, 1.1, 1.2, 1.3}));
    EXPECT_EQ(read.unit("ATTITUDE.roll"), "rad");
    EXPECT_TRUE(read.report.warnings.empty());
  }
}

TEST(Mavlink, AChangedByteCostsItsFrameAndNoMore) {
  Texts frames;
  for (int index = 0; index < 20; ++index)
    frames.push_back(attitude_packet(1000 + 100 * index, static_cast<float>(index + 1)).v1());
  Numbers survivors = collect_log(tlog_of(frames)).numbers("ATTITUDE.roll");
  survivors.erase(survivors.begin() + 5);
  for (std::size_t place = 0; place < frames[5].size(); ++place) {
    Texts damaged = frames;
    damaged[5][place] ^= 0x5A;
    EXPECT_EQ(collect_log(tlog_of(damaged)).numbers("ATTITUDE.roll"), survivors) << place;
  }
  frames[5][10] ^= 1;
  const std::string bytes = tlog_of(frames);
  const Collected read = collect_log(bytes.substr(0, bytes.size() - 3));
  EXPECT_EQ(read.numbers("ATTITUDE.roll").size(), 18U);
  EXPECT_TRUE(read.warned("skipped 1 damaged stretch, 44 bytes in all, the first at byte 220"));
  EXPECT_TRUE(read.warned("cut off"));
}

TEST(Mavlink, HearsTheAutopilotOfEachVehicleOnly) {
  const Collected read = collect_log(
      tlog_of({sent_by(heartbeat_packet(false, 0, 6, 8), 255, 190).v2(), attitude_packet(1000, 1).v2(),
               heartbeat_packet(true, 5).v2(), sent_by(heartbeat_packet(false, 0, 26, 8), 1, 154).v2(),
               sent_by(attitude_packet(9000, 9), 1, 154).v2(), sent_by(attitude_packet(7000, 2), 2, 1).v2(),
               sent_by(heartbeat_packet(true, 0x04040000, 2, 12), 2, 1).v2()}));
  EXPECT_EQ(read.numbers("ATTITUDE.roll"), (Numbers{1, 2}));
  EXPECT_EQ(read.vehicles("ATTITUDE.roll"), (Texts{"log", "log-2"}));
  EXPECT_EQ(read.texts("HEARTBEAT.custom_mode"), (Texts{"LOITER", "AUTO_MISSION"}));
  EXPECT_EQ(read.numbers("$flying"), (Numbers{0, 1, 0, 1}));
}

TEST(Mavlink, FollowsARebootButNotAStaleStamp) {
  const MavlinkPacket stale{33, 104, padded(pack(2000, 1, 1, 1, 77), 28)};
  const Collected read =
      collect_log(tlog_of({attitude_packet(60'000, 1).v2(), stale.v2(), attitude_packet(60'100, 1).v2(),
                           stale.v2(), attitude_packet(900, 1).v2(), hud_packet(3).v2()}));
  EXPECT_EQ(read.times("GLOBAL_POSITION_INT.relative_alt"), (Numbers{60, 60.1}));
  EXPECT_EQ(read.times("ATTITUDE.roll"), (Numbers{60, 60.1, 0.9}));
  EXPECT_EQ(read.times("VFR_HUD.groundspeed"), Numbers{0.9});
}

TEST(Mavlink, KeepsToTheAutopilotsClock) {
  const std::string other_clock = sent_by({2, 137, pack(std::uint64_t{1}, 9'000'000)}, 1, 191).v2();
  const Collected read = collect_log(
      tlog_of({other_clock, attitude_packet(1000, 1).v2(), other_clock, attitude_packet(1100, 1).v2()}));
  EXPECT_EQ(read.times("ATTITUDE.roll"), (Numbers{1, 1.1}));
  EXPECT_TRUE(read.report.warnings.empty());
}

TEST(Mavlink, WithoutABootClockTheArrivalCounts) {
  const Numbers times = collect_log(tlog_of(Texts(40, hud_packet(3).v2()))).times("VFR_HUD.groundspeed");
  ASSERT_EQ(times.size(), 40U);
  EXPECT_EQ(times.front(), 1790000000);
  EXPECT_EQ(times.back(), 1790000003.9);
}

TEST(Mavlink, ALogAndTheLiveFeedGiveTheSameSamplesAtAnySpeed) {
  Texts frames{heartbeat_packet(true, 3).v2()};
  for (int index = 0; index < 100; ++index) {
    frames.push_back(attitude_packet(5000 + 20 * index, static_cast<float>(index)).v2());
    if (index % 4 == 0) frames.push_back(hud_packet(static_cast<float>(index)).v1());
    if (index % 30 == 29) frames.push_back(heartbeat_packet(index < 80, 6).v2(true));
  }
  Collected live;
  telemetry::FeedDecoder decoder(
      {{.topics = {"link/{vehicle}"}, .format = telemetry::PayloadFormat::Mavlink}});
  frames.emplace_back();
  for (std::size_t index = 0; index + 1 < frames.size(); index += 2)
    decoder.decode({"link/log", frames[index] + frames[index + 1], 1800000000}, live.sink());
  frames.pop_back();
  EXPECT_GT(live.lines.size(), 60U);
  EXPECT_EQ(live.lines, collect_log(tlog_of(frames)).lines);
}

TEST(MavlinkDialect, AddsMessagesFromXml) {
  const Scratch folder;
  folder.write("base.xml", R"(<mavlink><include>common.xml</include><include>own.xml</include><messages>
    <message id="42000" name="ICAROUS_HEARTBEAT"><field type="uint8_t" name="status"/><extensions/>
      <field type="float[2]" name="extra"/></message></messages></mavlink>)");
  auto dialect = std::make_shared<telemetry::Dialect>(*telemetry::Dialect::built_in());
  dialect->load_xml(folder.write("own.xml", "<mavlink><include>base.xml</include></mavlink>"));

  // 227 is the published checksum seed of this message.
  const std::string bytes =
      tlog_of({attitude_packet(1, 1).v2(), MavlinkPacket{42000, 227, pack('\7', 1.5F, 0.0F)}.v2()});
  EXPECT_TRUE(collect_log(bytes, {.raw = true}).warned("message ids 42000"));
  const Collected read = collect_log(bytes, {.raw = true, .dialect = dialect});
  EXPECT_EQ(read.numbers("ICAROUS_HEARTBEAT.status"), Numbers{7});
  EXPECT_EQ(read.numbers("ICAROUS_HEARTBEAT.extra[0]"), Numbers{1.5});
  EXPECT_TRUE(read.report.warnings.empty());
}

TEST(MavlinkDialect, NamesTheLineOfAMistake) {
  const auto error = [](const std::string& xml) {
    try {
      telemetry::Dialect().parse_xml(xml, "own.xml");
    } catch (const std::runtime_error& thrown) {
      return std::string(thrown.what());
    }
    return std::string();
  };
  const auto message = [](const std::string& id, const std::string& type) {
    return "<mavlink><messages>\n<message id='" + id + "' name='A'><field name='x' type='" + type +
           "'/></message></messages></mavlink>";
  };
  EXPECT_EQ(error(message("1", "int128_t")), R"(own.xml:2: message "A": "int128_t" is no MAVLink type)");
  EXPECT_MENTIONS(error(message("1", "float[64]")), "longer than 255 bytes");
  EXPECT_MENTIONS(error(message("-1", "float")), "its id");
  EXPECT_MENTIONS(error("<mavlink>\n\n<a></mavlink>"), "own.xml:3: not valid XML");
}

TEST(MavlinkDialect, TheBuiltInLayoutsAreThePublishedOnes) {
  const auto definitions = data_path("mavlink/ardupilotmega.xml");
  if (!definitions) GTEST_SKIP() << "the MAVLink definitions are not in the data folder";
  telemetry::Dialect published;
  published.load_xml(*definitions);
  for (const auto& [id, message] : telemetry::Dialect::built_in()->messages()) {
    ASSERT_NE(published.find(id), nullptr) << id;
    EXPECT_EQ(published.find(id)->crc_extra, message.crc_extra) << message.name;
    EXPECT_EQ(published.find(id)->size, message.size) << message.name;
  }
}

}  // namespace
}  // namespace tacit::testing
