#include "monitor/grader.hpp"

#include <algorithm>
#include <cmath>

#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

/// Windows and means reach about this far back into the mode before.
constexpr double kModeAftermath = 10;

}  // namespace

double excess_of(const RuleSet& rules, const Rule& rule, const std::vector<double>& features) {
  const std::vector<int> conditions = rule.conditions();
  if (rule.assurance.sure_beyond <= 0 || conditions.empty()) return std::numeric_limits<double>::infinity();
  const telemetry::Condition& excess = rules.vocabulary.conditions[conditions.front()];
  return std::abs(features[excess.feature] - excess.threshold) / rule.assurance.sure_beyond;
}

Grader::Grader(const RuleSet& rules)
    : rules_(&rules), mode_signal_(find_signal(rules.vocabulary, rules.calibration.mode_signal)) {
  if (mode_signal_ < 0) return;
  for (const std::string& mode : rules.vocabulary.signals[mode_signal_].modes)
    familiar_.push_back(std::ranges::count(rules.calibration.familiar_modes, mode) > 0);
  if (familiar_.empty()) mode_signal_ = -1;
}

void Grader::step(double time, std::span<const double> signals) {
  now_ = time;
  if (mode_signal_ < 0 || std::isnan(signals[mode_signal_])) return;
  const double mode = signals[mode_signal_];
  if (mode < 0 || !familiar_[static_cast<std::size_t>(mode)]) last_unfamiliar_ = time;
}

Severity Grader::grade(const Rule& rule, const std::vector<double>& features, bool from_outset) {
  const Assurance& assurance = rule.assurance;
  loaded_ = loaded_ || (assurance.of_load && from_outset);
  if (assurance.of_load && loaded_) return Severity::Notice;
  // How to take off is the pilot's choice. An alarm this early would also keep the flight from teaching, and
  // so come back for ever.
  if (rule.kind == Rule::Kind::Flight && !rule.manual && from_outset &&
      std::ranges::count(rules_->signals_of(rule), mode_signal_) > 0)
    return Severity::Notice;
  const bool unfamiliar = rule.kind == Rule::Kind::Window ? now_ - last_unfamiliar_ <= kModeAftermath
                                                          : std::isfinite(last_unfamiliar_);
  if (assurance.sure_beyond == 0 || !(assurance.tentative || unfamiliar)) return rule.severity;
  return assurance.sure_beyond > 0 && excess_of(*rules_, rule, features) > 1 ? rule.severity
                                                                             : Severity::Notice;
}

void Grader::continue_from(const Grader& earlier) {
  now_ = earlier.now_;
  last_unfamiliar_ = earlier.last_unfamiliar_;
  loaded_ = earlier.loaded_;
}

}  // namespace tacit::monitor
