#include "monitor/incidents.hpp"

#include <algorithm>
#include <cmath>

namespace tacit::monitor {
namespace {

/// How long one fault takes to show in the next signal.
constexpr double kCascadeSeconds = 15;
/// Doubled each time that a rule comes back within a flight, so that an intermittent fault cannot flap.
constexpr double kQuietSeconds = 15;
constexpr int kMostDoublings = 6;

}  // namespace

bool Incidents::join(const Rule& rule, const std::vector<std::string>& signals, double time) {
  for (Incident& incident : open_) {
    if (!incident.rules.contains(rule.id)) continue;
    incident.last_breach = std::max(incident.last_breach, time);
    return true;
  }
  for (Incident& incident : open_) {
    // The operator's own limit must always be heard of, and explains nothing else that breaks.
    if (rule.manual || incident.by_hand) continue;
    const bool minor = incident.alert.severity == Severity::Notice && rule.severity != Severity::Notice;
    const bool follows = time - incident.last_news <= kCascadeSeconds && !minor;
    const bool shares = std::ranges::any_of(
        signals, [&](const std::string& name) { return incident.signals.contains(name); });
    if (!follows && !(shares && rule.severity <= incident.alert.severity)) continue;
    incident.rules.insert(rule.id);
    incident.signals.insert(signals.begin(), signals.end());
    incident.alert.related.push_back(rule.id);
    incident.alert.severity = std::max(incident.alert.severity, rule.severity);
    incident.last_news = incident.last_breach = std::max(incident.last_breach, time);
    return true;
  }
  return false;
}

void Incidents::open(Alert alert, bool by_hand) {
  Incident incident{
      .rules = {alert.rule},
      .signals = {alert.signals.begin(), alert.signals.end()},
      .last_news = alert.time,
      .last_breach = alert.time,
      .quiet_needed = std::ldexp(kQuietSeconds, std::min(earlier_incidents_[alert.rule], kMostDoublings))};
  incident.alert = std::move(alert);
  incident.by_hand = by_hand;
  open_.push_back(std::move(incident));
}

std::vector<Alert> Incidents::clear_quiet(double time) {
  std::vector<Alert> cleared;
  std::erase_if(open_, [&](const Incident& incident) {
    if (time - incident.last_breach < incident.quiet_needed) return false;
    for (const std::string& rule : incident.rules) ++earlier_incidents_[rule];
    cleared.emplace_back(incident.alert).cleared = time;
    return true;
  });
  return cleared;
}

std::vector<Alert> Incidents::clear_all(double time) {
  std::vector<Alert> cleared;
  cleared.reserve(open_.size());
  for (const Incident& incident : open_)
    cleared.emplace_back(incident.alert).cleared = std::max(time, incident.last_breach);
  open_.clear();
  return cleared;
}

}  // namespace tacit::monitor
