// What a piece of text means as a value. Cells, JSON strings and bare payloads all go through here, so a
// log and its replay give the same samples.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "telemetry/sample.hpp"

namespace tacit::telemetry {

/// Longer texts are cut: they are messages, not modes.
inline constexpr std::size_t kLongestText = 256;
inline constexpr std::size_t kLongestName = 256;

/// Without leading and trailing white space, no-break spaces and the zeros that pad C strings included.
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// The whole of `text` as a decimal number. `nan`, `inf` and numbers out of range give kMissing.
std::optional<double> parse_number(std::string_view text);

/// Sets the field's number or text. `true` and `false` are 1 and 0; `null`, `n/a`, `--.--` and the like
/// leave it missing.
void set_value(Field& field, std::string_view text);

/// Takes the text before the first `separator`, and the separator, off `text`.
std::string_view take_until(std::string_view& text, char separator);

/// A column heading such as `speed (mph)` or `Alt [m]`, taken apart. `q[0]` has no unit.
struct Heading {
  std::string_view name;
  std::string_view unit;
};
Heading split_heading(std::string_view heading);

/// The usual symbol for a unit that is written out: `feet` is `ft`.
std::string_view unit_symbol(std::string_view unit);

/// Quoted, shortened and printable, for an error message.
std::string excerpt(std::string_view text);

/// `*` stands for any run of characters; nothing else is special, since names hold brackets.
bool matches_pattern(std::string_view pattern, std::string_view name);

}  // namespace tacit::telemetry
