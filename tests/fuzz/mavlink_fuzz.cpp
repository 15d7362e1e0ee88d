// Chance rarely makes a checksum, so besides reading the input as it is, this frames it: four bytes choose
// the message, its length, its sender and its form, and the payload follows.
#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/mavlink/dialect.hpp"
#include "tests/fuzz/log_target.hpp"
#include "tests/support/log_writers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tacit;
  telemetry::FeedDecoder decoder({{.topics = {"link"}, .format = telemetry::PayloadFormat::Mavlink}});
  decoder.decode({"link", testing::as_text(data, size)}, testing::require_sound);
  testing::fuzz_log("", data, size);

  std::string log;
  double arrival = 1790000000;
  for (std::size_t at = 0; at + 4 <= size; at += 4 + data[at + 1]) {
    const std::uint8_t form = data[at + 3];
    const std::uint32_t id = data[at] + (form & 4) * 64;
    const telemetry::MavlinkMessage* const known = telemetry::Dialect::built_in()->find(id);
    const testing::MavlinkPacket packet{
        id, known != nullptr ? known->crc_extra : form,
        std::string(testing::as_text(data, size).substr(at + 4, data[at + 1])),
        static_cast<std::uint8_t>(data[at + 2] & 3), static_cast<std::uint8_t>(data[at + 2] >> 2)};
    const std::string frame = (form & 1) != 0 ? packet.v1() : packet.v2((form & 2) != 0);
    arrival += (form >> 3) * 0.125;
    decoder.decode({"link", frame, arrival}, testing::require_sound);
    log += testing::tlog_record(arrival, frame);
  }
  return testing::fuzz_log(log, data, size % 2);
}
