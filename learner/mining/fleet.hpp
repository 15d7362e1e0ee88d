// What the miner knows of a fleet once its signals have been read: all that a family proposes rules from.
#pragma once

#include <vector>

#include "learner/mining/signals/echoes.hpp"
#include "learner/mining/signals/kinds.hpp"
#include "learner/mining/signals/motors.hpp"
#include "learner/mining/signals/power.hpp"
#include "learner/mining/signals/relations.hpp"
#include "learner/mining/training_set.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::mining {

struct Fleet {
  const TrainingSet& training;
  const MiningSettings& settings;
  /// The set being made. Families add features and conditions to its vocabulary, but no rules.
  monitor::RuleSet& rules;
  std::vector<int> conditions;  ///< Flags, modes, and the thresholds that the configuration states.
  std::vector<Relation> relations;
  std::vector<Symbol> symbols;
  std::vector<Kind> kinds;
  std::vector<Echo> echoes;
  std::vector<MotorGroup> motors;
  std::optional<Power> power;

  telemetry::Vocabulary& vocabulary() const { return rules.vocabulary; }
  int ticks(double seconds) const { return ticks_in(seconds, rules.vocabulary); }
  /// For a mean or a change, which may be longer than a window.
  int span(double seconds) const;
  /// The feature while the vehicle is under power; as it is if no signal tells.
  int under_power(int feature) const;
};

/// Finds the conditions, relations, symbols and kinds, and the behaviours and phases unless `rules` has them
/// already.
Fleet read_signals(TrainingSet& training, const MiningSettings& settings, monitor::RuleSet& rules);

}  // namespace tacit::mining
