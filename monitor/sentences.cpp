#include "monitor/sentences.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "monitor/calibration_text.hpp"
#include "monitor/families.hpp"
#include "monitor/formula_reading.hpp"
#include "monitor/law_wording.hpp"
#include "monitor/ordering_idioms.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

using Node = logic::Formula::Node;
using logic::Op;

/// A rule of the form `G !p`, `F !p`, or either with `p & q` or `p & q & r` for `p`.
struct Prohibition {
  int excess = 0;
  std::vector<int> context;
  bool lasting = false;
};

/// False if the node is anything but a conjunction of atoms.
bool collect_conjuncts(const std::vector<Node>& nodes, const Node& node, std::vector<int>& atoms) {
  if (node.op == Op::Atom) atoms.push_back(node.left);
  if (node.op != Op::And) return node.op == Op::Atom && atoms.size() <= 3;
  return collect_conjuncts(nodes, nodes[node.left], atoms) &&
         collect_conjuncts(nodes, nodes[node.right], atoms);
}

std::optional<Prohibition> as_prohibition(const Rule& rule) {
  const std::vector<Node>& nodes = rule.enforced.nodes();
  const Node& outer = nodes.back();
  if (logic::arity(outer.op) != 1 || logic::arity(nodes[outer.left].op) != 1) return {};
  const Node& inner = nodes[outer.left];
  const Op temporal = outer.op == Op::Not ? inner.op : outer.op;
  if ((outer.op == Op::Not) == (inner.op == Op::Not) ||
      (temporal != Op::Always && temporal != Op::Eventually))
    return {};
  const bool lasting = rule.window > 1 && (temporal == Op::Eventually) != (outer.op == Op::Not);
  std::vector<int> atoms;
  if (!collect_conjuncts(nodes, nodes[inner.left], atoms)) return {};
  return Prohibition{atoms.front(), {atoms.begin() + 1, atoms.end()}, lasting};
}

std::string window_text(const RuleSet& rules, const Rule& rule) {
  return telemetry::quantity_text(rule.window * rules.vocabulary.tick, "s");
}

/// " for 2 s while throttle is above 0.5".
std::string circumstances(const RuleSet& rules, const Rule& rule, const Prohibition& prohibition, bool past) {
  std::string text = prohibition.lasting ? " for " + window_text(rules, rule) : "";
  for (const int condition : prohibition.context) {
    const Clause context = clause_in(rules, rule, condition);
    text += (condition == prohibition.context.front() ? " while " : " and ") +
            (past ? context.past(false) : context.present());
  }
  return text;
}

std::string behaviour_text(const RuleSet& rules, const Rule& rule) {
  return rule.behaviour < 0 ? "" : fmt::format(" (during \"{}\")", rules.behaviours.names[rule.behaviour]);
}

std::string normal_flights_text(const RuleSet& rules, const Rule& rule,
                                const std::optional<Prohibition>& prohibition) {
  if (rule.manual) return "";
  const Evidence& evidence = rule.evidence;
  const std::string lead = "; in " + counted(evidence.flights, "normal flight");
  if (prohibition && prohibition->lasting && evidence.longest_run > 0) {
    return fmt::format("{} that never lasted over {}", lead,
                       telemetry::quantity_text(evidence.longest_run, "s"));
  }
  if (!prohibition || evidence.extreme == 0) return lead + " that never happened";
  const telemetry::Condition& excess = rules.vocabulary.conditions[prohibition->excess];
  return fmt::format(
      "{} the {} was {}", lead, excess.test == telemetry::Condition::Test::Below ? "least" : "most",
      telemetry::everyday_amount(evidence.extreme, rules.vocabulary.features[excess.feature].unit));
}

std::string readings_text(const RuleSet& rules, const Rule& rule, const std::vector<double>& values) {
  std::vector<std::string> readings;
  for (const int index : rules.signals_of(rule)) {
    const telemetry::Signal& signal = rules.vocabulary.signals[index];
    const double value = values[index];
    if (std::isnan(value) || (!signal.modes.empty() && value < 0)) continue;
    readings.push_back(everyday_name(signal) + " " +
                       (signal.modes.empty() ? telemetry::everyday_amount(value, signal.unit, 4)
                                             : signal.modes[static_cast<std::size_t>(value)]));
  }
  return readings.empty() ? "" : fmt::format(". Last read: {}", fmt::join(readings, ", "));
}

/// `!(p & X !p)`: the one shape that reports a condition only once it is over.
std::optional<int> ended_condition(const logic::Formula& formula) {
  const std::vector<int> propositions = formula.propositions();
  if (propositions.size() != 1) return {};
  return formula == never_ends(propositions.front()) ? std::optional(propositions.front()) : std::nullopt;
}

}  // namespace

