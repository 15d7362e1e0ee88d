// The forms in which a rule set leaves Tacit. All but JSON leave muted rules out.
#pragma once

#include <string>
#include <string_view>

#include "monitor/rule_set.hpp"

namespace tacit::daemon::exports {

struct RuleFormat {
  std::string_view name;
  std::string_view extension;
  std::string (*write)(const monitor::RuleSet&);
};

/// `json`, `spot`, `dot` or `c`. Throws std::invalid_argument for any other name.
const RuleFormat& rule_format(std::string_view name);

/// `formula` in Spot's syntax for LTLf, in which `X` is the weak next and `X[!]` the strong one.
std::string spot_formula(const logic::Formula& formula, const logic::Alphabet& alphabet);
/// An enforced formula a line, after a comment with the rule's id and the trace it is judged on.
std::string to_spot(const monitor::RuleSet& rules);

/// One Graphviz graph, with each rule's minimal automaton in a box.
std::string to_dot(const monitor::RuleSet& rules);

/// One C99 file that computes the features, behaviours and verdicts as the monitor does.
std::string to_c(const monitor::RuleSet& rules);

}  // namespace tacit::daemon::exports
