// Tells a sample that one vehicle has sent before from a new one, by its time and content.
//
// Samples that the store may not have yet, and the last few, are remembered here. The store is asked about
// older ones, but only where a run of repeats can begin or go on: after a reconnection, a jump in time or
// another repeat. A steady stream never reads the disk, even on a clock that restarts with every flight. Nor
// is it compared with the flights before: a heartbeat may well read the same at the same time after each
// boot.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <unordered_map>
#include <unordered_set>

#include "daemon/store/live_store.hpp"

namespace tacit::daemon {

class RepeatFilter {
 public:
  /// `highest` is the latest time among the vehicle's stored samples.
  RepeatFilter(const Store& store, double highest) : store_(store), highest_(highest), forgotten_(highest) {}

  /// True for a new sample, which is then taken to be stored with batch number `batch`.
  bool admit(const telemetry::Sample& sample, std::uint64_t batch);
  /// The next sample may be any old one.
  void expect_repeats() { steady_ = false; }
  /// The store has every batch up to that number, or never will.
  void settle(std::uint64_t batch);

 private:
  struct Entry {
    std::uint64_t digest;
    std::uint64_t batch;
    double time;
    int boot;
  };

  bool is_remembered(std::uint64_t sample_digest, bool from_any_boot);
  bool is_stored(const telemetry::Sample& sample, std::uint64_t sample_digest);

  const Store& store_;
  std::deque<Entry> entries_;
  /// The boot of each of the first `indexed_` entries. It is filled on demand, and a rising clock makes none.
  std::unordered_map<std::uint64_t, int> index_;
  std::size_t indexed_ = 0;
  std::unordered_set<std::uint64_t> nearby_;  ///< The stored chunk of the latest repeat.
  double highest_;
  double forgotten_;  ///< Since the clock last went back, later samples are all remembered.
  double last_ = 0;
  int boot_ = 0;  ///< Counts the new samples with which the clock has gone back.
  bool steady_ = false;
};

}  // namespace tacit::daemon
