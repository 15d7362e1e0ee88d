#pragma once

#include <span>
#include <vector>

#include "monitor/rule_set.hpp"

namespace tacit::monitor {

/// The behaviour whose centroid is nearest to the tick's features; -1 if one of them is unknown.
int nearest_behaviour(const Behaviours& behaviours, const std::vector<double>& features);

/// A value over time, and for how many ticks it has lasted.
struct Run {
  int value = -1;
  int ticks = 0;

  void push(int next) {
    constexpr int kLongest = 1 << 30;
    ticks = next != value ? 1 : ticks + (ticks < kLongest ? 1 : 0);
    value = next;
  }
};

/// Spells a flight as phases: each counts once it has lasted `dwell` ticks, and repeats collapse.
class PhaseSpeller {
 public:
  /// The phase that begins at this tick, or -1. `signals` holds the tick's values.
  int push(const Phases& phases, int behaviour, std::span<const double> signals);
  /// The last phase that began, or -1.
  int current() const { return current_; }

 private:
  Run run_;
  int current_ = -1;
};

}  // namespace tacit::monitor
