#pragma once

#include <limits>
#include <string>

#include "daemon/cli/command.hpp"
#include "daemon/operations/rule_edits.hpp"

namespace tacit::daemon {

/// The fleet that `--fleet` names; else the database's only fleet; else the default one.
inline std::string chosen_fleet(const Arguments& arguments, const Settings& settings, const Store& store) {
  const std::vector<std::string> fleets = store.fleets();
  return fleets.size() == 1 && !arguments.has("--fleet") ? fleets.front() : settings.default_fleet;
}

/// A command's database, with the fleet that it is about.
struct FleetStore {
  FleetStore(const Arguments& arguments, Store::Access access)
      : settings(arguments.settings()),
        store(settings.service.database, access),
        fleet(chosen_fleet(arguments, settings, store)) {}

  /// The version that the option `name` gives, or the active one.
  monitor::RuleSet rules(const Arguments& arguments, const std::string& name = "--version") const {
    if (!arguments.has(name)) return required_rules(store, fleet);
    const long version = arguments.integer(name, 0, 1, std::numeric_limits<long>::max());
    if (auto stored = store.rules(version)) return std::move(*stored);
    throw std::invalid_argument("there is no rule set " + std::to_string(version));
  }

  Settings settings;
  Store store;
  std::string fleet;
};

}  // namespace tacit::daemon
