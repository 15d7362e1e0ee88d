// What mining and monitoring cost on simulated flights, in CPU time.
//
//   build/bench/monitoring
#include <sys/resource.h>

#include <ctime>

#include <fmt/format.h>

#include "learner/mining/miner.hpp"
#include "monitor/flight_monitor.hpp"
#include "telemetry/simulator/simulator.hpp"

namespace {

using namespace tacit;

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

telemetry::Recording simulated_flight(std::uint64_t seed) {
  telemetry::Recording flight;
  telemetry::FlightSplitter splitter;
  telemetry::simulator::fly({.seed = seed}, [&](const telemetry::Sample& sample) {
    if (splitter.place(sample).in_flight) flight.append(sample);
  });
  return flight;
}

monitor::RuleSet timed_mining(int count) {
  std::vector<mining::TrainingFlight> flights;
  double start = cpu_seconds();
  for (int id = 1; id <= count; ++id) {
    flights.push_back({id, false, [id, &start] {
                         const double before = cpu_seconds();
                         telemetry::Recording flight = simulated_flight(id);
                         start += cpu_seconds() - before;  // Simulating is no part of mining.
                         return flight;
                       }});
  }
  monitor::RuleSet rules = mining::mine(flights, {})->rules;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("mining {:>4} flights ({:.1f} h): {:.2f} s, {} MB, {} rules\n", count, rules.calibration.hours,
             cpu_seconds() - start, usage.ru_maxrss / 1024, rules.rules.size());
  return rules;
}

/// From samples to alerts: resampling, features, conditions, behaviours and verdicts.
void time_monitoring(const monitor::RuleSet& rules) {
  constexpr int kPasses = 500;
  const auto compiled = monitor::compile(rules);
  const telemetry::Recording flight = simulated_flight(5000);
  const double start = cpu_seconds();
  for (int pass = 0; pass < kPasses; ++pass) {
    monitor::FlightMonitor watch(compiled, "bench", [](const monitor::Alert&) {});
    flight.replay([&](const telemetry::Sample& sample) { watch.observe(sample, "bench"); });
  }
  const double per_tick = 1e9 * (cpu_seconds() - start) / kPasses / static_cast<double>(flight.size());
  const auto unmuted = std::ranges::count(rules.rules, false, &monitor::Rule::muted);
  fmt::print("monitoring {} rules: {:.0f} ns a tick, {:.1f} ns a rule and tick\n", unmuted, per_tick,
             per_tick / static_cast<double>(unmuted));
}

}  // namespace

int main() {
  time_monitoring(timed_mining(40));
  timed_mining(400);
}
