#pragma once

namespace tacit::mining {

struct MiningSettings {
  /// The share of normal flights that may raise an alert.
  double false_alarm_budget = 0.03;
  /// The daemon waits for this many finished flights before it learns.
  int min_flights = 3;
};

}  // namespace tacit::mining
