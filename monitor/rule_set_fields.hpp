// The JSON keys of a rule set, listed once for both writing and reading.
#pragma once

#include <array>
#include <concepts>
#include <string_view>
#include <type_traits>

#include "monitor/rule_set.hpp"

namespace tacit::monitor::fields {

inline constexpr int kFormat = 1;

/// Each enumerator's spelling, in the order of their values.
constexpr auto names(telemetry::Feature::Kind) {
  return std::to_array<std::string_view>({"value", "change", "mean", "roughness", "sum", "magnitude",
                                          "stuck_for", "missing_for", "silent_for", "last", "nearest",
                                          "strength", "ratio", "product", "powered"});
}
constexpr auto names(telemetry::Condition::Test) {
  return std::to_array<std::string_view>({">", ">=", "<", "<=", "==", "in"});
}
constexpr auto names(Rule::Kind) {
  return std::to_array<std::string_view>({"window", "ordering", "automaton", "flight"});
}
constexpr auto names(Severity) { return std::to_array<std::string_view>({"notice", "warning", "critical"}); }
constexpr auto names(logic::Op) {
  return std::to_array<std::string_view>({"false", "true", "atom", "!", "X", "WX", "F", "G", "&", "|", "->",
                                          "<->",   "U",    "W",    "R", "Y", "WY", "O", "H", "S", "T"});
}

template <typename Enum>
std::string_view name_of(Enum value) {
  return names(value)[static_cast<std::size_t>(value)];
}

template <typename Given, typename Wanted>
concept Is = std::same_as<std::remove_const_t<Given>, Wanted>;

void visit(Is<telemetry::Signal> auto& signal, auto&& field) {
  field("name", signal.name);
  field("unit", signal.unit);
  field("wrap", signal.wrap);
  field("stale_after", signal.stale_after);
  field("modes", signal.modes);
}

void visit(Is<telemetry::Feature> auto& feature, auto&& field) {
  field("kind", feature.kind);
  field("name", feature.name);
  field("unit", feature.unit);
  field("signal", feature.signal);
  field("inputs", feature.inputs);
  field("weights", feature.weights);
  field("offset", feature.offset);
  field("span", feature.span);
  field("lag", feature.lag);
  field("wrap", feature.wrap);
}

void visit(Is<telemetry::Condition> auto& condition, auto&& field) {
  field("name", condition.name);
  field("feature", condition.feature);
  field("test", condition.test);
  field("threshold", condition.threshold);
  field("hysteresis", condition.hysteresis);
  field("upper", condition.upper);
}

void visit(Is<logic::Dfa> auto& dfa, auto&& field) {
  field("initial", dfa.initial);
  field("accepting", dfa.accepting);
  field("delta", dfa.delta);
}

void visit(Is<Evidence> auto& evidence, auto&& field) {
  field("flights", evidence.flights);
  field("windows", evidence.windows);
  field("left_out", evidence.left_out);
  field("score", evidence.score);
  field("longest_run", evidence.longest_run);
  field("extreme", evidence.extreme);
}

void visit(Is<Derivation> auto& derivation, auto&& field) {
  field("propositions", derivation.propositions);
  field("operators", derivation.operators);
  field("size_bound", derivation.size_bound);
  field("window", derivation.window);
  field("left_out", derivation.left_out);
}

/// Without the two formulas, whose text depends on the rest of the rule set.
void visit(Is<Rule> auto& rule, auto&& field) {
  field("id", rule.id);
  field("kind", rule.kind);
  field("text", rule.text);
  field("window", rule.window);
  field("behaviour", rule.behaviour);
  field("automaton", rule.automaton);
  field("severity", rule.severity);
  field("evidence", rule.evidence);
  field("derivation", rule.derivation);
  field("manual", rule.manual);
  field("muted", rule.muted);
  field("pinned", rule.pinned);
  field("unsteady", rule.unsteady);
}

void visit(Is<Behaviours> auto& behaviours, auto&& field) {
  field("features", behaviours.features);
  field("scales", behaviours.scales);
  field("centroids", behaviours.centroids);
  field("names", behaviours.names);
  field("shares", behaviours.shares);
}

void visit(Is<Phases> auto& phases, auto&& field) {
  field("signal", phases.signal);
  field("dwell", phases.dwell);
  field("names", phases.names);
}

void visit(Is<Calibration> auto& calibration, auto&& field) {
  field("budget", calibration.budget);
  field("flights", calibration.flights);
  field("false_alarms", calibration.false_alarms);
  field("margin", calibration.margin);
  field("hours", calibration.hours);
  field("provisional", calibration.provisional);
  field("settings", calibration.settings);
  field("training", calibration.training);
}

void visit(Is<RuleSet> auto& rules, auto&& field) {
  field("fleet", rules.fleet);
  field("version", rules.version);
  field("tick", rules.vocabulary.tick);
  field("repeats_are_silence", rules.vocabulary.repeats_are_silence);
  field("signals", rules.vocabulary.signals);
  field("features", rules.vocabulary.features);
  field("conditions", rules.vocabulary.conditions);
  field("behaviours", rules.behaviours);
  field("phases", rules.phases);
  field("calibration", rules.calibration);
  field("rules", rules.rules);
}

}  // namespace tacit::monitor::fields
