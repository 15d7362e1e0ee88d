// What waits for the database. It is bounded, so a store that takes nothing cannot exhaust the memory.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "daemon/store/live_store.hpp"

namespace tacit::daemon {

class Backlog {
 public:
  void set_limit(std::size_t bytes) { limit_ = bytes; }

  /// When full, samples are dropped and counted. Alerts and the ends of flights have a reserve beyond that.
  void add(Stretch stretch) {
    if (full()) {
      dropped_samples_ += std::exchange(stretch.chunk, {}).samples;
      const bool eventful = !stretch.alerts.empty() || (stretch.flight && stretch.flight->ended);
      if (!eventful || bytes_ > limit_ + kReserve) {
        dropped_alerts_ += std::ssize(stretch.alerts);
        return;
      }
    }
    bytes_ += sizeof stretch + stretch.chunk.bytes.capacity() + stretch.alerts.size() * kAlertBytes;
    stretches_.push_back(std::move(stretch));
  }

  std::vector<Stretch> take() {
    bytes_ = 0;
    return std::exchange(stretches_, {});
  }

  bool full() const { return bytes_ > limit_; }
  std::size_t bytes() const { return bytes_; }
  std::int64_t dropped_samples() const { return dropped_samples_; }
  std::int64_t dropped_alerts() const { return dropped_alerts_; }

 private:
  static constexpr std::size_t kReserve = 16'000'000;
  static constexpr std::size_t kAlertBytes = 1000;

  std::vector<Stretch> stretches_;
  std::size_t limit_ = 0;
  std::size_t bytes_ = 0;
  std::int64_t dropped_samples_ = 0;
  std::int64_t dropped_alerts_ = 0;
};

}  // namespace tacit::daemon
