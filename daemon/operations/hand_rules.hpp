// Rules that the operator writes. They are monitored like learned ones, and outlast relearning.
#pragma once

#include <string>
#include <vector>

#include "monitor/rule_set.hpp"

namespace tacit::daemon {

struct HandRule {
  enum class Scope {
    Window,       ///< The formula holds on every stretch of `seconds`.
    Never,        ///< The formula is a situation that never lasts for `seconds`.
    WholeFlight,  ///< The formula, over phase names, holds on the flight.
  };

  std::string formula;  ///< LTLf, whose propositions may be comparisons such as `roll > 25`.
  Scope scope = Scope::Window;
  double seconds = 0;
  monitor::Severity severity = monitor::Severity::Warning;
  std::string text;  ///< Empty for a sentence made from the formula.
};

/// Puts the rule first in `rules`. `spare_signals` are those that flights have and no rule reads yet.
/// Throws std::invalid_argument with the cause.
const monitor::Rule& add_hand_rule(monitor::RuleSet& rules, const HandRule& written,
                                   const std::vector<telemetry::Signal>& spare_signals = {});

}  // namespace tacit::daemon
