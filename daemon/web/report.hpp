#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "daemon/store/store.hpp"

namespace tacit::daemon {

/// Writes the page as one self-contained, read-only HTML file: the fleet's active rules, and its flights
/// and alerts with their plots. Throws std::runtime_error if the file cannot be written.
/// `shortfalls` say, by flight, why not all rules could be checked.
void write_report(const Store& store, const std::string& fleet, const std::filesystem::path& path,
                  const std::map<std::int64_t, std::string>& shortfalls = {});

}  // namespace tacit::daemon
