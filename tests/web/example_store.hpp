#pragma once

#include <string>

#include "daemon/store/store.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::testing {

/// Over the simulator's signals: `roll-error` is `F !"abs(roll - roll_cmd) > 20"`, and `phases` an automaton.
monitor::RuleSet example_rules();

/// Activates `example_rules`, and stores a flight with a stuck aileron and its alerts. Returns the first.
monitor::Alert fill_example_store(daemon::Store& store, const std::string& vehicle = "sim-1");

}  // namespace tacit::testing
