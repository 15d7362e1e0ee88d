// From a formula to its minimal automaton.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "logic/alphabet.hpp"
#include "logic/dfa.hpp"
#include "logic/formula.hpp"

namespace tacit::logic {

struct FormulaAutomaton {
  Dfa dfa;                                ///< Rejects the empty word.
  std::vector<Proposition> propositions;  ///< Those that the formula mentions.
  std::vector<std::uint64_t> letters;     ///< Each letter's valuation; bit i is `propositions[i]`.
};

/// Throws std::length_error as soon as the construction passes `max_states` or a limit of logic/budget.hpp.
FormulaAutomaton translate(const Formula& formula, const Alphabet& alphabet, int max_states = 100'000);

/// Each letter as a conjunction, such as `x0 & !x1`.
std::vector<std::string> letter_names(const FormulaAutomaton& automaton, const Alphabet& alphabet);

/// By source, then target. Each label is a short formula that just the transition's letters satisfy.
std::vector<Transition> guarded_transitions(const FormulaAutomaton& automaton, const Alphabet& alphabet);

}  // namespace tacit::logic
