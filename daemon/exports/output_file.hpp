#pragma once

#include <filesystem>
#include <string_view>

namespace tacit::daemon::exports {

/// Writes `content` to `path`, or to standard output if the path is empty or `-`. Throws std::runtime_error
/// if it cannot, or if the path holds a SQLite database.
void write_output(const std::filesystem::path& path, std::string_view content);

}  // namespace tacit::daemon::exports
