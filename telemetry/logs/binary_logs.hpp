// The binary formats. Each `is_` function is given the first bytes of a file.
#pragma once

#include <optional>
#include <string_view>

#include "telemetry/logs/log_context.hpp"

namespace tacit::telemetry {

bool is_ulog(std::string_view head);
void read_ulog(ByteSource& source, LogContext& log);

bool is_dataflash(std::string_view head);
void read_dataflash(ByteSource& source, LogContext& log);

/// How many bytes of time stamp stand before each MAVLink frame: 8 in a `.tlog`, 0 in a capture of the link.
/// None if `head` holds no MAVLink.
std::optional<std::size_t> mavlink_stamp_size(std::string_view head, const LogOptions& options);
void read_mavlink_log(ByteSource& source, std::size_t stamp_size, LogContext& log);

/// An autopilot's log begins on the ground unless it soon says otherwise. Without this, the moments before
/// its first word on arming would count as a flight.
class GroundedStart {
 public:
  explicit GroundedStart(const Profile& profile) : settled_(profile.flying.empty()) {}

  void apply(Sample& sample) {
    if (settled_) return;
    start_ = start_.value_or(sample.time);
    const bool silent_too_long = std::abs(sample.time - *start_) > kPatienceSeconds;
    settled_ = sample.flying.has_value() || silent_too_long;
    if (!sample.flying) sample.flying = silent_too_long;
  }

 private:
  static constexpr double kPatienceSeconds = 3;

  bool settled_;
  std::optional<double> start_;
};

}  // namespace tacit::telemetry
