// The active rules once more, as rows: what the `active_…` views show to other programs.
#pragma once

#include "daemon/store/database.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::daemon {

/// Replaces the rows of the set's fleet.
void index_rules(Database& database, const monitor::RuleSet& rules);

}  // namespace tacit::daemon
