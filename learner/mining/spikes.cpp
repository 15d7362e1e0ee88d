#include "learner/mining/spikes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tacit::mining {

SpikeFinder::SpikeFinder(const telemetry::Vocabulary& vocabulary) {
  for (const telemetry::Signal& signal : vocabulary.signals)
    tracks_.push_back({.plain = signal.modes.empty() && signal.wrap == 0});
}

void SpikeFinder::tick(std::span<const double> values) {
  for (std::size_t signal = 0; signal < tracks_.size(); ++signal) {
    Track& track = tracks_[signal];
    const double now = values[signal];
    const double before = std::exchange(track.before, now);
    const double low = std::exchange(track.low, kEndless);
    const double high = std::exchange(track.high, -kEndless);
    if (std::isnan(now - before)) continue;
    track.largest_step = std::max(track.largest_step, std::abs(now - before));
    if (const double size = high - std::max(now, before); size > track.up.size)
      track.up = {size, high, ticks_};
    if (const double size = std::min(now, before) - low; size > track.down.size)
      track.down = {size, low, ticks_};
  }
  ++ticks_;
}

void SpikeFinder::show_in(std::vector<double>& values) const {
  for (std::size_t signal = 0; signal < tracks_.size(); ++signal) {
    const Track& track = tracks_[signal];
    // A flag's blip is an event, and no part of how it usually reads.
    if (!track.plain || track.largest_step == 0) continue;
    const bool shared = track.up.tick == track.down.tick;
    for (const Spike* spike : {&track.up, &track.down}) {
      // A bounce goes both ways between two ticks, and the other of them takes its second half.
      const std::size_t tick = shared && spike == &track.down ? spike->tick - 1 : spike->tick;
      if (spike->size > track.largest_step) values[tick * tracks_.size() + signal] = spike->value;
    }
  }
}

}  // namespace tacit::mining
