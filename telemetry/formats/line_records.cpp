#include "telemetry/formats/line_records.hpp"

#include <algorithm>
#include <string>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"

namespace tacit::telemetry {
namespace {

/// Bytes of another protocol must not pass for a mode's name.
void require_text(std::string_view text) {
  const auto control = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\r' && c != '\n'; };
  if (std::ranges::any_of(text, control)) throw MalformedInput("expected text, found binary data");
}

class InfluxScanner {
 public:
  InfluxScanner(std::string_view text, Records& records) : rest_(text), records_(records) {}

  void read_all() {
    while (!(rest_ = trim(rest_)).empty()) {
      if (rest_.starts_with('#')) {
        take_until(rest_, '\n');
      } else {
        read_line();
      }
    }
  }

 private:
  void read_line() {
    records_.open();
    records_.add_text("name", word(", \n"));
    while (skip(',')) {
      const std::string_view name = key("tags.");
      records_.add_text(name, word(", \n"));
    }
    if (!skip(' ')) fail("a space before the fields");
    do {
      read_field();
    } while (skip(','));
    const std::string_view stamp = trim(take_until(rest_, '\n'));
    if (stamp.empty()) return;
    if (!parse_number(stamp)) throw MalformedInput(fmt::format("{} is no timestamp", excerpt(stamp)));
    records_.add_text("timestamp", stamp);
  }

  void read_field() {
    const std::string_view name = key("fields.");
    if (skip('"')) {
      records_.add_text(name, word("\""));
      if (!skip('"')) fail("a closing quote");
      return;
    }
    std::string_view value = word(", \r\n");
    if (value.ends_with('i') || value.ends_with('u')) value.remove_suffix(1);
    if (equal_ignoring_case(value, "t") || equal_ignoring_case(value, "true")) value = "1";
    if (equal_ignoring_case(value, "f") || equal_ignoring_case(value, "false")) value = "0";
    if (!parse_number(value)) throw MalformedInput(fmt::format("{} is no field value", excerpt(value)));
    records_.add_text(name, value);
  }

  std::string_view key(std::string_view prefix) {
    const std::string_view name = word("=, \n");
    if (name.empty() || !skip('=')) fail("key=value");
    return records_.keep({prefix, name});
  }

  /// The text up to the first of `stops` that no backslash escapes.
  std::string_view word(std::string_view stops) {
    static constexpr std::string_view kEscaped = ",= \"\\";
    scratch_.clear();
    while (!rest_.empty() && stops.find(rest_.front()) == std::string_view::npos) {
      if (rest_.size() > 1 && rest_[0] == '\\' && kEscaped.find(rest_[1]) != std::string_view::npos)
        rest_.remove_prefix(1);
      scratch_ += rest_.front();
      rest_.remove_prefix(1);
    }
    return records_.keep({scratch_});
  }

  bool skip(char c) {
    const bool found = rest_.starts_with(c);
    if (found) rest_.remove_prefix(1);
    return found;
  }

  [[noreturn]] void fail(std::string_view expected) const {
    throw MalformedInput(fmt::format("not line protocol: expected {} at {}", expected, excerpt(rest_)));
  }

  std::string_view rest_;
  Records& records_;
  std::string scratch_;
};

}  // namespace

void parse_pairs(std::string_view text, Records& records) {
  require_text(text);
  if (trim(text).empty()) throw MalformedInput("the message is empty");
  records.open();
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(",;&\n"), text.size());
    const std::string_view pair = trim(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (pair.empty()) continue;
    const std::size_t mark = pair.find_first_of(":=");
    const std::string_view name = trim(pair.substr(0, mark));
    if (mark == std::string_view::npos || name.empty() || name.find_first_of("{\"") != std::string_view::npos)
      throw MalformedInput(fmt::format("expected key:value, found {}", excerpt(pair)));
    records.add_text(name, trim(pair.substr(mark + 1)));
  }
}

void parse_influx(std::string_view text, Records& records) {
  require_text(text);
  if (trim(text).empty()) throw MalformedInput("the message is empty");
  InfluxScanner(text, records).read_all();
}

void parse_bare_value(std::string_view text, std::string_view name, Records& records) {
  require_text(text);
  text = trim(text);
  if (text.starts_with('{')) throw MalformedInput(fmt::format("expected one value, found {}", excerpt(text)));
  if (text.size() >= 2 && text.front() == '"' && text.back() == '"') text = text.substr(1, text.size() - 2);
  records.open();
  records.add_text(name, text);
}

}  // namespace tacit::telemetry
