// Implication between formulas, over the letters that the alphabet allows.
// Everything here throws std::length_error past the limits of logic/budget.hpp.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "logic/alphabet.hpp"
#include "logic/formula.hpp"
#include "logic/word.hpp"

namespace tacit::logic {

/// The word lengths that a comparison ranges over, ascending; empty for all lengths.
using Lengths = std::vector<int>;

/// A shortest word that satisfies `formula`, if any does. `max_steps` lowers the limit on work.
std::optional<Word> find_model(const Formula& formula, const Alphabet& alphabet, const Lengths& lengths = {},
                               long max_steps = std::numeric_limits<long>::max());

/// A shortest word that satisfies `stronger` but not `weaker`; none if the implication holds.
std::optional<Word> find_counterexample(const Formula& stronger, const Formula& weaker,
                                        const Alphabet& alphabet, const Lengths& lengths = {});

bool implies(const Formula& stronger, const Formula& weaker, const Alphabet& alphabet,
             const Lengths& lengths = {});

/// The share of all words of one length that satisfy `formula`, averaged over `lengths` (not empty).
double accepted_share(const Formula& formula, const Alphabet& alphabet, const Lengths& lengths);

/// The same in a type whose range tells apart the shares of words thousands of letters long.
long double precise_share(const Formula& formula, const Alphabet& alphabet, const Lengths& lengths);

}  // namespace tacit::logic
