// Reads a log of any supported format, recognised by its content.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "telemetry/sample.hpp"

namespace tacit::telemetry {

struct LogOptions {
  /// Deliver every field as the file has it, rather than what the autopilot's profile selects.
  bool raw = false;
  /// The column or key that holds the time; found if empty.
  std::string time_column;
};

struct LogReport {
  std::string format;
  std::string profile;
  std::size_t samples = 0;
  /// Each names the place and the cause: a cut, a damaged stretch.
  std::vector<std::string> warnings;
};

/// Streams the samples to `sink`. The vehicle is the file's stem unless the log names one.
/// Throws std::runtime_error, naming the file, the place and the cause, if the file cannot be read.
LogReport read_log(const std::filesystem::path& path, const LogOptions& options, const SampleSink& sink);

/// `paths` as given, each folder replaced by the logs below it in sorted order.
std::vector<std::filesystem::path> find_logs(const std::vector<std::string>& paths);

}  // namespace tacit::telemetry
