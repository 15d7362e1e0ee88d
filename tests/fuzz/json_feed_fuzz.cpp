#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/feeds/sample_json.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tacit;
  telemetry::FeedDecoder decoder({telemetry::FeedSettings{}});
  std::vector<std::string> payloads;
  const auto keep = [&](const telemetry::Sample& sample) { payloads.push_back(sample_json(sample)); };
  const auto result = decoder.decode({"telemetry/a", testing::as_text(data, size)}, keep);
  testing::require(result.kind == telemetry::DecodeResult::Kind::Decoded || payloads.empty(),
                   "a bad message delivers nothing");
  if (payloads.empty()) return 0;

  const std::string first = payloads.front();
  payloads.clear();
  decoder.decode({"telemetry/a", first}, keep);
  testing::require(payloads == std::vector{first}, "a sample survives its replay");
  return 0;
}
