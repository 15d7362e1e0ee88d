// The operator's changes to the active rules. Each stores and activates a new version and returns its
// number, or throws std::invalid_argument with the cause. A running daemon picks the change up.
#pragma once

#include <cstdint>
#include <string>

#include "daemon/store/store.hpp"

namespace tacit::daemon {

std::int64_t set_muted(Store& store, const std::string& fleet, const std::string& rule, bool muted);
std::int64_t set_pinned(Store& store, const std::string& fleet, const std::string& rule, bool pinned);
/// Makes a copy of `version` active; 0 stands for the version before the active one.
std::int64_t roll_back(Store& store, const std::string& fleet, std::int64_t version);

}  // namespace tacit::daemon
