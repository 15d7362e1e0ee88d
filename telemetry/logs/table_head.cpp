#include "telemetry/logs/table_head.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/logs/csv_cells.hpp"

namespace tacit::telemetry {
namespace {

bool mostly_numbers(const HeadColumn& column, std::string_view suffix, char decimal) {
  int lead = 0;
  for (std::string_view cell : column.cells) {
    if (cell.ends_with(suffix)) cell.remove_suffix(suffix.size());
    Field field;
    set_cell_value(field, cell, decimal);
    if (!field.missing()) lead += field.text.empty() ? 1 : -1;
  }
  return lead > 0;
}

}  // namespace

void TableHead::classify_columns() {
  constexpr std::size_t kLongestSuffix = 8;
  for (HeadColumn& column : columns) {
    column.numeric = mostly_numbers(column, "", decimal);
    const auto spaced = std::ranges::find_if(
        column.cells, [](const std::string& cell) { return cell.find(' ') != std::string::npos; });
    if (column.numeric || spaced == column.cells.end()) continue;
    const std::string suffix = spaced->substr(spaced->rfind(' '));
    if (suffix.size() > kLongestSuffix || !mostly_numbers(column, suffix, decimal)) continue;
    column.numeric = true;
    column.suffix = suffix;
    column.unit = unit_symbol(trim(suffix));
  }
}

std::optional<std::size_t> TableHead::find(std::string_view name) const {
  std::optional<std::size_t> loose;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    const std::string& heading = columns[index].name;
    if (heading == name) return index;
    if (!loose &&
        (equal_ignoring_case(heading, name) || equal_ignoring_case(split_heading(heading).name, name)))
      loose = index;
  }
  return loose;
}

std::optional<std::size_t> TableHead::vehicle_column(const LogContext& log) const {
  const std::string& named = log.options.vehicle_column;
  if (named.empty()) return find("vehicle") ? find("vehicle") : find("vehicle_id");
  if (!find(named))
    log.fail(header_line, fmt::format("--vehicle-column {} is not among {}", excerpt(named), listing()));
  return find(named);
}

std::vector<std::string> TableHead::names() const {
  std::vector<std::string> all;
  all.reserve(columns.size());
  for (const HeadColumn& column : columns) all.push_back(column.name);
  return all;
}

std::string TableHead::listing() const {
  constexpr std::size_t kMostListed = 8;
  std::string text;
  for (std::size_t index = 0; index < std::min(columns.size(), kMostListed); ++index)
    text += (index > 0 ? ", " : "") + excerpt(columns[index].name);
  return columns.size() > kMostListed ? fmt::format("{} and {} more", text, columns.size() - kMostListed)
                                      : text;
}

}  // namespace tacit::telemetry
