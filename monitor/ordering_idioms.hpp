// The usual shapes of a rule about the order of phases, as a pilot would say them.
#pragma once

#include <optional>
#include <string>

#include "monitor/rule_set.hpp"

namespace tacit::monitor {

/// A mode's name as it is; a behaviour's, which is a phrase, in quotes.
std::string phase_text(const Phases& phases, int phase);

/// None if the formula has no such shape.
std::optional<std::string> ordering_idiom(const logic::Formula& formula, const Phases& phases);

}  // namespace tacit::monitor
