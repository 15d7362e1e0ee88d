#include "daemon/operations/flight_check.hpp"

#include <algorithm>

namespace tacit::daemon {

FlightVerdict check_flight(const std::shared_ptr<const monitor::CompiledRules>& rules,
                           const LogFlight& flight, const telemetry::FlightSettings& settings) {
  FlightVerdict verdict;
  monitor::FlightMonitor watch(rules, flight.samples.vehicle(), [&](const monitor::Alert& alert) {
    const auto raised = std::ranges::find(verdict.alerts, alert.id, &monitor::Alert::id);
    (raised == verdict.alerts.end() ? verdict.alerts.emplace_back() : *raised) = alert;
  });
  flight.samples.replay([&](const telemetry::Sample& sample) { watch.observe(sample, flight.source); });
  if (flight.end == telemetry::FlightEnd::Gap) watch.observe_silence(settings.gap);
  watch.finish(flight.end);
  verdict.absent_signals = watch.absent_signals();
  verdict.coverage = watch.coverage();
  return verdict;
}

}  // namespace tacit::daemon
