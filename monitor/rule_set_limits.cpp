#include "monitor/rule_set_limits.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include <fmt/format.h>

#include "monitor/sliding_window.hpp"

namespace tacit::monitor {
namespace {

using telemetry::Feature;

struct Place {
  const char* part;
  std::size_t index = std::string::npos;

  void require(bool holds, std::string_view cause) const {
    if (holds) return;
    throw std::invalid_argument(index == std::string::npos ? fmt::format("{}: {}", part, cause)
                                                           : fmt::format("{}/{}: {}", part, index, cause));
  }
  void limit(std::size_t count, int most, const char* things) const {
    if (count > static_cast<std::size_t>(most))
      require(false, fmt::format("more than the limit of {} {}", most, things));
  }
};

bool indexes(int index, const auto& items) {
  return index >= 0 && static_cast<std::size_t>(index) < items.size();
}

bool all_index(const std::vector<int>& indices, const auto& items) {
  return std::ranges::all_of(indices, [&](int index) { return indexes(index, items); });
}

template <typename Items, typename Name = std::identity>
bool uniquely_named(const Items& items, Name name = {}) {
  std::set<std::string_view> seen;
  return std::ranges::all_of(items, [&](const auto& item) {
    const std::string& text = std::invoke(name, item);
    return !text.empty() && seen.insert(text).second;
  });
}

void check_features(const telemetry::Vocabulary& vocabulary) {
  std::vector<int> depths;
  std::size_t long_ticks = 0;
  for (const Feature& feature : vocabulary.features) {
    const Place place{"features", depths.size()};
    const bool of_signal = feature.kind == Feature::Kind::Value || feature.kind == Feature::Kind::StuckFor ||
                           feature.kind == Feature::Kind::MissingFor || feature.kind == Feature::Kind::Last;
    const bool over_time = feature.kind == Feature::Kind::Change || feature.kind == Feature::Kind::Mean ||
                           feature.kind == Feature::Kind::Roughness ||
                           feature.kind == Feature::Kind::Strength;
    place.require(of_signal ? indexes(feature.signal, vocabulary.signals) : feature.signal == -1,
                  "wrong signal");
    place.limit(feature.inputs.size(), kMaxFeatureInputs, "inputs");
    place.require(all_index(feature.inputs, depths), "an input must be an earlier feature");
    place.require(!over_time || feature.inputs.size() == 1, "needs one input");
    place.require(feature.span >= (over_time ? 1 : 0) && feature.span <= kMaxSpan, "span out of range");
    if (feature.span > kMaxWindow)
      place.limit(long_ticks += feature.span, kMaxLongWindow, "ticks in all long spans");
    place.require(feature.kind != Feature::Kind::Sum || feature.weights.size() == feature.inputs.size(),
                  "needs one weight an input");
    if (feature.kind == Feature::Kind::Strength) {
      place.require(feature.lag >= 1 && feature.span % feature.lag == 0, "the lag must divide the span");
    } else {
      place.require(
          feature.lag >= (feature.kind == Feature::Kind::Roughness ? 1 : 0) && feature.lag <= kMaxWindow,
          "lag out of range");
    }
    place.require(
        feature.kind != Feature::Kind::Ratio || (feature.inputs.size() == 2 && feature.weights.size() == 1),
        "needs two inputs and one weight");
    const bool of_two = feature.kind == Feature::Kind::Product || feature.kind == Feature::Kind::Powered;
    place.require(!of_two || feature.inputs.size() == 2, "needs two inputs");
    place.require(feature.kind != Feature::Kind::Nearest ||
                      (!feature.inputs.empty() && feature.weights.size() % feature.inputs.size() == 0 &&
                       feature.weights.size() > feature.inputs.size() &&
                       feature.weights.size() <= feature.inputs.size() * (kMaxBehaviours + 1)),
                  "needs a scale and each centroid's value for each input");
    place.require(feature.wrap >= 0, "negative wrap");
    int depth = 0;
    for (const int input : feature.inputs) depth = std::max(depth, depths[input] + 1);
    place.limit(depth, kMaxFeatureDepth, "nested features");
    depths.push_back(depth);
  }
}

void check_behaviours(const Behaviours& behaviours, const telemetry::Vocabulary& vocabulary) {
  const Place place{"behaviours"};
  const std::size_t count = behaviours.centroids.size();
  const std::size_t dimensions = behaviours.features.size();
  place.limit(count, kMaxBehaviours, "behaviours");
  place.limit(dimensions, kMaxSignals, "features");
  place.require(all_index(behaviours.features, vocabulary.features), "unknown feature");
  place.require(behaviours.names.size() == count && behaviours.shares.size() == count &&
                    uniquely_named(behaviours.names),
                "each needs a share and a name of its own");
  place.require(behaviours.scales.size() == dimensions &&
                    std::ranges::all_of(behaviours.scales, [](double scale) { return scale > 0; }),
                "each feature needs a positive scale");
  for (const auto& centroid : behaviours.centroids)
    place.require(centroid.size() == dimensions, "centroid of the wrong length");
}

void check_automaton(const logic::Dfa& dfa, std::size_t letters, const Place& place) {
  place.limit(dfa.delta.size(), kMaxAutomatonStates, "states");
  place.require(indexes(dfa.initial, dfa.delta) && dfa.accepting.size() == dfa.delta.size(),
                "malformed automaton");
  for (const std::vector<int>& row : dfa.delta) {
    place.require(row.size() == letters && all_index(row, dfa.delta),
                  "each state needs a successor for each phase or letter");
  }
}

void check_course(const Rule& rule, const telemetry::Vocabulary& vocabulary, const Place& place) {
  const Course& course = rule.course;
  place.limit(course.conditions.size(), course.by_phase ? kMaxModes : kMaxRulePropositions, "conditions");
  place.limit(course.scope.once.size() + course.scope.unless.size(), kMaxModes, "conditions in a scope");
  place.require(!course.conditions.empty() && all_index(rule.conditions(), vocabulary.conditions),
                "unknown condition in the course");
  const auto within = [](int ticks, int least) { return ticks >= least && ticks <= kMaxLongWindow; };
  place.require(within(course.dwell, 1) && within(course.patience, 1), "dwell or patience out of range");
  check_automaton(rule.automaton, course.by_phase ? course.conditions.size() : 1U << course.conditions.size(),
                  place);
  place.require(course.deadlines.size() == rule.automaton.delta.size() &&
                    std::ranges::all_of(course.deadlines, [&](int ticks) { return within(ticks, 0); }),
                "each state needs a deadline in range");
  place.require(rule.behaviour < 0, "a rule on the whole flight has no behaviour");
}

void check_long_window(const Rule& rule, const Place& place) {
  place.require(rule.behaviour < 0, "a rule with so long a window has no behaviour");
  try {
    window_automaton(rule.enforced);
  } catch (const std::length_error& error) {
    place.require(false, error.what());
  }
}

}  // namespace

void check_vocabulary(const RuleSet& rules) {
  const telemetry::Vocabulary& vocabulary = rules.vocabulary;
  Place{"tick"}.require(vocabulary.tick >= kShortestTick && vocabulary.tick <= kLongestTick, "out of range");
  Place{"signals"}.limit(vocabulary.signals.size(), kMaxSignals, "signals");
  Place{"features"}.limit(vocabulary.features.size(), kMaxFeatures, "features");
  Place{"conditions"}.limit(vocabulary.conditions.size(), kMaxConditions, "conditions");
  Place{"rules"}.limit(rules.rules.size(), kMaxRules, "rules");
  Place{"signals"}.require(uniquely_named(vocabulary.signals, &telemetry::Signal::name), "names must differ");
  Place{"conditions"}.require(uniquely_named(vocabulary.conditions, &telemetry::Condition::name),
                              "names must differ");
  for (std::size_t i = 0; i < vocabulary.signals.size(); ++i) {
    const telemetry::Signal& signal = vocabulary.signals[i];
    Place{"signals", i}.limit(signal.modes.size(), kMaxModes, "modes");
    Place{"signals", i}.require(signal.wrap >= 0 && signal.stale_after >= 0, "negative wrap or stale_after");
  }
  check_features(vocabulary);
  for (std::size_t i = 0; i < vocabulary.conditions.size(); ++i) {
    Place{"conditions", i}.require(indexes(vocabulary.conditions[i].feature, vocabulary.features),
                                   "unknown feature");
    Place{"conditions", i}.require(vocabulary.conditions[i].hysteresis >= 0, "negative hysteresis");
  }
  check_behaviours(rules.behaviours, vocabulary);

  const Phases& phases = rules.phases;
  Place{"phases"}.require(phases.signal == -1 || indexes(phases.signal, vocabulary.signals),
                          "unknown signal");
  Place{"phases"}.require(phases.dwell >= 1 && uniquely_named(phases.names),
                          "needs a dwell, and names that differ");
  const auto& sources = phases.signal < 0 ? rules.behaviours.names : vocabulary.signals[phases.signal].modes;
  Place{"phases"}.require(phases.names.empty() || phases.names.size() == sources.size(),
                          "needs one name a mode or behaviour");
}

void check_rules(const RuleSet& rules) {
  Place{"rules"}.require(uniquely_named(rules.rules, &Rule::id), "ids must differ");
  std::size_t long_ticks = 0;
  for (std::size_t i = 0; i < rules.rules.size(); ++i) {
    const Rule& rule = rules.rules[i];
    const Place place{"rules", i};
    place.require(rule.window >= 1 && rule.window <= kMaxLongWindow && rule.derivation.window >= 0 &&
                      rule.derivation.window <= kMaxLongWindow,
                  "window out of range");
    place.require(rule.behaviour == -1 || indexes(rule.behaviour, rules.behaviours.names),
                  "unknown behaviour");
    for (const logic::Formula* formula : {&rule.enforced, &rule.learned}) {
      place.limit(formula->size(), kMaxFormulaSize, "subformulas");
      place.limit(formula->propositions().size(), kMaxRulePropositions, "propositions");
    }
    const bool windowed = rule.kind == Rule::Kind::Window;
    place.require(!rule.is_over_phases()
                      ? all_index(rule.derivation.propositions, rules.vocabulary.conditions)
                      : all_index(rule.derivation.propositions, rules.phases.names),
                  "unknown proposition in the derivation");
    place.require(
        std::ranges::all_of(rule.derivation.operators, [](logic::Op op) { return logic::arity(op) > 0; }),
        "unknown operator in the derivation");
    if (windowed) {
      place.require(rule.automaton.delta.empty(), "a window rule has no automaton");
      if (rule.window <= kMaxWindow) continue;
      place.limit(long_ticks += rule.window, kMaxLongWindow, "ticks in all long windows");
      check_long_window(rule, place);
    } else if (rule.kind == Rule::Kind::Flight) {
      check_course(rule, rules.vocabulary, place);
    } else {
      check_automaton(rule.automaton, rules.phases.names.size(), place);
    }
  }
}

}  // namespace tacit::monitor
