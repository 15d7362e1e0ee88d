// What the page shows, as JSON. The API and the report both send these; docs/api.md describes them.
// Each throws a Refusal if what it is asked for does not exist.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <boost/json/value.hpp>

#include "daemon/web/archive.hpp"
#include "daemon/web/live_status.hpp"
#include "daemon/web/plots.hpp"

namespace tacit::daemon::web {

/// About one for every two pixels of a plot's width.
inline constexpr int kPlotBuckets = 500;

/// `live` is null without a running daemon.
boost::json::object status_view(Archive& archive, const LiveStatus* live);

/// Neither acknowledged nor marked normal.
bool is_open(const AlertRecord& record);
/// The alert's signals in the order of its sentence, whose subject comes first.
std::vector<std::string> signals_as_told(const monitor::Alert& alert);
boost::json::object alert_summary(const AlertRecord& record);
boost::json::array alerts_view(const Archive& archive, const AlertQuery& query);
/// The alert with its rule, its flight, and plots of what broke the rule.
boost::json::object alert_view(Archive& archive, const std::string& id);

boost::json::object flight_summary(const FlightRecord& flight);
/// Newest first.
boost::json::array flights_view(const Archive& archive, const std::string& fleet, const std::string& vehicle,
                                int limit);
/// The flight with its alerts and behaviours, and at most `most_signals` names, the most telling first.
boost::json::object flight_view(Archive& archive, std::int64_t id, int most_signals);
/// `span` counts from the flight's start.
boost::json::array signals_view(Archive& archive, std::int64_t flight, const std::vector<std::string>& names,
                                Span span, int buckets);
/// The behaviour at each tick, as a text.
Series behaviour_series(const monitor::RuleSet& rules, const telemetry::Recording& flight);

/// The fleet's active rules with their behaviours, phase automaton and versions.
boost::json::object rules_view(Archive& archive, const std::string& fleet);
/// What happened to the rule in the fleet's latest versions, newest first.
boost::json::array rule_history_view(Archive& archive, const std::string& fleet, const std::string& rule);
/// What `version` changed against the fleet's version before it.
boost::json::array changes_view(Archive& archive, std::int64_t version);

}  // namespace tacit::daemon::web
