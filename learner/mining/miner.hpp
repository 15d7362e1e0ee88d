// From normal flights to a rule set. The same flights and settings give the same rules.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "learner/mining/training_set.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::mining {

struct Mined {
  monitor::RuleSet rules;
  std::set<std::int64_t> held_out_alarms;  ///< Flights that alert when the rules are fitted without them.
  std::set<std::int64_t> freaks;           ///< Flights that stand so far apart that some rule ignores them.
  std::set<std::string> unknown_names;     ///< In the settings, and in no flight.
};

/// `previous`, if given, hands on the operator's mutes, pins and own rules. None if `control` stopped the
/// work. The set has no rules if the flights have no usable signal.
std::optional<Mined> mine(const std::vector<TrainingFlight>& flights, const MiningSettings& settings,
                          const monitor::RuleSet* previous = nullptr, const learner::Control& control = {});

/// Differs whenever the settings could give other rules.
std::string fingerprint(const MiningSettings& settings);

}  // namespace tacit::mining
