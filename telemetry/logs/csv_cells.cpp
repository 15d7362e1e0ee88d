#include "telemetry/logs/csv_cells.hpp"

#include <charconv>
#include <optional>

#include "telemetry/formats/value_text.hpp"

namespace tacit::telemetry {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take_group_mark(std::string_view& text, char decimal) {
  for (const std::string_view mark :
       {decimal == ',' ? "." : ",", " ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"}) {
    if (take_prefix(text, mark)) return true;
  }
  return false;
}

std::optional<double> parse_local_number(std::string_view text, char decimal) {
  if (text.size() > 64) return std::nullopt;
  // An apostrophe in front is how a spreadsheet is told to keep a number as typed.
  take_prefix(text, "'");
  if (text.ends_with('%')) text = trim(text.substr(0, text.size() - 1));
  std::string plain;
  if (take_prefix(text, "-") || take_prefix(text, "\xE2\x88\x92")) {
    plain = "-";
  } else if (text.ends_with('-') || (text.ends_with(')') && take_prefix(text, "("))) {
    plain = "-";
    text.remove_suffix(1);
  } else {
    take_prefix(text, "+");
  }
  const std::string_view lead = take_digits(text);
  plain += lead;
  while (!lead.empty() && lead.size() <= 3 && lead[0] != '0' && take_group_mark(text, decimal)) {
    const std::string_view group = take_digits(text);
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (take_prefix(text, {&decimal, 1})) {
    plain += '.';
  } else if (lead.empty() || text.starts_with('.')) {
    return std::nullopt;
  }
  return parse_number(plain += text);
}

}  // namespace

const std::vector<std::string_view>& CellSplitter::split(std::string_view row) {
  cells_.clear();
  unquoted_.clear();
  // Views into it must survive what is appended later.
  unquoted_.reserve(row.size());
  if (separator_ == ' ') row = trim(row);
  while (true) {
    while (row.starts_with(' ') || (separator_ == ' ' && row.starts_with('\t'))) row.remove_prefix(1);
    if (!take_quoted(row)) {
      std::size_t end = 0;
      while (end < row.size() && row[end] != separator_ && (separator_ != ' ' || row[end] != '\t')) ++end;
      cells_.push_back(trim(row.substr(0, end)));
      row.remove_prefix(end);
    }
    if (row.empty()) return cells_;
    row.remove_prefix(1);
  }
}

bool CellSplitter::take_quoted(std::string_view& row) {
  std::string_view rest = row;
  // `="007"` is another way to keep a number as typed.
  if (!take_prefix(rest, "\"") && !take_prefix(rest, "=\"")) return false;
  const std::size_t start = unquoted_.size();
  for (std::size_t quote = rest.find('"'); quote != std::string_view::npos; quote = rest.find('"')) {
    unquoted_ += rest.substr(0, quote);
    rest.remove_prefix(quote + 1);
    if (take_prefix(rest, "\"")) {
      unquoted_ += '"';
      continue;
    }
    while (separator_ != ' ' && take_prefix(rest, " ")) continue;
    if (!rest.empty() && rest.front() != separator_) break;
    cells_.push_back(trim(std::string_view(unquoted_).substr(start)));
    row = rest;
    return true;
  }
  unquoted_.resize(start);
  return false;
}

DecimalEvidence decimal_evidence(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return DecimalEvidence::None;
  const bool point = parse_local_number(cell, '.').has_value();
  const bool comma = parse_local_number(cell, ',').has_value();
  if (point != comma) return point ? DecimalEvidence::Point : DecimalEvidence::Comma;
  return point && cell.find(',') != std::string_view::npos ? DecimalEvidence::EitherWay
                                                           : DecimalEvidence::None;
}

void set_cell_value(Field& field, std::string_view cell, char decimal) {
  field.text = {};
  if (decimal == '.') {
    const auto [rest, error] = std::from_chars(cell.data(), cell.data() + cell.size(), field.number);
    if (error == std::errc{} && rest == cell.data() + cell.size() && std::isfinite(field.number)) return;
  }
  const bool may_be_number = !cell.empty() && (is_digit(cell.back()) || cell.back() == '%' ||
                                               cell.back() == '-' || cell.back() == ')');
  if (const auto number = may_be_number ? parse_local_number(cell, decimal) : std::nullopt) {
    field.number = *number;
  } else {
    set_value(field, cell);
  }
}

}  // namespace tacit::telemetry
