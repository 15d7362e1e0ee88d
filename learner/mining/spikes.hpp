// Finds what ticks miss. A touchdown lasts a hundredth of a second, so a tick falls on it only by luck, and
// rules that were learned without that luck would alarm at the first normal flight that has it.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "telemetry/symbols/feature.hpp"

namespace tacit::mining {

class SpikeFinder {
 public:
  explicit SpikeFinder(const telemetry::Vocabulary& vocabulary);

  void sample(int signal, double value) {
    Track& track = tracks_[signal];
    track.low = value < track.low ? value : track.low;
    track.high = value > track.high ? value : track.high;
  }
  void tick(std::span<const double> values);

  /// Puts each signal's largest spike up, and its largest down, on the tick that followed it, if the spike is
  /// larger than any step between ticks. `values` are all the ticks' in turn.
  void show_in(std::vector<double>& values) const;

 private:
  static constexpr double kEndless = std::numeric_limits<double>::infinity();

  struct Spike {
    double size = 0;  ///< Beyond the ticks on both sides.
    double value = 0;
    std::size_t tick = 0;
  };

  struct Track {
    bool plain = false;     ///< It is no mode, and does not wrap.
    double low = kEndless;  ///< Since the last tick, as is `high`.
    double high = -kEndless;
    double before = std::numeric_limits<double>::quiet_NaN();
    double largest_step = 0;
    Spike up;
    Spike down;
  };

  std::vector<Track> tracks_;
  std::size_t ticks_ = 0;
};

}  // namespace tacit::mining
