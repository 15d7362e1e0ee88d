#pragma once

#include "logic/formula.hpp"
#include "logic/word.hpp"

namespace tacit::logic {

/// Whether `formula` holds at the first position of `word`, which is not empty.
bool satisfies(const Word& word, const Formula& formula);

}  // namespace tacit::logic
