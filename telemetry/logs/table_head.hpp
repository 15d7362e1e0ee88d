// The first rows of a text log, from which its columns are understood.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "telemetry/logs/log_context.hpp"

namespace tacit::telemetry {

struct HeadColumn {
  std::string name;
  std::string unit;
  std::vector<std::string> cells;  ///< One for each row of the head.
  std::string suffix;              ///< A space and a unit, if they follow the number in each cell.
  bool numeric = false;            ///< It holds more numbers than texts.
};

struct TableHead {
  std::vector<HeadColumn> columns;
  std::vector<std::uint64_t> lines;  ///< Of each row.
  std::uint64_t header_line = 1;
  char decimal = '.';

  /// Sets `suffix` and `numeric` on each column.
  void classify_columns();
  /// The column that an option names: as spelled, or else in any case and without its unit.
  std::optional<std::size_t> find(std::string_view name) const;
  /// The one that the options name, or else `vehicle` or `vehicle_id`.
  std::optional<std::size_t> vehicle_column(const LogContext& log) const;
  std::vector<std::string> names() const;
  /// The first few names, for a message.
  std::string listing() const;
};

struct CsvHead : TableHead {
  char separator = ',';
  std::uint64_t last_header_line = 1;  ///< Later than `header_line` if a row of units follows.
  bool ragged = false;                 ///< Its writer leaves out empty cells at the end of a row.
};

/// Finds the separator, the header below any title rows, and the decimal mark. Throws NotALog for text
/// that is no table.
CsvHead read_csv_head(std::string_view text, const LogContext& log);

}  // namespace tacit::telemetry
