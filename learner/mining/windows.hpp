// The windows of the training flights as words: the samples from which window rules are learned.
#pragma once

#include <cstdint>
#include <vector>

#include "learner/ltl/problem.hpp"
#include "learner/mining/training_set.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::mining {

/// The truth of each proposition over some ticks, the newest lowest.
using Window = std::vector<std::uint64_t>;

/// The conditions as propositions 0, 1, …, with the ladders and exclusions among them.
logic::Alphabet alphabet_of(const telemetry::Vocabulary& vocabulary, const std::vector<int>& conditions);

logic::Word to_word(const Window& window, int length);

/// Every distinct window of the flight over which all conditions are known and the behaviour (or -1) holds.
std::vector<Window> windows_of(const TickedFlight& flight, const monitor::RuleSet& rules,
                               const std::vector<int>& conditions, int length, int behaviour);

/// All minimal formulas for the derivation's bound and operators, with the conditions as their propositions.
std::vector<logic::Formula> minimal_formulas(const TrainingSet& training, const MiningSettings& settings,
                                             const telemetry::Vocabulary& vocabulary,
                                             const monitor::Derivation& derivation,
                                             const std::vector<Window>& windows);

/// Implication between formulas over the conditions, on windows of one length.
bool implies_on(const logic::Formula& stronger, const logic::Formula& weaker,
                const telemetry::Vocabulary& vocabulary, int length);

/// `G !body` on one tick, `F !body` on more: the body never holds for a whole window.
logic::Formula never_throughout(const logic::Formula& body, int length);

}  // namespace tacit::mining
