#include "monitor/phase_judge.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "monitor/clauses.hpp"
#include "monitor/ordering_idioms.hpp"

namespace tacit::monitor {

PhaseJudge::PhaseJudge(const CompiledRules& compiled) : compiled_(&compiled) {
  for (const auto& check : compiled.flight_checks)
    states_.push_back(compiled.rules.rules[check.rule].automaton.initial);
}

/// What all rules still allow after the phase `after`, or failing that, what this one does.
std::string PhaseJudge::expected(std::size_t check, int after) const {
  const auto allows = [&](std::size_t i, int phase) {
    const CompiledRules::FlightCheck& other = compiled_->flight_checks[i];
    const logic::Dfa& dfa = compiled_->rules.rules[other.rule].automaton;
    return states_[i] == kRetired || other.verdicts[dfa.delta[states_[i]][phase]] != logic::Verdict::Violated;
  };
  const std::vector<std::string>& names = compiled_->rules.phases.names;
  std::vector<std::string> by_all;
  std::vector<std::string> by_this;
  for (int phase = 0; phase < static_cast<int>(names.size()); ++phase) {
    if (phase == after || !allows(check, phase)) continue;
    by_this.push_back(phase_text(compiled_->rules.phases, phase));
    bool agreed = true;
    for (std::size_t i = 0; i < states_.size(); ++i) agreed = agreed && allows(i, phase);
    if (agreed) by_all.push_back(by_this.back());
  }
  if (by_this.empty()) return "the end of the flight";
  return listed(by_all.empty() ? by_this : by_all, "or");
}

std::vector<PhaseBreach> PhaseJudge::step(const telemetry::Tick& tick, int behaviour) {
  const Phases& phases = compiled_->rules.phases;
  const int before = speller_.current();
  const int phase = states_.empty() ? -1 : speller_.push(phases, behaviour, tick.values);
  if (phase < 0) return {};
  left_first_phase_ = before >= 0;

  std::vector<PhaseBreach> breaches;
  std::vector<int> next = states_;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    if (states_[i] == kRetired) continue;
    const CompiledRules::FlightCheck& check = compiled_->flight_checks[i];
    next[i] = compiled_->rules.rules[check.rule].automaton.delta[states_[i]][phase];
    if (check.verdicts[next[i]] != logic::Verdict::Violated) continue;
    next[i] = kRetired;
    const std::string event = before < 0 ? fmt::format("the flight began in {}", phase_text(phases, phase))
                                         : fmt::format("the flight went from {} to {}",
                                                       phase_text(phases, before), phase_text(phases, phase));
    breaches.push_back({check.rule, fmt::format("{}; expected {}", event, expected(i, before))});
  }
  states_ = std::move(next);
  off_course_ = off_course_ || !breaches.empty();
  return breaches;
}

std::vector<PhaseBreach> PhaseJudge::finish() const {
  std::vector<PhaseBreach> breaches;
  const int last = speller_.current();
  for (std::size_t i = 0; i < states_.size() && last >= 0; ++i) {
    const int index = compiled_->flight_checks[i].rule;
    const Rule& rule = compiled_->rules.rules[index];
    if (states_[i] == kRetired || rule.automaton.accepting[states_[i]] || (off_course_ && !rule.manual))
      continue;
    const std::string cause = rule.kind == Rule::Kind::Automaton ? "expected " + expected(i, last)
                                                                 : "this did not hold: " + rule.text;
    breaches.push_back(
        {index, fmt::format("the flight ended in {}; {}", phase_text(compiled_->rules.phases, last), cause)});
  }
  return breaches;
}

void PhaseJudge::continue_from(const PhaseJudge& earlier) {
  stand_down();
  const RuleSet& old_rules = earlier.compiled_->rules;
  if (old_rules.phases.names != compiled_->rules.phases.names) return;
  speller_ = earlier.speller_;
  off_course_ = earlier.off_course_;
  left_first_phase_ = earlier.left_first_phase_;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    const logic::Dfa& automaton = compiled_->rules.rules[compiled_->flight_checks[i].rule].automaton;
    for (std::size_t j = 0; j < earlier.states_.size(); ++j) {
      if (old_rules.rules[earlier.compiled_->flight_checks[j].rule].automaton == automaton)
        states_[i] = earlier.states_[j];
    }
  }
}

void PhaseJudge::stand_down() { std::ranges::fill(states_, kRetired); }

}  // namespace tacit::monitor
