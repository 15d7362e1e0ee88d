// The store as the page reads it. Browsers ask for the same things every second, so what is costly to
// load is kept.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "daemon/store/store.hpp"
#include "monitor/rule_diff.hpp"

namespace tacit::daemon::web {

class Archive {
 public:
  explicit Archive(const Store& store) : store_(store) {}

  const Store& store() const { return store_; }

  /// These two throw a Refusal if there is no such thing.
  FlightRecord flight(std::int64_t id) const;
  AlertRecord alert(const std::string& id) const;

  /// Null if there is no such version.
  std::shared_ptr<const monitor::RuleSet> rules(std::int64_t version);
  std::shared_ptr<const monitor::RuleSet> active_rules(const std::string& fleet);
  /// What `version` changed against `previous`, which is 0 for none.
  const std::vector<monitor::RuleChange>& changes(std::int64_t previous, std::int64_t version);
  /// Valid until the next call.
  const telemetry::Recording& samples(const FlightRecord& flight);

 private:
  struct KeptRules {
    std::shared_ptr<const monitor::RuleSet> rules;
    std::int64_t last_use = 0;
  };

  const Store& store_;
  std::map<std::int64_t, KeptRules> rules_;
  std::int64_t uses_ = 0;
  std::map<std::pair<std::int64_t, std::int64_t>, std::vector<monitor::RuleChange>> changes_;
  FlightRecord loaded_;
  telemetry::Recording samples_;
};

}  // namespace tacit::daemon::web
