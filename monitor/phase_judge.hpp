// The verdicts of the whole-flight rules, phase by phase.
#pragma once

#include <string>
#include <vector>

#include "monitor/behaviour_tracker.hpp"
#include "monitor/compiled_rules.hpp"
#include "telemetry/symbols/ticker.hpp"

namespace tacit::monitor {

struct PhaseBreach {
  int rule = 0;
  std::string text;  ///< What happened, and the phases that were expected.
};

class PhaseJudge {
 public:
  /// `compiled` outlives the judge.
  explicit PhaseJudge(const CompiledRules& compiled);

  /// The rules that no continuation of the flight can satisfy any more. Each is reported once.
  std::vector<PhaseBreach> step(const telemetry::Tick& tick, int behaviour);
  /// The rules whose obligations are still open. A flight that has left its course has been
  /// reported already, and only the operator's own rules are held against it again.
  std::vector<PhaseBreach> finish() const;
  bool has_left_first_phase() const { return left_first_phase_; }

  /// Goes on from `earlier` with the rules that have not changed; the others wait for the next flight.
  void continue_from(const PhaseJudge& earlier);
  /// For a flight whose beginning this judge has not seen.
  void stand_down();

 private:
  static constexpr int kRetired = -1;
  std::string expected(std::size_t check, int after) const;

  const CompiledRules* compiled_;
  PhaseSpeller speller_;
  std::vector<int> states_;  ///< By check.
  bool off_course_ = false;
  bool left_first_phase_ = false;
};

}  // namespace tacit::monitor
