#pragma once

#include <filesystem>
#include <string>

#include "daemon/store/store.hpp"

namespace tacit::daemon {

/// Writes the page as one self-contained, read-only HTML file: the fleet's active rules, and its flights
/// and alerts with their plots. Throws std::runtime_error if the file cannot be written.
void write_report(const Store& store, const std::string& fleet, const std::filesystem::path& path);

}  // namespace tacit::daemon
