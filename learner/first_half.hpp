#pragma once

#include <algorithm>

#include "learner/control.hpp"

namespace tacit::learner {

/// For a first guess, which must leave half of the remaining time to the proof. It reports no progress.
inline Control first_half(const Control& control) {
  const auto now = std::chrono::steady_clock::now();
  return {control.stop, now + (std::max(control.deadline, now) - now) / 2, {}};
}

}  // namespace tacit::learner
