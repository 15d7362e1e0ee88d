// Keeps the pipeline on the store's active rules, whoever changed them, and watches for drift.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "daemon/mqtt/outbox.hpp"
#include "daemon/service/pipeline.hpp"

namespace tacit::daemon {

struct FleetState {
  std::int64_t version = 0;  ///< Of the rules in use; 0 for none.
  int rules = 0;             ///< Without the muted ones.
  bool provisional = false;
  int normal_flights = 0;  ///< Finished and fit to learn from. Counted only while there are no rules.
  std::int64_t vouched_flights = 0;
  std::vector<DriftRecord> drifts;
  std::string problem;  ///< Why the newest rule set is not the one in use.
};

/// For one thread.
class RuleKeeper {
 public:
  RuleKeeper(Store& store, Pipeline& pipeline, Outbox& outbox)
      : store_(store), pipeline_(pipeline), outbox_(outbox) {}

  void refresh(const Settings& settings);
  /// Activates a rule set that came from the broker, unless it is wrong or was the last to come.
  void receive(const std::string& fleet, const std::string& document);

  const std::map<std::string, FleetState>& fleets() const { return states_; }
  std::int64_t refused() const { return refused_; }

 private:
  struct InUse {
    FleetRules rules;
    std::set<std::string> held;
    std::int64_t unreadable = 0;  ///< The version that could not be loaded.
  };

  void refresh_fleet(const std::string& fleet, const Settings& settings);
  std::optional<monitor::RuleSet> load_newer(const std::string& fleet);
  void report_drift(const std::string& fleet, const std::vector<DriftRecord>& reports);

  Store& store_;
  Pipeline& pipeline_;
  Outbox& outbox_;
  std::map<std::string, FleetState> states_;
  std::map<std::string, InUse> in_use_;
  std::int64_t refused_ = 0;
  LogLimiter refusals_;
};

/// The default fleet and those that the settings name.
std::set<std::string> configured_fleets(const Settings& settings);

}  // namespace tacit::daemon
