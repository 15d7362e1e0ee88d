#include "monitor/json_text.hpp"

#include <cmath>
#include <iterator>

#include <fmt/format.h>
#include <boost/json.hpp>

#include "telemetry/printable.hpp"

namespace tacit::monitor {
namespace {

void append_json_string(std::string_view text, std::string& out) {
  out += '"';
  for (const char c : telemetry::valid_utf8(text)) {
    if (c == '"' || c == '\\') out += '\\';
    if (static_cast<unsigned char>(c) < 0x20) {
      fmt::format_to(std::back_inserter(out), "\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

void append_json(const boost::json::value& value, std::string& out) {
  const char* separator = "";
  if (value.is_object()) {
    out += '{';
    for (const auto& member : value.get_object()) {
      out += std::exchange(separator, ",");
      append_json_string(member.key(), out);
      out += ':';
      append_json(member.value(), out);
    }
    out += '}';
  } else if (value.is_array()) {
    out += '[';
    for (const auto& element : value.get_array()) {
      out += std::exchange(separator, ",");
      append_json(element, out);
    }
    out += ']';
  } else if (value.is_string()) {
    append_json_string(value.get_string(), out);
  } else if (value.is_double()) {
    out += std::isfinite(value.get_double()) ? fmt::to_string(value.get_double()) : "null";
  } else {
    out += boost::json::serialize(value);
  }
}

}  // namespace

std::string json_text(const boost::json::value& value) {
  std::string out;
  append_json(value, out);
  return out;
}

}  // namespace tacit::monitor
