// The last 64 letters of a flight, as one machine word per condition.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "telemetry/symbols/feature.hpp"

namespace tacit::telemetry {

/// The newest tick is the lowest bit.
struct History {
  std::uint64_t truth = 0;
  std::uint64_t known = 0;

  void push(const Condition& condition, const std::vector<double>& features) {
    const double value = features[condition.feature];
    truth = truth << 1 | std::uint64_t{condition.holds(value, (truth & 1) != 0)};
    known = known << 1 | std::uint64_t{!std::isnan(value)};
  }
};

/// The bits of the newest `ticks` ticks, 1 to 64.
constexpr std::uint64_t window_mask(int ticks) { return ~std::uint64_t{0} >> (64 - ticks); }

}  // namespace tacit::telemetry
