// labels.csv: what is known of each log in a folder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace tacit::daemon {

struct Label {
  std::string flight;  ///< The log's name, with or without its folder and extension.
  std::string group;   ///< Logs of one group are never on both sides of a split.
  std::string fault;   ///< Empty for a normal flight.
  std::optional<double> onset;
  std::uint64_t line = 0;
};

/// Reads the columns `flight`, `group`, `fault` and `onset`, of which only the first must be there.
/// Throws std::runtime_error with the file, the line and the cause.
std::vector<Label> read_labels(const std::filesystem::path& path);
/// The same from a stream; `path` names it in errors.
std::vector<Label> read_labels(std::istream& input, const std::filesystem::path& path);

}  // namespace tacit::daemon
