// Finds the column that holds a table's time, and how it is written.
#pragma once

#include <optional>
#include <string_view>

#include "telemetry/logs/table_head.hpp"

namespace tacit::telemetry {

/// 2 for a name that means the time, such as `Time (ms)`; 1 for one that may, such as `OSD.flyTime`; else 0.
int time_name_rank(std::string_view heading);

/// The unit that a name such as `time_boot_ms` or `TimeUS` ends with.
std::optional<TimeUnit> time_unit_in_name(std::string_view name);

class TimeColumn {
 public:
  /// Throws NotALog for a table that is plainly something else, and std::runtime_error, naming the option
  /// that settles it, if the column, its unit or the order of day and month is in doubt.
  TimeColumn(const TableHead& head, const LogContext& log);

  std::size_t column() const { return column_; }
  /// The column that holds the date, if `column` has only the time of day.
  std::optional<std::size_t> date_column() const { return date_column_; }

  /// Seconds; none if the cell holds no time. Rows are given in order, so that midnight can be seen to pass.
  std::optional<double> read(std::string_view cell, std::string_view date = {});

 private:
  void find_unit(const TableHead& head, const LogContext& log);
  void find_date_order(const TableHead& head, std::size_t column, const LogContext& log);

  std::size_t column_ = 0;
  std::optional<std::size_t> date_column_;
  char decimal_;
  bool numeric_ = false;
  TimeUnit unit_;
  DateOrder order_;
  double last_clock_ = 0;
  double laps_ = 0;  ///< Seconds in the days or hours that a clock has run through.
};

}  // namespace tacit::telemetry
