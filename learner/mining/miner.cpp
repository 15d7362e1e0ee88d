#include "learner/mining/miner.hpp"

#include <map>

#include <fmt/format.h>

#include "learner/mining/bound_rules.hpp"
#include "learner/mining/duration_rules.hpp"
#include "learner/mining/law_rules.hpp"
#include "learner/mining/margins.hpp"
#include "learner/mining/phase_rules.hpp"
#include "learner/mining/phase_words.hpp"
#include "learner/mining/propositions.hpp"
#include "monitor/fingerprint.hpp"
#include "monitor/rule_set_limits.hpp"
#include "monitor/rule_transfer.hpp"
#include "monitor/sentences.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using monitor::Rule;
using monitor::RuleSet;

bool is_kept(const Rule& rule) { return rule.manual || rule.pinned; }

bool keeps_phase_rule(const RuleSet& previous) {
  return std::ranges::any_of(
      previous.rules, [](const Rule& rule) { return is_kept(rule) && rule.kind != Rule::Kind::Window; });
}

/// A kept rule for one behaviour means something only among the behaviours that it was made for.
bool keeps_behaviours(const RuleSet& previous) {
  return (previous.phases.signal < 0 && keeps_phase_rule(previous)) ||
         std::ranges::any_of(previous.rules,
                             [](const Rule& rule) { return is_kept(rule) && rule.behaviour >= 0; });
}

/// Likewise a kept rule about phases. Only the modes that flights have shown since are added.
monitor::Phases kept_phases(const RuleSet& previous, RuleSet& rules) {
  if (previous.phases.signal < 0) return previous.phases;
  const int signal = monitor::RuleTransfer(previous, rules).signal(previous.phases.signal);
  std::vector<std::string>& modes = rules.vocabulary.signals[signal].modes;
  for (const std::string& name : previous.phases.names) {
    if (std::ranges::count(modes, name) == 0) modes.push_back(name);
  }
  return {signal, previous.phases.dwell, modes};
}

void name_rules(RuleSet& rules) {
  std::set<std::string> ids;
  for (Rule& rule : rules.rules) {
    std::string key = rule.id;
    while (!ids.insert(rule.id = "r" + monitor::fingerprint(key, 6)).second) key += '+';
    rule.text = rule.kind == Rule::Kind::Automaton ? "flights pass through their phases in the usual order"
                                                   : monitor::rule_sentence(rules, rule);
  }
}

/// Each further rule about one signal counts for less, so that the first page covers the whole vehicle.
void rank_rules(RuleSet& rules) {
  const auto by_score = [](const Rule& rule) { return rule.muted ? 0 : rule.evidence.score; };
  std::ranges::stable_sort(rules.rules, std::greater{}, by_score);
  std::map<int, int> earlier;
  for (Rule& rule : rules.rules) {
    const std::vector<int> propositions = rule.enforced.propositions();
    const int subject =
        rule.kind != Rule::Kind::Window
            ? -2
            : subject_of(rules.vocabulary, rules.vocabulary.conditions[propositions.front()].feature);
    rule.evidence.score = round_to_digits(rule.evidence.score / (1 + 0.5 * earlier[subject]++), 3);
  }
  std::ranges::stable_sort(rules.rules, std::greater{}, by_score);
}

void hand_on_operators_choices(const RuleSet& previous, RuleSet& rules) {
  monitor::RuleTransfer transfer(previous, rules);
  std::vector<Rule> kept;
  for (const Rule& old : previous.rules) {
    const auto same = std::ranges::find(rules.rules, old.id, &Rule::id);
    const bool muted = old.muted && !old.unsteady;
    // A muted rule stays even if it is not learned this time, or its mute would be gone when it next is.
    const bool orphan =
        muted && same == rules.rules.end() && old.kind == Rule::Kind::Window && old.behaviour < 0;
    if (is_kept(old) || orphan) {
      if (same != rules.rules.end()) rules.rules.erase(same);
      Rule copy = transfer.rule(old);
      (orphan ? rules.rules : kept).push_back(std::move(copy));
    } else if (muted && same != rules.rules.end()) {
      same->muted = true;
      same->unsteady = false;
    }
  }
  rules.rules.insert(rules.rules.begin(), kept.begin(), kept.end());
  monitor::widen_automata(rules);
}

