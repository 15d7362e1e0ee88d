#include "telemetry/logs/table_head.hpp"

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/logs/csv_cells.hpp"

namespace tacit::telemetry {

void TableHead::classify_columns() {
  for (HeadColumn& column : columns) {
    int lead = 0;
    for (const std::string& cell : column.cells) {
      Field field;
      set_cell_value(field, cell, decimal);
      if (!field.missing()) lead += field.text.empty() ? 1 : -1;
    }
    column.numeric = lead > 0;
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