logic::Formula never_ends(logic::Proposition proposition) {
  using logic::Formula;
  const Formula atom = Formula::atom(proposition);
  return Formula::unary(
      Op::Not, Formula::binary(Op::And, atom, Formula::unary(Op::Next, Formula::unary(Op::Not, atom))));
}

std::string rule_sentence(const RuleSet& rules, const Rule& rule) {
  if (rule.kind == Rule::Kind::Flight) return course_sentence(rules, rule);
  if (rule.kind == Rule::Kind::Automaton) return "flights pass through their phases in the usual order";
  if (rule.kind != Rule::Kind::Window) {
    if (std::optional<std::string> idiom = ordering_idiom(rule.enforced, rules.phases)) return *idiom;
    const auto phase = [&](int index) { return Clause{"the phase", "be", phase_text(rules.phases, index)}; };
    return "from the start, " + read_formula(rule.enforced, phase, "next");
  }
  const auto condition = [&](int index) { return clause_in(rules, rule, index); };
  if (const std::optional<Prohibition> prohibition = as_prohibition(rule)) {
    return condition(prohibition->excess).never(prohibition->lasting) +
           circumstances(rules, rule, *prohibition, false) + behaviour_text(rules, rule);
  }
  if (const std::optional<int> ended = ended_condition(rule.enforced))
    return condition(*ended).never() + " in mid-flight";
  const Node& root = rule.enforced.root();
  if (root.op == Op::Eventually && rule.window == 1)
    return read_formula(rule.enforced.subformula(root.left), condition, "a tick later") + " throughout";
  if (root.op == Op::Eventually && rule.enforced.nodes()[root.left].op == Op::Implies) {
    const logic::Formula invariant = logic::Formula::unary(Op::Always, rule.enforced.subformula(root.left));
    return fmt::format("{} (lapses under {} aside){}", read_formula(invariant, condition, "a tick later"),
                       window_text(rules, rule), behaviour_text(rules, rule));
  }
  if (root.op == Op::Implies && rule.enforced.nodes()[root.right].op == Op::Eventually) {
    const auto read = [&](int node) {
      return read_formula(rule.enforced.subformula(node), condition, "a tick later");
    };
    return fmt::format("whenever {}, within {} {}{}", read(root.left), window_text(rules, rule),
                       read(rule.enforced.nodes()[root.right].left), behaviour_text(rules, rule));
  }
  const std::string lead = rule.window == 1 ? "" : fmt::format("in any {}: ", window_text(rules, rule));
  return lead + read_formula(rule.enforced, condition, "a tick later") + behaviour_text(rules, rule);
}

std::string breach_sentence(const RuleSet& rules, const Rule& rule, const std::vector<double>& features,
                            const std::vector<double>& signals) {
  const std::optional<Prohibition> prohibition = as_prohibition(rule);
  std::string event = "this no longer held: " + rule.text;
  if (prohibition) {
    const Clause excess = clause_in(rules, rule, prohibition->excess, &features);
    event = excess.past(prohibition->lasting) + circumstances(rules, rule, *prohibition, true) +
            behaviour_text(rules, rule);
    if (rule.manual && rule.text != rule_sentence(rules, rule)) event = rule.text + ": " + event;
  } else if (const std::optional<int> ended = ended_condition(rule.enforced)) {
    event = clause_in(rules, rule, *ended).past(false);
  }
  return event + normal_flights_text(rules, rule, prohibition) + readings_text(rules, rule, signals);
}

double breach_seconds(const RuleSet& rules, const Rule& rule) {
  if (rule.kind == Rule::Kind::Flight) return rule.course.dwell * rules.vocabulary.tick;
  if (rule.kind != Rule::Kind::Window) return rules.phases.dwell * rules.vocabulary.tick;
  double lead = 0;
  for (const int proposition : rule.enforced.propositions()) {
    const telemetry::Condition& condition = rules.vocabulary.conditions[proposition];
    using enum telemetry::Feature::Kind;
    const telemetry::Feature::Kind kind = rules.vocabulary.features[condition.feature].kind;
    if (kind == StuckFor || kind == MissingFor || kind == SilentFor)
      lead = std::max(lead, condition.threshold);
    // Only the first input tells of the fault; the others are what it is held against.
    for (int index = condition.feature; !rules.vocabulary.features[index].inputs.empty();) {
      const telemetry::Feature& feature = rules.vocabulary.features[index];
      index = feature.inputs.front();
      // About half of a long mean must be faulty to break its bound.
      if (feature.kind == Strength || feature.span > kMaxWindow)
        lead = std::max(lead, feature.span * rules.vocabulary.tick / 2);
    }
  }
  return lead + rule.window * rules.vocabulary.tick;
}

}  // namespace tacit::monitor
