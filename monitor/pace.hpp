// Whether each signal comes as often as it did in the flights that the rules were learned from.
//
// After a lost frame a value stands still and then takes a double step, which a rule on changes cannot tell
// from a fault: such a breach is no verdict. A long mean, in turn, hardly feels a short gap, and need not
// start over. While updates come as usual, nothing here has any effect.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "monitor/compiled_rules.hpp"
#include "monitor/exposure.hpp"

namespace tacit::monitor {

/// The longest time between a signal's updates that the rules are used to.
double usual_interval(const telemetry::Vocabulary& vocabulary, int signal);
/// An update that takes this many usual intervals is late.
inline constexpr double kLateAfter = 1.15;

class Pace {
 public:
  /// `compiled` outlives it.
  explicit Pace(const CompiledRules& compiled);

  /// Returns the ticker's latest tick, with values kept through a short gap in the link, until the next call.
  telemetry::Tick step(const telemetry::Tick& tick, const telemetry::Ticker& ticker);

  /// Whether late updates may be all that has broken this rule on windows. Ask at each tick that breaks it.
  bool explains(int rule);
  /// Whether a short phase of the rule's signals may have passed unseen, in the last `ticks` or just before.
  bool may_have_missed(int rule, std::int64_t ticks) const;
  /// Whether a signal of the rule is overdue now, so that its value may no longer be true.
  bool is_overdue(int rule) const;
  /// Whether one was within the last 64 ticks.
  bool was_overdue(int rule) const;

 private:
  static constexpr std::int64_t kLongAgo = INT32_MIN;

  /// Histories have the latest tick in their lowest bit.
  struct SignalPace {
    double interval = 0;
    double updated = telemetry::kMissing;
    std::int64_t heard_tick = 0;  ///< `heard_ticks_` at that update.
    std::uint64_t overdue = 0;
    std::uint64_t uneven = 0;      ///< Its value is not one usual step on from that of the tick before.
    std::int64_t kept = kLongAgo;  ///< The last tick on which it was kept although it was stale.
  };

  /// A rule that has been broken.
  struct Breached {
    Exposure exposure;
    std::int64_t since = 0;
    std::int64_t last = kLongAgo;
  };

  void count_updates(std::span<const double> updated);
  double late_share() const { return updates_ > 0 ? late_updates_ / updates_ : 0; }
  bool is_lossy() const;
  bool explains_absence(int signal) const;
  bool is_in_doubt(const SignalPace& signal, const Rule& rule, const Breached& breached) const;
  std::uint64_t overdue_ticks(int rule) const;

  const CompiledRules* compiled_;
  std::vector<SignalPace> signals_;
  std::vector<double> values_;
  std::unordered_map<int, Breached> breached_;  ///< By rule.
  std::int64_t ticks_ = 0;
  std::int64_t heard_ticks_ = 0;
  double now_ = 0;
  double silent_ = telemetry::kMissing;  ///< When the link last was.
  double updates_ = 0;                   ///< Both fade with time.
  double late_updates_ = 0;
};

}  // namespace tacit::monitor
