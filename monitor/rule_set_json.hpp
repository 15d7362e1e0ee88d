// The rule set as stored, published and exported.
#pragma once

#include <string>
#include <string_view>

#include <boost/json/fwd.hpp>

#include "monitor/rule_set.hpp"

namespace tacit::monitor {

std::string to_json(const RuleSet& rules);

/// Checks every index, size and limit, so the text may come from anywhere.
/// Throws std::invalid_argument with the place and the cause.
RuleSet parse_rule_set(std::string_view json);

/// One rule for listings: `id`, `formula`, `learned`, `text`, `kind`, `signals`, the evidence and the flags.
boost::json::object describe(const RuleSet& rules, const Rule& rule);

}  // namespace tacit::monitor
