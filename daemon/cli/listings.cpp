#include "daemon/cli/listings.hpp"

#include <cmath>
#include <ctime>

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <boost/json.hpp>

#include "monitor/calibration_text.hpp"
#include "monitor/json_text.hpp"
#include "monitor/law_wording.hpp"
#include "telemetry/formats/time_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {

void print_line(const std::string& text) { fmt::print("{}\n", telemetry::printable(text)); }

void print_json(const boost::json::value& value) { fmt::print("{}\n", monitor::json_text(value)); }

std::string rule_line(const monitor::Rule& rule) {
  std::vector<std::string> marks;
  if (rule.manual) marks.emplace_back("by hand");
  if (rule.evidence.surprise > 0) marks.push_back(law_evidence(rule));
  if (rule.pinned) marks.emplace_back("pinned");
  if (rule.muted) marks.emplace_back(rule.unsteady ? "muted by Tacit" : "muted");
  return fmt::format("{}  {}{}", rule.id, rule.text,
                     marks.empty() ? "" : fmt::format("  [{}]", fmt::join(marks, ", ")));
}

std::string alert_line(const monitor::Alert& alert) {
  return fmt::format("{}{} at {}: {} (rule {}{})", alert.provisional ? "provisional " : "",
                     to_string(alert.severity), moment_text(alert.time), alert.text, alert.rule,
                     alert.related.empty() ? "" : fmt::format(" and {} more", alert.related.size()));
}

std::string moment_text(double time) {
  if (!telemetry::is_calendar_time(time)) return fmt::format("{:.1f} s", time);
  return fmt::format("{:%Y-%m-%d %H:%M:%S} UTC", fmt::gmtime(static_cast<std::time_t>(std::floor(time))));
}

std::string span_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.3g} s", seconds);
  return seconds < 7200 ? fmt::format("{:.1f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace tacit::daemon
