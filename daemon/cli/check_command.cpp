#include <cmath>
#include <map>

#include <fmt/format.h>
#include <boost/json.hpp>

#include "daemon/cli/chosen_fleet.hpp"
#include "daemon/cli/listings.hpp"
#include "daemon/cli/log_batch.hpp"
#include "daemon/operations/flight_check.hpp"
#include "daemon/operations/training_flights.hpp"
#include "daemon/web/report.hpp"
#include "monitor/calibration_text.hpp"

namespace tacit::daemon {
namespace {

/// Why some rules could not be judged; empty if all were.
std::string shortfall_text(const FlightVerdict& verdict) {
  if (verdict.absent_signals.empty() && verdict.coverage >= 0.9) return {};
  constexpr std::size_t kMostNamed = 12;
  std::vector<std::string> absent = verdict.absent_signals;
  if (absent.size() > kMostNamed + 1 && verdict.unchecked()) {
    absent.resize(kMostNamed);
    absent.push_back(fmt::format("and {} more", verdict.absent_signals.size() - kMostNamed));
  }
  const std::string cause = verdict.absent_signals.empty()
                                ? "it is too short or too sparse"
                                : fmt::format("it lacks {}", fmt::join(absent, ", "));
  return fmt::format("{:.0f}% of the rules could be checked: {}", std::floor(100 * verdict.coverage), cause);
}

class Checker {
 public:
  explicit Checker(const Arguments& arguments)
      : source_(arguments, Store::Access::Read), as_json_(arguments.has("--json")) {
    if (settings().fleets.empty()) rules_of(source_.fleet);
    if (arguments.has("--report")) report_.emplace(":memory:", Store::Access::Create);
  }

  const Settings& settings() const { return source_.settings; }

  void check(const LogFlight& flight) {
    const std::string& fleet =
        settings().fleets.empty() ? source_.fleet : settings().fleet_of(flight.samples.vehicle());
    const FlightVerdict verdict = check_flight(rules_of(fleet), flight, settings().learning.flights);
    alerts_ += std::ssize(verdict.alerts);
    ++flights_;
    checked_[flight.source] |= !verdict.unchecked();
    // A scrap beside a whole flight is no cause to fail the log.
    if (verdict.unchecked() && flight.seconds() >= kShortestFlight) ++unchecked_;
    print(fleet, flight, verdict);
    if (report_) add_to_report(fleet, flight, verdict);
  }

  void write_report_to(const std::string& path) const {
    if (report_fleet_.empty()) return tell("there is no flight to put in a report");
    write_report(*report_, report_fleet_, path, report_shortfalls_);
    if (!as_json_) print_line("Wrote " + path);
  }

  int conclude(const LogBatch& batch) const {
    const bool all_checked = batch.unreadable + batch.without_flight + unchecked_ == 0 &&
                             std::ranges::all_of(checked_, [](const auto& log) { return log.second; });
    if (!as_json_ && flights_ > 1) {
      print_line(
          fmt::format("{} in {}.", monitor::counted(alerts_, "alert"), monitor::counted(flights_, "flight")));
    }
    if (!all_checked) tell("not everything could be checked; see above");
    return !all_checked ? 2 : alerts_ > 0 ? 1 : 0;
  }

 private:
  const std::shared_ptr<const monitor::CompiledRules>& rules_of(const std::string& fleet) {
    auto& rules = rules_[fleet];
    if (!rules) rules = monitor::compile(required_rules(source_.store, fleet));
    return rules;
  }

  void print(const std::string& fleet, const LogFlight& flight, const FlightVerdict& verdict) const {
    const std::string name =
        fmt::format("{}{}, {} from {}", flight.source, several_fleets_ ? ", as fleet " + fleet : "",
                    span_text(flight.seconds()), moment_text(flight.samples.start()));
    const std::string shortfall = shortfall_text(verdict);
    if (verdict.unchecked()) return tell(fmt::format("{}: not checked; {}", name, shortfall));
    if (as_json_) {
      if (!shortfall.empty()) tell(fmt::format("warning: {}: only {}", name, shortfall));
      for (const monitor::Alert& alert : verdict.alerts) print_json(to_json(alert));
      return;
    }
    print_line(fmt::format(
        "{}: {}{}", name,
        verdict.alerts.empty() ? "no alerts" : monitor::counted(std::ssize(verdict.alerts), "alert"),
        shortfall.empty() ? "" : ", but only " + shortfall));
    for (const monitor::Alert& alert : verdict.alerts) print_line("  " + alert_line(alert));
  }

  void add_to_report(const std::string& fleet, const LogFlight& flight, const FlightVerdict& verdict) {
    if (report_fleet_.empty()) {
      report_fleet_ = fleet;
      report_version_ = *report_->activate(rule_set(*rules_of(fleet)), "used for this report");
    }
    if (fleet != report_fleet_) {
      throw std::invalid_argument(
          fmt::format("a report shows one fleet, and these logs are of {} and {}", report_fleet_, fleet));
    }
    const std::int64_t id = report_->add_flight(fleet, flight.source, flight.samples, flight.end);
    if (const std::string text = shortfall_text(verdict); !text.empty()) report_shortfalls_[id] = text;
    for (monitor::Alert alert : verdict.alerts) {
      alert.rule_set = report_version_;
      report_->put_alert(alert, id);
    }
  }

  FleetStore source_;
  bool as_json_;
  bool several_fleets_ = source_.store.fleets().size() > 1;
  std::map<std::string, std::shared_ptr<const monitor::CompiledRules>> rules_;
  std::map<std::string, bool> checked_;  ///< By log: whether any of its flights was.
  long alerts_ = 0;
  long flights_ = 0;
  int unchecked_ = 0;
  std::optional<Store> report_;
  std::string report_fleet_;
  std::map<std::int64_t, std::string> report_shortfalls_;
  std::int64_t report_version_ = 0;
};

int check_logs(const Arguments& arguments) {
  Checker checker(arguments);
  const LogList list = list_logs(arguments.texts("LOG"), arguments, checker.settings());
  if (list.logs.empty()) throw std::invalid_argument("there is no log to check");
  LogBatch batch = read_log_batch(list.logs, arguments, checker.settings(),
                                  [&](LogFlight&& flight) { checker.check(flight); });
  batch.unreadable += list.passed_over;
  if (arguments.has("--report")) checker.write_report_to(arguments.text("--report"));
  return checker.conclude(batch);
}

const Registration kCheckCommand(
    {"check", "Check logs against the active rules; exit 1 on an alert, 2 if a log could not be checked",
     log_batch_options("Logs, or folders of them",
                       {database_option(),
                        fleet_option(),
                        {"--json", Option::Kind::Flag, "Print each alert as a line of JSON"},
                        {"--report", Option::Kind::Value, "Also write one self-contained page",
                         "FILE.html"}}),
     check_logs});

}  // namespace
}  // namespace tacit::daemon
