#include "daemon/store/drift.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "daemon/store/connection.hpp"
#include "daemon/store/wall_clock.hpp"
#include "monitor/suspects.hpp"

namespace tacit::daemon {
namespace {

struct FlightGroup {
  std::set<std::int64_t> flights;
  std::set<std::string> vehicles;

  void add(std::int64_t flight, const std::string& vehicle) {
    flights.insert(flight);
    vehicles.insert(vehicle);
  }

  bool is_most_of(const FlightGroup& all, int least) const {
    return std::ssize(flights) >= least && 2 * flights.size() > all.flights.size() &&
           2 * vehicles.size() > all.vehicles.size();
  }
};

struct RuleBreaches {
  FlightGroup any;
  FlightGroup standing;  ///< In incidents that stood from the outset; the others are taken for faults.
  bool leads = false;
};

void tally_alert(const AlertRecord& record, double flight_start,
                 std::map<std::string, RuleBreaches>& breaches) {
  const monitor::Alert& alert = record.alert;
  std::vector<std::string> broken = alert.related;
  broken.push_back(alert.rule);
  const bool standing = alert.since - flight_start <= monitor::kOutsetSeconds;
  for (const std::string& rule : broken) {
    breaches[rule].any.add(record.flight, alert.vehicle);
    if (standing) breaches[rule].standing.add(record.flight, alert.vehicle);
  }
  breaches[alert.rule].leads = true;
}

std::string drift_sentence(const monitor::Rule& rule, std::size_t broken, std::size_t flights, bool held) {
  return fmt::format(
      R"({} of the last {} flights broke rule {} ("{}"). {} If these flights were normal, mark them so, and )"
      "the rule will be relearned.",
      broken, flights, rule.id, rule.text,
      held ? "Its alerts are stored, but held back."
           : "Its alerts are still sent, because they begin in mid-flight.");
}

}  // namespace

Drift find_drift(const Store& store, const monitor::RuleSet& rules, const DriftSettings& settings) {
  FlightGroup recent;
  std::map<std::string, RuleBreaches> breaches;
  Query row = Connection::of(store).query(
      "SELECT id, vehicle, start_time FROM flights WHERE live AND fleet = ? AND ended IS NOT NULL "
      "ORDER BY received DESC, id DESC LIMIT ?",
      rules.fleet, settings.window);
  while (row.next()) {
    recent.add(row.integer(0), row.text(1));
    for (const AlertRecord& record : store.alerts({.flight = row.integer(0)})) {
      // A notice is learned from, and a known condition is on a list of its own.
      if (!record.marked_normal && record.alert.is_alarm()) tally_alert(record, row.real(2), breaches);
    }
  }

  Drift drift;
  for (const auto& [id, broken] : breaches) {
    const monitor::Rule* rule = rules.find(id);
    if (rule == nullptr || rule->muted || !broken.any.is_most_of(recent, settings.min_flights)) continue;
    const bool held = broken.standing.is_most_of(recent, settings.min_flights);
    if (held) drift.held.insert(id);
    drift.reports.push_back(
        {rules.fleet, id, drift_sentence(*rule, broken.any.flights.size(), recent.flights.size(), held),
         static_cast<int>(broken.any.flights.size()), static_cast<int>(recent.flights.size())});
  }
  const auto follows = [&](const DriftRecord& report) { return !breaches[report.rule].leads; };
  if (!std::ranges::all_of(drift.reports, follows)) std::erase_if(drift.reports, follows);
  return drift;
}

void store_drift(Store& store, const std::string& fleet, const std::vector<DriftRecord>& reports) {
  const std::vector<DriftRecord> before = store.drifts(fleet);
  std::vector<DriftRecord> after = reports;
  for (DriftRecord& report : after) {
    const auto known = std::ranges::find(before, report.rule, &DriftRecord::rule);
    report.since = known == before.end() ? unix_now() : known->since;
  }
  if (after == before) return;
  Database& database = Connection::of(store);
  database.transaction([&] {
    database.run("DELETE FROM drifts WHERE fleet = ?", fleet);
    for (const DriftRecord& report : after) {
      database.run("INSERT INTO drifts VALUES (?, ?, ?, ?, ?, ?)", fleet, report.rule, report.text,
                   report.broken, report.flights, report.since);
    }
  });
}

}  // namespace tacit::daemon
