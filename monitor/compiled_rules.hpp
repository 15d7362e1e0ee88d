// A rule set laid out for the work of one tick.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "logic/dfa.hpp"
#include "monitor/rule_set.hpp"
#include "telemetry/symbols/feature_engine.hpp"

namespace tacit::monitor {

struct LongRules;

class CompiledRules {
 public:
  struct WindowCheck {
    int rule = 0;
    int first = 0;  ///< Its conditions are `slots[first]` and the `count` - 1 after it.
    int count = 0;
    std::uint64_t mask = 0;
    /// The truth of its first condition on a tick that cannot break the rule, as all ones or all zeros.
    /// While that has been so for the whole window the formula need not be evaluated.
    std::uint64_t calm = 0;
    bool has_calm = false;
    bool reads_silence = false;
  };

  /// Nearly every rule is `F !(x > t)` or `G !(x > t)` on a tick, or the same with `<`. It fails exactly when
  /// `sign * x` has been above `limit` for `window` ticks, and so needs only a count.
  struct RunCheck {
    int feature = 0;
    int window = 0;
    double sign = 1;
    double limit = 0;
  };

  struct FlightCheck {
    int rule = 0;
    std::vector<logic::Verdict> verdicts;  ///< By state.
  };

  /// What each tick of a breach needs to know of its rule.
  struct Charge {
    double seconds = 0;                ///< For which the cause has lasted by then.
    std::vector<std::string> signals;  ///< Its subject first.
  };

  explicit CompiledRules(RuleSet source);

  RuleSet rules;
  telemetry::FeatureEngine engine;               ///< Before the first tick.
  std::vector<telemetry::Condition> conditions;  ///< Those that the other checks read, by slot.
  std::vector<int> slot_of;                      ///< By proposition; -1 if unread.
  std::vector<int> slots;
  std::vector<WindowCheck> window_checks;  ///< Those with a run check first, in its order.
  std::vector<RunCheck> run_checks;
  std::vector<FlightCheck> flight_checks;
  std::vector<std::vector<int>> signals;        ///< By rule.
  std::vector<Charge> charges;                  ///< By rule.
  std::shared_ptr<const LongRules> long_rules;  ///< The rules that are in none of the checks above.

 private:
  WindowCheck compile_window_rule(int index);
};

}  // namespace tacit::monitor
