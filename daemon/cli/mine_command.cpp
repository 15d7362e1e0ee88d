#include <map>
#include <ranges>
#include <set>

#include <fmt/format.h>
#include <boost/json.hpp>

#include "daemon/cli/listings.hpp"
#include "daemon/cli/log_batch.hpp"
#include "daemon/operations/relearn.hpp"
#include "daemon/operations/training_flights.hpp"
#include "monitor/calibration_text.hpp"

namespace tacit::daemon {
namespace {

/// Takes logs into the database, which it creates only when there is a flight to put in it.
class Intake {
 public:
  explicit Intake(const Settings& settings) : settings_(settings) {}

  void take(const LogFlight& flight) {
    if (flight.seconds() < kShortestFlight) {
      ++scraps;
      double& longest = too_short_[flight.source];
      longest = std::max(longest, flight.seconds());
      return;
    }
    if (!store) store.emplace(settings_.service.database, Store::Access::Create);
    const std::string& fleet = settings_.fleet_of(flight.samples.vehicle());
    const std::int64_t id = store->add_flight(fleet, flight.source, flight.samples, flight.end);
    // The daemon may have stored this very flight with an alert, and the operator now calls it normal.
    if (store->flight(id)->alerts > 0) store->mark_normal(id);
    fleets.insert(fleet);
    used_.insert(flight.source);
    if (flights.insert(id).second) seconds += flight.seconds();
  }

  void tell_of_short_logs() const {
    for (const auto& [source, longest] : too_short_) {
      if (used_.contains(source)) continue;
      tell(fmt::format("{} holds too little flight: {} at a stretch, and learning needs {} s", source,
                       span_text(longest), kShortestFlight));
    }
  }

  std::optional<Store> store;
  std::set<std::string> fleets;
  std::set<std::int64_t> flights;
  double seconds = 0;
  int scraps = 0;

 private:
  const Settings& settings_;
  std::set<std::string> used_;
  std::map<std::string, double> too_short_;
};

void print_mined(const monitor::RuleSet& rules, const std::string& message, bool as_json) {
  constexpr int kShownRules = 10;
  const monitor::Calibration& calibration = rules.calibration;
  if (as_json) {
    return print_json({{"fleet", rules.fleet},
                       {"version", rules.version},
                       {"rules", rules.rules.size()},
                       {"flights", calibration.flights},
                       {"hours", calibration.hours},
                       {"false_alarms", calibration.false_alarms},
                       {"provisional", calibration.provisional}});
  }
  print_line(fmt::format("Fleet {}: {}.", rules.fleet, message));
  print_line("The most telling (tacit rules list shows more):");
  for (const monitor::Rule& rule : rules.rules | std::views::take(kShownRules))
    print_line("  " + rule_line(rule));
}

int mine_logs(const Arguments& arguments) {
  const Settings settings = arguments.settings();
  Intake intake(settings);
  const LogBatch batch = read_log_batch(arguments.texts("LOG"), arguments, settings,
                                        [&](LogFlight&& flight) { intake.take(flight); });
  intake.tell_of_short_logs();
  if (!intake.store) throw std::invalid_argument("there is no flight to learn from, and nothing was stored");
  if (batch.unreadable > 0 && !arguments.has("--skip-unreadable")) {
    throw std::invalid_argument(fmt::format(
        "{} could not be read. The others are stored, and the rules are unchanged; to learn without, add "
        "--skip-unreadable",
        monitor::counted(batch.unreadable, "log")));
  }
  if (batch.profiles.size() > intake.fleets.size()) {
    tell(
        fmt::format("warning: these logs are of different kinds ({}), which share few signals; mine each "
                    "kind with a --fleet of its own",
                    fmt::join(batch.profiles, ", ")));
  }
  const bool as_json = arguments.has("--json");
  if (!as_json) {
    print_line(fmt::format(
        "Read {} ({}) from {}{}.", monitor::counted(std::ssize(intake.flights), "flight"),
        span_text(intake.seconds), monitor::counted(batch.logs, "log"),
        intake.scraps == 0 ? ""
                           : fmt::format(", and left out {} under {} s", intake.scraps, kShortestFlight)));
    std::fflush(stdout);
  }
  int exit_code = 0;
  for (const std::string& fleet : intake.fleets) {
    const RelearnOutcome outcome = learn_now(*intake.store, fleet, settings);
    if (outcome.kind == RelearnOutcome::Kind::Activated) {
      print_mined(*intake.store->rules(outcome.version), outcome.message, as_json);
    } else {
      tell(fmt::format("fleet {}: {}", fleet, outcome.message));
      exit_code = 2;
    }
  }
  return exit_code;
}

const Registration kMineCommand(
    {"mine", "Store logs as normal flights, learn from all stored flights, and activate the rules",
     log_batch_options("Logs of normal flights, or folders of them",
                       {database_option(),
                        fleet_option(),
                        json_option(),
                        {"--skip-unreadable", Option::Kind::Flag, "Learn even if some logs cannot be read"}}),
     mine_logs});

}  // namespace
}  // namespace tacit::daemon
