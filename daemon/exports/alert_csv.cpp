#include "daemon/exports/alert_csv.hpp"

#include <algorithm>

#include <fmt/chrono.h>
#include <fmt/format.h>

#include "telemetry/printable.hpp"

namespace tacit::daemon::exports {
namespace {

std::string alert_row(const AlertRecord& record) {
  const monitor::Alert& alert = record.alert;
  const auto list = [](const std::vector<std::string>& items) {
    return csv_text(fmt::format("{}", fmt::join(items, ", ")));
  };
  return fmt::format("{},{:%FT%TZ},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{}\r\n",
                     csv_text(alert.id), fmt::gmtime(static_cast<std::time_t>(record.received)),
                     csv_text(alert.fleet), csv_text(alert.vehicle), record.flight, csv_text(alert.source),
                     alert.time, alert.since, alert.cleared ? fmt::to_string(*alert.cleared) : "",
                     to_string(alert.severity), csv_text(alert.text), csv_text(alert.rule),
                     csv_text(alert.formula), alert.rule_set, list(alert.signals), list(alert.related),
                     alert.provisional, record.acknowledged, record.marked_normal);
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = "\"";
  bool at_start = true;
  for (const char c : telemetry::printable(text)) {
    if (at_start && std::string_view("=+-@").find(c) != std::string_view::npos) cell += '\'';
    if (c == '"') cell += '"';
    cell += c;
    // Where the list separator is a semicolon, a spreadsheet begins a new cell after each.
    at_start = c == ';' || (at_start && (c == ' ' || c == '"'));
  }
  return cell + '"';
}

std::string alerts_csv(const std::vector<AlertRecord>& alerts) {
  std::string csv =
      "id,received,fleet,vehicle,flight,source,time,since,cleared,severity,text,rule,formula,rule_set,"
      "signals,"
      "related,provisional,acknowledged,marked_normal\r\n";
  for (const AlertRecord& record : alerts) csv += alert_row(record);
  const bool ascii = std::ranges::all_of(csv, [](unsigned char byte) { return byte < 0x80; });
  return ascii ? csv : "\xEF\xBB\xBF" + csv;
}

}  // namespace tacit::daemon::exports
