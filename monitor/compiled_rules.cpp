#include "monitor/compiled_rules.hpp"

#include <algorithm>
#include <optional>

#include "monitor/flight_monitor.hpp"
#include "monitor/long_rules.hpp"
#include "monitor/sentences.hpp"
#include "telemetry/symbols/history.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

using logic::Op;

std::vector<int> monitored_features(const RuleSet& rules) {
  std::vector<int> features = rules.behaviours.features;
  for (const Rule& rule : rules.rules) {
    if (rule.muted) continue;
    for (const int proposition : rule.conditions())
      features.push_back(rules.vocabulary.conditions[proposition].feature);
  }
  return features;
}

/// The truth that `formula` has at every position when `proposition` is `value` throughout, whatever the
/// others are; none if that is not evident from the syntax.
std::optional<bool> forced_truth(const logic::Formula& formula, int proposition, bool value) {
  std::vector<std::optional<bool>> truths;
  for (const logic::Formula::Node& node : formula.nodes()) {
    std::optional<bool> truth;
    if (node.op == Op::Atom && node.left == proposition) truth = value;
    if (node.op == Op::Eventually || node.op == Op::Always) truth = truths[node.left];
    if (node.op == Op::Not && truths[node.left]) truth = !*truths[node.left];
    if (node.op == Op::And && (truths[node.left] == false || truths[node.right] == false)) truth = false;
    if (node.op == Op::Or && (truths[node.left] == true || truths[node.right] == true)) truth = true;
    if (node.op == Op::Implies && (truths[node.left] == false || truths[node.right] == true)) truth = true;
    truths.push_back(truth);
  }
  return truths.back();
}

std::optional<CompiledRules::RunCheck> as_run_check(const Rule& rule,
                                                    const telemetry::Vocabulary& vocabulary) {
  using enum telemetry::Condition::Test;
  const std::vector<logic::Formula::Node>& nodes = rule.enforced.nodes();
  if (nodes.size() != 3 || nodes[0].op != Op::Atom || nodes[1].op != Op::Not || rule.behaviour >= 0)
    return {};
  if (nodes[2].op != Op::Eventually && (nodes[2].op != Op::Always || rule.window > 1)) return {};
  const telemetry::Condition& condition = vocabulary.conditions[nodes[0].left];
  if (condition.hysteresis != 0 || (condition.test != Above && condition.test != Below) ||
      vocabulary.features[condition.feature].kind == telemetry::Feature::Kind::SilentFor)
    return {};
  const double sign = condition.test == Above ? 1 : -1;
  return CompiledRules::RunCheck{condition.feature, rule.window, sign, sign * condition.threshold};
}

CompiledRules::Charge charge_of(const RuleSet& rules, const Rule& rule, std::vector<int> signals) {
  if (const std::vector<int> tested = rule.enforced.propositions(); signals.size() > 1 && !tested.empty()) {
    const int subject = subject_of(rules.vocabulary, rules.vocabulary.conditions[tested.front()].feature);
    std::ranges::stable_partition(signals, [&](int signal) { return signal == subject; });
  }
  CompiledRules::Charge charge{breach_seconds(rules, rule)};
  for (const int signal : signals) charge.signals.push_back(rules.vocabulary.signals[signal].name);
  return charge;
}

}  // namespace

CompiledRules::CompiledRules(RuleSet source)
    : rules(std::move(source)),
      engine(rules.vocabulary, monitored_features(rules)),
      slot_of(rules.vocabulary.conditions.size(), -1),
      long_rules(std::make_shared<const LongRules>(rules)) {
  for (int index = 0; index < static_cast<int>(rules.rules.size()); ++index) {
    const Rule& rule = rules.rules[index];
    signals.push_back(rules.signals_of(rule));
    charges.push_back(charge_of(rules, rule, signals.back()));
    if (rule.muted || is_long(rule)) continue;
    if (rule.is_over_phases()) {
      flight_checks.push_back({index, logic::verdicts(rule.automaton)});
    } else if (const std::optional<RunCheck> run = as_run_check(rule, rules.vocabulary)) {
      window_checks.insert(window_checks.begin() + std::ssize(run_checks), {.rule = index});
      run_checks.push_back(*run);
    } else {
      window_checks.push_back(compile_window_rule(index));
    }
  }
}

CompiledRules::WindowCheck CompiledRules::compile_window_rule(int index) {
  const Rule& rule = rules.rules[index];
  WindowCheck check{
      .rule = index, .first = static_cast<int>(slots.size()), .mask = telemetry::window_mask(rule.window)};
  for (const logic::Formula::Node& node : rule.enforced.nodes()) {
    if (node.op != Op::Atom) continue;
    const telemetry::Condition& condition = rules.vocabulary.conditions[node.left];
    if (slot_of[node.left] < 0) {
      slot_of[node.left] = static_cast<int>(conditions.size());
      conditions.push_back(condition);
    }
    slots.push_back(slot_of[node.left]);
    check.reads_silence |=
        rules.vocabulary.features[condition.feature].kind == telemetry::Feature::Kind::SilentFor;
    if (check.count++ > 0) continue;
    for (const bool value : {true, false}) {
      if (forced_truth(rule.enforced, node.left, value) != true) continue;
      check.has_calm = true;
      check.calm = value ? ~std::uint64_t{0} : 0;
    }
  }
  return check;
}

std::shared_ptr<const CompiledRules> compile(RuleSet rules) {
  return std::make_shared<const CompiledRules>(std::move(rules));
}

const RuleSet& rule_set(const CompiledRules& compiled) { return compiled.rules; }

}  // namespace tacit::monitor
