// How a caller stops and watches a learner.
#pragma once

#include <chrono>
#include <functional>
#include <stop_token>
#include <string>

namespace tacit::learner {

struct Progress {
  int size = 0;  ///< The size being searched.
  long iterations = 0;
  std::string best;  ///< The best answer so far, for people.
};

/// A learner that is stopped returns its best answer so far within a few milliseconds.
struct Control {
  std::stop_token stop;
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
  std::function<void(const Progress&)> on_progress;

  bool stopped() const { return stop.stop_requested() || std::chrono::steady_clock::now() >= deadline; }
};

}  // namespace tacit::learner
