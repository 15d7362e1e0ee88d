#include "telemetry/feeds/sample_json.hpp"

#include <iterator>

#include <fmt/core.h>

namespace tacit::telemetry {
namespace {

void append_json_string(std::string& json, std::string_view text) {
  json += '"';
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < 0x20) {
      fmt::format_to(std::back_inserter(json), "\\u{:04x}", static_cast<int>(c));
      continue;
    }
    if (c == '"' || c == '\\') json += '\\';
    json += c;
  }
  json += '"';
}

}  // namespace

std::string sample_json(const Sample& sample) {
  // The decoder takes the first `time` as the clock, so a signal of that name survives too.
  std::string json = fmt::format(R"({{"time":{})", sample.time);
  for (const Field& field : sample.fields) {
    json += ',';
    append_json_string(json, field.name);
    json += ':';
    if (field.missing()) {
      json += "null";
    } else if (field.text.empty()) {
      fmt::format_to(std::back_inserter(json), "{}", field.number);
    } else {
      append_json_string(json, field.text);
    }
  }
  if (sample.flying) json += fmt::format(R"(,"{}":{})", kFlyingKey, *sample.flying);
  return json + '}';
}

}  // namespace tacit::telemetry
