#include <map>
#include <ranges>
#include <set>

#include <fmt/format.h>
#include <boost/json.hpp>

#include "daemon/cli/listings.hpp"
#include "daemon/cli/log_batch.hpp"
#include "daemon/operations/labels.hpp"
#include "daemon/operations/relearn.hpp"
#include "daemon/operations/training_flights.hpp"
#include "monitor/calibration_text.hpp"

namespace tacit::daemon {
namespace {

/// Cuts the faults that a `labels.csv` beside the logs tells of out of their flights.
class FaultFilter {
 public:
  explicit FaultFilter(const LogList& list) {
    for (const std::filesystem::path& file : list.label_files) {
      std::vector<std::string> below = list.logs;
      std::erase_if(below, [&](const std::string& log) {
        return !log.starts_with((file.parent_path() / "").string());
      });
      try {
        labels_.merge(labels_by_log(file, file.parent_path(), below, false));
      } catch (const std::exception& error) {
        tell(fmt::format("warning: the labels are not used, so every log is taken as normal: {}",
                         error.what()));
      }
    }
    std::erase_if(labels_, [](const auto& entry) { return entry.second.fault.empty(); });
    if (!labels_.empty())
      tell(fmt::format("labels.csv gives a fault for {}; only what precedes its onset is taken",
                       monitor::counted(std::ssize(labels_), "log")));
  }

  /// Returns whether anything is left.
  bool cut(LogFlight& flight) {
    const auto label = labels_.find(flight.source);
    if (label == labels_.end()) return true;
    const double start = starts_.try_emplace(flight.source, flight.samples.start()).first->second;
    const double onset = label->second.onset_in(start);
    if (flight.samples.end() >= onset) flight = {flight.source, flight.samples.before(onset)};
    return !flight.samples.empty();
  }

 private:
  std::map<std::string, Label> labels_;
  std::map<std::string, double> starts_;
};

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
    const FlightRecord stored = *store->flight(id);
    if (stored.alerts > 0 && !stored.excluded) store->mark_normal(id);
    if (stored.excluded)
      tell(fmt::format("{} stays excluded; see tacit flights include {}", flight.source, id));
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

void print_mined(const Store& store, const RelearnOutcome& outcome, bool as_json) {
  const monitor::RuleSet rules = *store.rules(outcome.version);
  constexpr int kShownRules = 10;
  const monitor::Calibration& calibration = rules.calibration;
  if (as_json) {
    return print_json({{"fleet", rules.fleet},
                       {"version", rules.version},
                       {"rules", rules.rules.size()},
                       {"flights", calibration.flights},
                       {"hours", calibration.hours},
                       {"false_alarms", calibration.false_alarms},
                       {"unusual_flights", boost::json::value_from(outcome.unusual)},
                       {"message", outcome.message},
                       {"provisional", calibration.provisional}});
  }
  print_line(fmt::format("Fleet {}: {}.", rules.fleet, outcome.message));
  if (!outcome.unusual.empty())
    print_line(
        "These flights stand apart. If one was not normal, run tacit flights exclude with its number:");
  for (const std::int64_t id : outcome.unusual)
    print_line(fmt::format("  {}  {}", id, store.flight(id)->source));
  print_line("The most telling (tacit rules list shows more):");
  for (const monitor::Rule& rule : rules.rules | std::views::take(kShownRules))
    print_line("  " + rule_line(rule));
}

int mine_logs(const Arguments& arguments) {
  const Settings settings = arguments.settings();
  Intake intake(settings);
  const LogList list = list_logs(arguments.texts("LOG"), arguments, settings);
  FaultFilter faults(list);
  const LogBatch batch = read_log_batch(list.logs, arguments, settings, [&](LogFlight&& flight) {
    if (faults.cut(flight)) intake.take(flight);
  });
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
      print_mined(*intake.store, outcome, as_json);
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
