#include "monitor/json_text.hpp"

#include <charconv>
#include <cmath>
#include <iterator>
#include <stdexcept>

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

/// Moves past the next number of a valid JSON text, and returns its correctly rounded value.
double take_json_number(std::string_view& text) {
  std::size_t at = 0;
  for (bool quoted = false; quoted || (text[at] != '-' && (text[at] < '0' || text[at] > '9')); ++at) {
    if (text[at] == '"') quoted = !quoted;
    if (text[at] == '\\') ++at;
  }
  double number = HUGE_VAL;
  const char* rest = std::from_chars(text.data() + at, text.data() + text.size(), number).ptr;
  text.remove_prefix(rest - text.data());
  return number;
}

/// Objects keep their members' order, so the tree's numbers come in the order of the text's.
void reread_numbers(boost::json::value& value, std::string_view& text) {
  if (value.is_object()) {
    for (auto& member : value.get_object()) reread_numbers(member.value(), text);
  } else if (value.is_array()) {
    for (auto& element : value.get_array()) reread_numbers(element, text);
  } else if (value.is_number()) {
    const double exact = take_json_number(text);
    // They differ by more only after a repeated key, whose earlier value the tree has dropped.
    if (value.is_double() && std::abs(exact - value.get_double()) <= std::abs(value.get_double()) * 1e-12)
      value = exact;
  }
}

}  // namespace

boost::json::value parse_json(std::string_view text) {
  boost::json::parser parser;
  boost::json::error_code error;
  const std::size_t read = parser.write(text.data(), text.size(), error);
  if (error) throw std::invalid_argument(fmt::format("byte {}: not JSON ({})", read, error.message()));
  boost::json::value value = parser.release();
  reread_numbers(value, text);
  return value;
}

std::string json_text(const boost::json::value& value) {
  std::string out;
  append_json(value, out);
  return out;
}

}  // namespace tacit::monitor
