#include "monitor/rule_set.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <stdexcept>

#include <fmt/format.h>

#include "logic/syntax.hpp"
#include "logic/translate.hpp"
#include "monitor/feature_wording.hpp"
#include "monitor/rule_set_limits.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

/// Names only the conditions that the formula mentions: a rule set has thousands.
std::string formula_text(const RuleSet& rules, const Rule& rule, const logic::Formula& formula) {
  if (!rule.has_formula()) {
    const std::string& kind = rule.course.scope.name;
    return fmt::format("phase automaton with {} states{}", rule.automaton.states(),
                       !rule.course.by_phase ? ""
                       : kind.empty()        ? ", for all flights"
                                             : ", for flights " + kind);
  }
  if (rule.kind == Rule::Kind::Ordering) return logic::to_string(formula, rules.alphabet(rule));
  logic::Alphabet mentioned;
  const logic::Formula renamed = formula.renamed([&](logic::Proposition proposition) {
    return mentioned.add(rules.vocabulary.conditions[proposition].name);
  });
  return logic::to_string(renamed, mentioned);
}

}  // namespace

std::string_view to_string(Severity severity) {
  return severity == Severity::Notice ? "notice" : severity == Severity::Warning ? "warning" : "critical";
}

Severity parse_severity(std::string_view name) {
  for (const Severity severity : {Severity::Notice, Severity::Warning, Severity::Critical}) {
    if (to_string(severity) == name) return severity;
  }
  throw std::invalid_argument(fmt::format(R"(severity "{}" is not one of: notice, warning, critical)", name));
}

std::vector<int> Rule::conditions() const {
  if (kind != Kind::Flight) return is_over_phases() ? std::vector<int>{} : enforced.propositions();
  std::set<int> all(course.conditions.begin(), course.conditions.end());
  all.insert(course.scope.once.begin(), course.scope.once.end());
  all.insert(course.scope.unless.begin(), course.scope.unless.end());
  return {all.begin(), all.end()};
}

const Rule* RuleSet::find(std::string_view id) const {
  const auto found = std::ranges::find(rules, id, &Rule::id);
  return found == rules.end() ? nullptr : &*found;
}

logic::Alphabet RuleSet::alphabet(const Rule& rule) const {
  if (rule.is_over_phases()) return phase_alphabet(phases);
  std::vector<std::string> names;
  names.reserve(vocabulary.conditions.size());
  for (const telemetry::Condition& condition : vocabulary.conditions) names.push_back(condition.name);
  return logic::Alphabet(std::move(names));
}

logic::Alphabet phase_alphabet(const Phases& phases) {
  logic::Alphabet alphabet(phases.names);
  std::vector<logic::Proposition> all(phases.names.size());
  std::iota(all.begin(), all.end(), 0);
  if (!all.empty()) alphabet.constrain({logic::Alphabet::Group::Kind::OneHot, all});
  return alphabet;
}

logic::Dfa phase_automaton(const logic::Formula& formula, const Phases& phases) {
  const logic::Alphabet alphabet = phase_alphabet(phases);
  const logic::FormulaAutomaton automaton = logic::translate(formula, alphabet, 16 * kMaxAutomatonStates);
  logic::Dfa dfa = automaton.dfa;
  for (int state = 0; state < dfa.states(); ++state) {
    dfa.delta[state].resize(alphabet.size());
    for (int phase = 0; phase < alphabet.size(); ++phase) {
      const auto bit = std::ranges::find(automaton.propositions, phase) - automaton.propositions.begin();
      const std::uint64_t valuation = bit < std::ssize(automaton.propositions) ? std::uint64_t{1} << bit : 0;
      dfa.delta[state][phase] =
          automaton.dfa
              .delta[state][std::ranges::find(automaton.letters, valuation) - automaton.letters.begin()];
    }
  }
  return logic::minimize(dfa);
}

std::string RuleSet::enforced_text(const Rule& rule) const {
  return formula_text(*this, rule, rule.enforced);
}

std::string RuleSet::learned_text(const Rule& rule) const { return formula_text(*this, rule, rule.learned); }

std::vector<int> RuleSet::signals_of(const Rule& rule) const {
  if (rule.is_over_phases()) return phases.signal < 0 ? std::vector<int>{} : std::vector{phases.signal};
  std::set<int> signals;
  for (const logic::Proposition proposition :
       rule.kind == Rule::Kind::Flight ? rule.course.conditions : rule.enforced.propositions()) {
    const std::vector<int> read =
        signals_read(vocabulary, without_power(vocabulary, vocabulary.conditions[proposition].feature));
    signals.insert(read.begin(), read.end());
  }
  return {signals.begin(), signals.end()};
}

std::vector<std::string> RuleSet::letter_names(const Rule& rule) const {
  if (rule.is_over_phases()) return phases.names;
  const std::vector<int>& conditions = rule.course.conditions;
  std::vector<std::string> names;
  for (int letter = 0; letter < rule.automaton.letters(); ++letter) {
    if (rule.course.by_phase) {
      names.push_back(phase_name(vocabulary, vocabulary.conditions[conditions[letter]]));
      continue;
    }
    std::vector<std::string> literals;
    literals.reserve(conditions.size());
    for (std::size_t bit = 0; bit < conditions.size(); ++bit)
      literals.push_back(fmt::format(R"({}"{}")", (letter >> bit & 1) != 0 ? "" : "!",
                                     vocabulary.conditions[conditions[bit]].name));
    names.push_back(fmt::to_string(fmt::join(literals, " & ")));
  }
  return names;
}

}  // namespace tacit::monitor
