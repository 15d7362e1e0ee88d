#include "monitor/calibration_text.hpp"

#include <cmath>

#include <fmt/format.h>

namespace tacit::monitor {

std::string counted(long count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string calibration_text(const Calibration& calibration) {
  const std::string budget = fmt::format("{:.3g}%", 100 * calibration.budget);
  if (calibration.provisional) {
    return fmt::format(
        "they are provisional, since it takes {:.0f} flights to test a false-alarm budget of {}",
        std::ceil(1 / calibration.budget - 1e-9), budget);
  }
  return fmt::format("{} of those flights alerted when left out, against a false-alarm budget of {}",
                     calibration.false_alarms, budget);
}

}  // namespace tacit::monitor
