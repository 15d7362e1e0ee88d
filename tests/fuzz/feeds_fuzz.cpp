// The input is messages, each a topic, a space, a payload and a form feed. Its first line is a topic pattern.
#include <stdexcept>

#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/formats/value_text.hpp"
#include "tests/fuzz/log_target.hpp"

namespace {

std::vector<tacit::telemetry::FeedSettings> feeds_of_every_kind() {
  using namespace tacit::telemetry;
  return {
      {.topics = {"pairs/{vehicle}"},
       .format = PayloadFormat::Pairs,
       .time = {},
       .skip_with = {"cmd"},
       .on_change = true},
      {.topics = {"influx"},
       .format = PayloadFormat::Influx,
       .fields = "fields",
       .vehicle_field = "tags.id",
       .message_field = "name",
       .upper_case_messages = true,
       .time = {"timestamp"},
       .untimed = Untimed::Follow},
      {.topics = {"value/{vehicle}_{field}/{time}"}, .format = PayloadFormat::Value},
      {.topics = {"batch"},
       .records = "{vehicle}.points",
       .fields = "values",
       .gateway_field = "via",
       .time_nanoseconds = {"ns"},
       .untimed = Untimed::Wait,
       .limits = {.signals = 16, .vehicles = 3}},
      {.topics = {"text/{vehicle}/{message}"},
       .text_arrays = true,
       .sender_field = "from",
       .time = {},
       .profile = Profiles().named("mavlink")},
  };
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tacit;
  std::string_view input = testing::as_text(data, size);
  std::vector<telemetry::FeedSettings> feeds = feeds_of_every_kind();
  feeds.push_back({.topics = {std::string(telemetry::take_until(input, '\n'))},
                   .format = telemetry::PayloadFormat::Value,
                   .time = {}});
  try {
    telemetry::FeedDecoder decoder(feeds);
    testing::require(!decoder.subscriptions().empty(), "there is something to subscribe to");
    for (int sent = 0; !input.empty(); ++sent) {
      std::string_view payload = telemetry::take_until(input, '\f');
      const std::string_view topic = telemetry::take_until(payload, ' ');
      if (!topic.empty()) decoder.decode({topic, payload, sent * 0.75}, testing::require_sound);
    }
  } catch (const std::invalid_argument& error) {
    testing::require(std::string_view(error.what()).starts_with("topic pattern"),
                     "only the pattern is refused");
  }
  return 0;
}
