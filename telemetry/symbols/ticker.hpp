// Resamples one flight onto evenly spaced ticks of its own clock.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "telemetry/name_table.hpp"
#include "telemetry/sample.hpp"
#include "telemetry/symbols/feature.hpp"

namespace tacit::telemetry {

struct Tick {
  enum class Link : char {
    Heard,   ///< A sample fell on this tick.
    Held,    ///< None did, as happens with jitter; the values are the last ones.
    Silent,  ///< None has for some time; the values say nothing.
  };

  double time = 0;
  Link link = Link::Heard;
  std::span<const double> values;  ///< By signal; NaN where missing or stale.
};

using TickSink = std::function<void(const Tick&)>;

/// A tick is taken at the first sample that falls on it, so no alert waits for later data.
/// A field that is reported missing is no update: the value lasts until it is stale, and is never zero.
class Ticker {
 public:
  /// `vocabulary` outlives the ticker.
  explicit Ticker(const Vocabulary& vocabulary);

  void observe(const Sample& sample, const TickSink& sink);
  /// Delivers the ticks on which nothing arrived, up to `seconds` after the last sample.
  void wait(double seconds, const TickSink& sink);

  /// Each signal's last value, however old; NaN if it never had one.
  const std::vector<double>& latest() const { return latest_; }
  /// When each signal last had a value; minus infinity if it never had one.
  const std::vector<double>& updated() const { return updated_; }
  /// For each field of the last sample, its signal or -1. Further entries mean nothing.
  const std::vector<int>& signals_of_fields() const { return signal_at_; }
  /// The last text that a mode had and the vocabulary lacks; empty if there was none.
  const std::string& strange_mode(int signal) const { return strange_modes_[signal]; }

 private:
  void update(const Sample& sample);
  void skip_to(double slot, const TickSink& sink);
  void deliver(double time, bool heard, const TickSink& sink);
  double slot_of(double time) const;

  const Vocabulary* vocabulary_;
  NameTable names_;
  std::vector<int> signal_at_;  ///< By position in the previous sample, to spare most lookups.
  std::vector<double> latest_;
  std::vector<double> updated_;
  std::vector<double> values_;
  std::vector<std::string> strange_modes_;
  std::optional<double> origin_;
  double newest_ = 0;
  double next_slot_ = 0;
  double slots_unheard_ = 0;
  bool changed_ = false;
};

}  // namespace tacit::telemetry
