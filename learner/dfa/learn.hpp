// Problem 1 of Roy et al.: an automaton within a size bound that accepts the sample, and such that no
// other such automaton accepts strictly fewer words.
#pragma once

#include <string>
#include <vector>

#include "learner/control.hpp"
#include "logic/dfa.hpp"

namespace tacit::learner {

struct DfaSample {
  std::vector<std::string> alphabet;
  std::vector<logic::Letters> positives;
  std::vector<logic::Letters> negatives;
};

enum class DfaAlgorithm { Symbolic, SemiSymbolic, Counterexample };

struct DfaOptions {
  int max_states = 4;
  DfaAlgorithm algorithm = DfaAlgorithm::Symbolic;
};

struct DfaResult {
  logic::Dfa dfa;
  bool consistent = true;  ///< False if no automaton found rejects all negative words.
  bool complete = false;   ///< The whole bound was searched.
  int proved_size = 0;     ///< The largest bound at which the answer is proved minimal.
  long iterations = 0;
};

DfaResult learn_dfa(const DfaSample& sample, const DfaOptions& options, const Control& control = {});

}  // namespace tacit::learner
