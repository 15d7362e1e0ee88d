#pragma once

#include <fmt/format.h>

#include "daemon/cli/listings.hpp"
#include "daemon/operations/relearn.hpp"
#include "learner/mining/miner.hpp"

namespace tacit::daemon {

/// After a change to the training flights. A command that was not given the settings of the active rules
/// must not replace them with rules of its own.
inline void relearn_as_before(Store& store, const std::string& fleet, const Settings& settings) {
  const std::optional<monitor::RuleSet> active = store.active_rules(fleet);
  if (active && active->calibration.settings != mining::fingerprint(settings.learning.mining))
    return print_line(
        fmt::format("Fleet {} was learned with other settings; run tacit relearn with them.", fleet));
  const RelearnOutcome outcome = relearn(store, fleet, settings);
  print_line(fmt::format("Fleet {}: {}.", fleet, outcome.message));
  if (outcome.kind == RelearnOutcome::Kind::Activated)
    print_line("tacit rules diff shows what that changed.");
}

}  // namespace tacit::daemon
