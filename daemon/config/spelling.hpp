#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tacit::daemon {

/// The candidate that the fewest edits turn `name` into; empty if there are none.
std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace tacit::daemon
