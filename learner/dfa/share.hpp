// How tight an automaton is around a sample.
#pragma once

#include <vector>

#include "logic/dfa.hpp"

namespace tacit::learner {

/// The share of all words of one length that `dfa` accepts, averaged over the lengths among `words`.
double accepted_share(const logic::Dfa& dfa, const std::vector<logic::Letters>& words);

/// The sum over `words` of -log of the share that `dfa` accepts at that length. Larger is tighter.
double surprise(const logic::Dfa& dfa, const std::vector<logic::Letters>& words);

}  // namespace tacit::learner
