#pragma once

#include <string>
#include <vector>

#include "monitor/rule_set.hpp"

namespace tacit::monitor {

struct RuleChange {
  std::string id;
  std::string change;  ///< `added`, `removed`, `changed`, `muted`, `unmuted`, `pinned` or `unpinned`.
  std::string before;  ///< The rule's sentence; empty if it was added.
  std::string after;   ///< Empty if it was removed.
};

std::vector<RuleChange> diff(const RuleSet& before, const RuleSet& after);

}  // namespace tacit::monitor
