#include "monitor/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "monitor/families.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

/// A strain is 0 at a feature's usual value, and 1 at the usual flight's peak. Only the part between these
/// counts.
constexpr double kEasyStrain = 0.3;
constexpr double kMostStrain = 4.3;
/// What the broken rule itself counts for, on top of its strain.
constexpr double kBreachWeight = 3;
/// The later terms of a fit are the weaker ones, and can hardly break it.
constexpr double kNextTermShare = 0.6;
/// What is left of the guilt of a signal that another rule clears.
constexpr double kClearedShare = 0.3;

/// By signal: how far a bound on the feature points at it, from 1 for its subject down.
std::map<int, double> blame_of(const RuleSet& rules, const Rule& rule, int feature) {
  const std::vector<int> signals = signals_read(rules.vocabulary, without_power(rules.vocabulary, feature));
  std::map<int, double> blame;
  for (int place = 0; place < std::ssize(signals); ++place)
    blame[signals[place]] =
        place == 0 ? 1 : family_of(rules, rule).blame_on_others * std::pow(kNextTermShare, place - 1);
  return blame;
}

double strain_of(const Evidence& evidence, double value) {
  const double strain = (value - evidence.usual) / (evidence.usual_peak - evidence.usual);
  return evidence.usual_peak != evidence.usual && std::isfinite(strain) ? strain : 0;
}

/// The two leading signals of a coupling, each with whether the fit reads its change and not its level.
std::map<int, bool> leading_terms(const telemetry::Vocabulary& vocabulary, int feature) {
  feature = without_power(vocabulary, feature);
  while (vocabulary.features[feature].inputs.size() == 1)
    feature = vocabulary.features[feature].inputs.front();
  std::map<int, bool> terms;
  for (const int term : vocabulary.features[feature].inputs) {
    const telemetry::Feature::Kind kind = vocabulary.features[term].kind;
    if (terms.size() < 2 && kind != telemetry::Feature::Kind::Product)
      terms.emplace(subject_of(vocabulary, term), kind == telemetry::Feature::Kind::Change);
  }
  return terms;
}

/// Of a broken coupling's signals, those whose bias another coupling would show, and does not. A change shows
/// no bias of the level.
std::set<int> cleared_signals(const CompiledRules& compiled, int broken,
                              const std::vector<double>& features) {
  const RuleSet& rules = compiled.rules;
  const std::map<int, bool> accused = leading_terms(rules.vocabulary, broken);
  std::set<int> cleared;
  for (std::size_t i = 0; i < compiled.run_checks.size(); ++i) {
    const Rule& rule = rules.rules[compiled.window_checks[i].rule];
    const int feature = compiled.run_checks[i].feature;
    if (rule.family != "coupling" || !std::isfinite(features[feature]) ||
        strain_of(rule.evidence, features[feature]) > 1)
      continue;
    for (const auto& [signal, by_change] : leading_terms(rules.vocabulary, feature)) {
      if (accused.contains(signal) && (!by_change || accused.at(signal))) cleared.insert(signal);
    }
  }
  return cleared;
}

/// The motor that has gained most on the others, if it is beyond any normal flight or among the accused.
Diagnosis overworked_motor(const CompiledRules& compiled, const std::vector<int>& accused,
                           const std::vector<double>& features) {
  const RuleSet& rules = compiled.rules;
  Diagnosis found;
  double most = 0;
  for (std::size_t i = 0; i < compiled.run_checks.size(); ++i) {
    const int index = compiled.window_checks[i].rule;
    const Rule& rule = rules.rules[index];
    if (rule.family != "balance") continue;
    const double extra = features[compiled.run_checks[i].feature];
    const bool involved = std::ranges::find_first_of(accused, compiled.signals[index]) != accused.end();
    const bool unusual =
        involved ? strain_of(rule.evidence, extra) > 1 : rule.window == 1 && extra > rule.evidence.extreme;
    if (!unusual || extra - rule.evidence.usual <= most) continue;
    most = extra - rule.evidence.usual;
    found = {subject_of(rules.vocabulary, compiled.run_checks[i].feature),
             extra >= 1 ? fmt::format("is working {:.0f}% harder than the others", extra)
                        : fmt::format("is working {:.0f}% harder than it usually does", most)};
  }
  return found;
}

}  // namespace

Diagnosis diagnose(const CompiledRules& compiled, int rule, const std::vector<double>& features,
                   std::span<const double> recent) {
  const RuleSet& rules = compiled.rules;
  const std::vector<int>& accused = compiled.signals[rule];
  const std::vector<int> conditions = rules.rules[rule].conditions();
  if (accused.empty() || conditions.empty()) return {accused.empty() ? -1 : accused.front()};
  const std::vector<logic::Formula::Node>& nodes = rules.rules[rule].enforced.nodes();
  const auto first_atom = std::ranges::find(nodes, logic::Op::Atom, &logic::Formula::Node::op);
  const int feature =
      rules.vocabulary.conditions[first_atom == nodes.end() ? conditions.front() : first_atom->left].feature;
  // Several conditions tell of what the vehicle does, and not of a sensor.
  if (rules.rules[rule].manual || conditions.size() > 1) return {subject_of(rules.vocabulary, feature)};
  if (Diagnosis motor = overworked_motor(compiled, accused, features); motor.suspect >= 0) return motor;

  // Bounds on the same signals tell of one thing, so only the most strained of them counts.
  std::map<std::pair<int, std::vector<int>>, double> strains;
  for (std::size_t i = 0; i < compiled.run_checks.size(); ++i) {
    const CompiledRules::RunCheck& check = compiled.run_checks[i];
    const int index = compiled.window_checks[i].rule;
    // A lasting bound is often passed for a moment, so its past peaks say nothing.
    const double value = check.window == 1 ? check.sign * recent[i] : features[check.feature];
    const double strain = std::min(strain_of(rules.rules[index].evidence, value), kMostStrain) - kEasyStrain;
    if (strain <= 0) continue;
    for (const auto& [signal, share] : blame_of(rules, rules.rules[index], check.feature)) {
      double& most = strains[{signal, compiled.signals[index]}];
      most = std::max(most, share * strain);
    }
  }
  std::map<int, double> guilt = blame_of(rules, rules.rules[rule], feature);
  if (guilt.empty()) return {accused.front()};
  for (auto& [signal, sum] : guilt) sum *= kBreachWeight;
  for (const auto& [key, strain] : strains) {
    if (guilt.contains(key.first)) guilt[key.first] += strain;
  }
  if (rules.rules[rule].family == "coupling") {
    for (const int signal : cleared_signals(compiled, feature, features)) guilt[signal] *= kClearedShare;
  }
  return {std::ranges::max_element(guilt, {}, [](const auto& entry) { return entry.second; })->first};
}

std::string led_by_suspect(const telemetry::Vocabulary& vocabulary, const Diagnosis& diagnosis,
                           const std::string& breach) {
  if (diagnosis.suspect < 0) return breach;
  const telemetry::Signal& suspect = vocabulary.signals[diagnosis.suspect];
  const std::string& name = everyday_name(suspect);
  std::string text = !diagnosis.finding.empty() ? fmt::format("{} {}: {}", name, diagnosis.finding, breach)
                     : breach.starts_with(name + ' ') ? breach
                                                      : fmt::format("{} looks wrong: {}", name, breach);
  return as_sentence_about(suspect, std::move(text));
}

}  // namespace tacit::monitor
