#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <utility>

#include <fmt/format.h>

namespace tacit::daemon {

/// Lets one kind of log line through once in ten seconds, however often its cause occurs.
class LogLimiter {
 public:
  bool due() {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_) {
      ++skipped_;
      return false;
    }
    next_ = now + std::chrono::seconds(10);
    return true;
  }

  /// The end of a line that is due.
  std::string others() {
    const std::int64_t skipped = std::exchange(skipped_, 0);
    return skipped == 0 ? "" : fmt::format(" (and {} more since the last report)", skipped);
  }

 private:
  std::chrono::steady_clock::time_point next_;
  std::int64_t skipped_ = 0;
};

}  // namespace tacit::daemon
