// labels.csv: what is known of each log in a folder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <map>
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

  /// On the clock of a log that begins at `start`. An onset before that can only be meant from then.
  double onset_in(double start) const { return !onset ? start : *onset < start ? *onset + start : *onset; }
};

/// Reads the columns `flight`, `group`, `fault` and `onset`, of which only the first must be there.
/// Throws std::runtime_error with the file, the line and the cause.
std::vector<Label> read_labels(const std::filesystem::path& path);
/// The same from a stream; `path` names it in errors.
std::vector<Label> read_labels(std::istream& input, const std::filesystem::path& path);

/// The labels in `file` by their logs, which lie below `folder`. Throws std::invalid_argument for a label
/// that fits several logs or, with `all_fit`, none.
std::map<std::string, Label> labels_by_log(const std::filesystem::path& file,
                                           const std::filesystem::path& folder,
                                           const std::vector<std::string>& logs, bool all_fit);

}  // namespace tacit::daemon
