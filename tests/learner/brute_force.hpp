// The learners' oracle: it tries every formula or automaton, and shares no code with any learner.
#pragma once

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "learner/dfa/learn.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::testing {

/// Every formula of at most `max_size` distinct subformulas, smallest first. Quick up to size 4.
const std::vector<logic::Formula>& all_formulas(int propositions, int max_size,
                                                const std::vector<logic::Op>& operators);

bool describes(const logic::Formula& formula, const learner::LtlSample& sample);

/// The formulas within the bound that accept every positive word and no negative one.
std::vector<logic::Formula> descriptions(const learner::LtlSample& sample,
                                         const learner::LtlOptions& options);

/// The smallest description of each minimal language; `true` if that is one.
std::vector<logic::Formula> minimal_formulas(const learner::LtlSample& sample,
                                             const learner::LtlOptions& options);

/// A description that accepts strictly fewer words than `formula`. With a horizon, it must reject one that
/// short.
std::optional<logic::Formula> find_tighter(const logic::Formula& formula, const learner::LtlSample& sample,
                                           const learner::LtlOptions& options);

/// One to four traces of one to five positions, over two or three propositions that are at times in a
/// group. One sample in three has negative traces.
learner::LtlSample random_ltl_sample(std::mt19937& random);

bool describes(const logic::Dfa& dfa, const learner::DfaSample& sample);

/// Every automaton of `states` states that agrees with the sample; the smaller ones are among them.
std::vector<logic::Dfa> descriptions(const learner::DfaSample& sample, int states);

/// One to six words of up to six letters, out of two. One sample in three has negative words.
learner::DfaSample random_dfa_sample(std::mt19937& random);

}  // namespace tacit::testing