void record_calibration(const TrainingSet& training, const MiningSettings& settings, const HeldOut& held_out,
                        Mined& mined) {
  monitor::Calibration& calibration = mined.rules.calibration;
  calibration.budget = settings.false_alarm_budget;
  calibration.flights = static_cast<int>(training.flights.size());
  calibration.false_alarms = static_cast<int>(held_out.alarms.size());
  calibration.hours =
      round_to_digits(static_cast<double>(training.ticks()) * mined.rules.vocabulary.tick / 3600, 4);
  calibration.provisional = allowed_alarms(calibration.budget, calibration.flights) == 0;
  for (const TickedFlight& flight : training.flights) calibration.training.push_back(flight.id);
  for (const int flight : held_out.alarms) mined.held_out_alarms.insert(training.flights[flight].id);
  for (const int flight : held_out.freaks) mined.freaks.insert(training.flights[flight].id);
}

Mined mine_or_throw(const std::vector<TrainingFlight>& flights, MiningSettings settings,
                    const RuleSet& previous, const learner::Control& control) {
  Mined mined;
  RuleSet& rules = mined.rules;
  rules.calibration.settings = fingerprint(settings);
  if (settings.tick == 0 && previous.calibration.flights > 0 && std::ranges::any_of(previous.rules, is_kept))
    settings.tick = previous.vocabulary.tick;
  TrainingSet training = prepare(flights, settings, rules.vocabulary, control);
  mined.unknown_names = training.unknown_names;
  if (training.signals.empty()) return mined;
  if (keeps_behaviours(previous)) rules.behaviours = monitor::RuleTransfer(previous, rules).behaviours();
  if (keeps_phase_rule(previous)) rules.phases = kept_phases(previous, rules);
  if (rules.vocabulary.signals.size() > training.signals.size()) {
    throw std::invalid_argument(
        fmt::format(R"(a pinned rule needs the signal "{}", which learning no longer uses; unpin it)",
                    rules.vocabulary.signals.back().name));
  }

  const std::vector<int> discrete = discrete_conditions(training, settings, rules.vocabulary);
  const HeldOut held_out = add_bound_rules(training, settings, rules);
  add_duration_rules(training, settings, discrete, rules);
  add_law_rules(training, settings, discrete, rules);
  if (rules.phases.names.empty()) rules.phases = choose_phases(training, settings, rules);
  add_phase_rules(training, settings, rules);

  name_rules(rules);
  rank_rules(rules);
  record_calibration(training, settings, held_out, mined);
  rules = monitor::compacted(rules, discrete);
  hand_on_operators_choices(previous, rules);
  monitor::check_vocabulary(rules);
  monitor::check_rules(rules);
  return mined;
}

std::string cuts_text(const Cuts& cuts) {
  return fmt::format("{}|{}|{}", fmt::join(cuts.thresholds, ","), fmt::join(cuts.bins, ","), cuts.hysteresis);
}

}  // namespace

std::optional<Mined> mine(const std::vector<TrainingFlight>& flights, const MiningSettings& settings,
                          const RuleSet* previous, const learner::Control& control) {
  try {
    return mine_or_throw(flights, settings, previous != nullptr ? *previous : RuleSet(), control);
  } catch (const Stopped&) {
    return {};
  }
}

std::string fingerprint(const MiningSettings& settings) {
  std::string text =
      fmt::format("{} {} {} {} {} {} {} {} {}", settings.false_alarm_budget, settings.max_signals,
                  settings.tick, settings.clusters, settings.seed, static_cast<int>(settings.algorithm),
                  static_cast<int>(settings.silence), settings.phase_signal, fmt::join(settings.ignore, "|"));
  for (const StatedSignal& signal : settings.signals) {
    text += fmt::format("\n{}|{}|{}|{}|{}|{}|{}", signal.name,
                        signal.role ? static_cast<int>(*signal.role) : -1, signal.unit, signal.command,
                        signal.wrap.value_or(-1), signal.stale_after.value_or(-1), cuts_text(signal.cuts));
  }
  for (const StatedDifference& difference : settings.differences) {
    text += fmt::format("\n{}|{}|{}|{}", difference.name, difference.first, difference.second,
                        cuts_text(difference.cuts));
  }
  return monitor::fingerprint(text, 16);
}

}  // namespace tacit::mining
