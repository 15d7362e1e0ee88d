// Times, as numbers in some unit and as text.
#pragma once

#include <optional>
#include <string_view>

namespace tacit::telemetry {

enum class TimeUnit { Auto, Days, Seconds, Milliseconds, Microseconds, Nanoseconds };
enum class DateOrder { Auto, DayFirst, MonthFirst };

/// `ms`, `millisecond`, `usec` and so on, in any case.
std::optional<TimeUnit> time_unit_named(std::string_view name);

/// The unit in which `number` is a Unix time between the years 2000 and 2100.
std::optional<TimeUnit> unix_time_unit(double number);

/// Whether the seconds are a Unix time, and not those since a start-up.
inline bool is_calendar_time(double seconds) { return seconds >= 946'684'800 && seconds < 7'258'118'400; }

/// Auto is seconds, unless the number is a Unix time in another unit. Days count as spreadsheets do.
/// None for a number that no clock shows.
std::optional<double> to_seconds(double number, TimeUnit unit);

struct TimeText {
  enum class Kind {
    Date,      ///< `2026-09-21`: Unix seconds at its midnight.
    DateTime,  ///< `2026-09-21T14:13:20.1+02:00`, `9/21/26 2:13:20 PM`: Unix seconds, in UTC unless it says.
    Clock,     ///< `14:13:20.1`, which starts again after a day.
    Minutes,   ///< `13:20.1`, which starts again after an hour.
    Span,      ///< `1m 45.9s`
  };

  Kind kind;
  double seconds;
  /// The order of day and month, if the text has both as numbers before the year and shows which is which.
  DateOrder shown = DateOrder::Auto;
  /// The other order gives another date, and none was asked for.
  bool ambiguous = false;
};

std::optional<TimeText> parse_time_text(std::string_view text, DateOrder order = DateOrder::Auto);

}  // namespace tacit::telemetry
