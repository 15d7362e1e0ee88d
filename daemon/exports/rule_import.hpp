#pragma once

#include <cstdint>
#include <filesystem>

#include "daemon/store/store.hpp"
#include "monitor/rule_set.hpp"

namespace tacit::daemon::exports {

/// Reads an exported rule set, from standard input if the path is `-`. Throws with the file and the cause.
monitor::RuleSet read_rule_file(const std::filesystem::path& path);

/// Activates `rules` as its fleet's next version, and returns that version.
std::int64_t import_rules(Store& store, monitor::RuleSet rules, const std::filesystem::path& from);

}  // namespace tacit::daemon::exports
