#include "telemetry/formats/value_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "telemetry/printable.hpp"

namespace tacit::telemetry {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_blank(char c) { return c == ' ' || c == '\0' || (c >= '\t' && c <= '\r'); }
char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

bool says_missing(std::string_view text) {
  static constexpr std::array<std::string_view, 12> kWords{"null",    "(null)", "n/a",     "na",
                                                           "unknown", "#n/a",   "#value!", "unavailable",
                                                           "#div/0!", "#num!",  "#ref!",   "undefined"};
  if (text.find_first_not_of("-.:,") == std::string_view::npos) return true;
  return std::ranges::any_of(kWords, [&](std::string_view word) { return equal_ignoring_case(word, text); });
}

/// At most `limit` bytes, ending between characters.
std::string_view shortened(std::string_view text, std::size_t limit) {
  if (text.size() <= limit) return text;
  while (limit > 0 && (text[limit] & 0xC0) == 0x80) --limit;
  return text.substr(0, limit);
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(kNoBreakSpace)))
    text.remove_prefix(is_blank(text.front()) ? 1 : 2);
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(is_blank(text.back()) ? 1 : 2);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), lower_letter);
  return lower;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_letter, lower_letter);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  double number = kMissing;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (rest != text.data() + text.size()) return std::nullopt;
  return error == std::errc{} && std::isfinite(number) ? number : kMissing;
}

void set_value(Field& field, std::string_view text) {
  text = trim(text);
  field.number = kMissing;
  field.text = {};
  if (const auto number = parse_number(text)) {
    field.number = *number;
  } else if (equal_ignoring_case(text, "true")) {
    field.number = 1;
  } else if (equal_ignoring_case(text, "false")) {
    field.number = 0;
  } else if (!says_missing(text)) {
    field.text = trim(shortened(text, kLongestText));
  }
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(head.size() + 1, text.size()));
  return head;
}

Heading split_heading(std::string_view heading) {
  // The last pair is what a Chinese or Japanese keyboard types.
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kBrackets{
      {{"(", ")"}, {"[", "]"}, {"\xEF\xBC\x88", "\xEF\xBC\x89"}}};
  for (const auto& [opening, closing] : kBrackets) {
    if (!heading.ends_with(closing)) continue;
    const std::string_view head = heading.substr(0, heading.size() - closing.size());
    const std::size_t open = head.rfind(opening);
    if (open == std::string_view::npos || open == 0) break;
    const std::string_view unit = trim(head.substr(open + opening.size()));
    if (!parse_number(unit)) return {trim(head.substr(0, open)), unit};
  }
  return {heading};
}

std::string_view unit_symbol(std::string_view unit) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 16> kSymbols{
      {{"feet", "ft"},
       {"meters", "m"},
       {"metres", "m"},
       {"degrees", "deg"},
       {"degree", "deg"},
       {"\xC2\xB0", "deg"},
       {"radians", "rad"},
       {"v", "V"},
       {"volts", "V"},
       {"amps", "A"},
       {"percent", "%"},
       {"seconds", "s"},
       {"f", "degF"},
       {"flags", ""},
       {"utc", ""},
       {"local", ""}}};
  for (const auto& [word, symbol] : kSymbols) {
    if (equal_ignoring_case(word, unit)) return symbol;
  }
  return unit;
}

std::string excerpt(std::string_view text) {
  const std::string_view head = shortened(text, 60);
  return '"' + printable(head) + (head.size() < text.size() ? "...\"" : "\"");
}

bool matches_pattern(std::string_view pattern, std::string_view name) {
  std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  if (!name.starts_with(pattern.substr(0, star))) return false;
  name.remove_prefix(star);
  pattern.remove_prefix(star + 1);
  while ((star = pattern.find('*')) != std::string_view::npos) {
    const std::size_t found = name.find(pattern.substr(0, star));
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + star);
    pattern.remove_prefix(star + 1);
  }
  return name.ends_with(pattern);
}

}  // namespace tacit::telemetry
