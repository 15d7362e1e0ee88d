#include "monitor/behaviour_tracker.hpp"

#include <limits>

namespace tacit::monitor {

int nearest_behaviour(const Behaviours& behaviours, const std::vector<double>& features) {
  int nearest = -1;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t behaviour = 0; behaviour < behaviours.centroids.size(); ++behaviour) {
    double distance = 0;
    for (std::size_t i = 0; i < behaviours.features.size(); ++i) {
      const double gap =
          (features[behaviours.features[i]] - behaviours.centroids[behaviour][i]) / behaviours.scales[i];
      distance += gap * gap;
    }
    if (distance < least) {
      least = distance;
      nearest = static_cast<int>(behaviour);
    }
  }
  return nearest;
}

int PhaseSpeller::push(const Phases& phases, int behaviour, std::span<const double> signals) {
  const double phase = phases.signal < 0 ? behaviour : signals[phases.signal];
  run_.push(phase >= 0 && phase < static_cast<double>(phases.names.size()) ? static_cast<int>(phase) : -1);
  if (run_.value < 0 || run_.value == current_ || run_.ticks < phases.dwell) return -1;
  return current_ = run_.value;
}

}  // namespace tacit::monitor
