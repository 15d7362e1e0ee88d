// Rules and their breaches in a pilot's words.
#pragma once

#include <string>
#include <vector>

#include "monitor/rule_set.hpp"

namespace tacit::monitor {

/// What a window or ordering rule demands: "roll is never more than 25 away from roll_cmd for 2 s".
std::string rule_sentence(const RuleSet& rules, const Rule& rule);

/// What broke a window rule at a tick with these features and signals, and what normal flights did.
std::string breach_sentence(const RuleSet& rules, const Rule& rule, const std::vector<double>& features,
                            const std::vector<double>& signals);

/// `!(p & X !p)`, for a window of two ticks: broken when the condition stops holding.
logic::Formula never_ends(logic::Proposition proposition);

/// How long a breach of the rule has been going on when it can first be reported.
double breach_seconds(const RuleSet& rules, const Rule& rule);

}  // namespace tacit::monitor
