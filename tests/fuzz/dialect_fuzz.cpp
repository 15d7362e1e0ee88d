#include <stdexcept>

#include "telemetry/mavlink/frame.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tacit;
  telemetry::Dialect dialect;
  try {
    dialect.parse_xml(testing::as_text(data, size), "own.xml");
  } catch (const std::runtime_error& error) {
    testing::require(std::string_view(error.what()).starts_with("own.xml:"), "an error names the file");
  }
  telemetry::MavlinkDecoder decoder;
  for (const auto& [id, message] : dialect.messages()) {
    const auto [fields, payload] =
        decoder.open({.version = 2, .id = id, .payload = "\x01", .message = &message});
    testing::require(fields.decode(payload).size() == message.slots.size(), "each slot gives a field");
  }
  return 0;
}
