#include "daemon/store/rule_index.hpp"

#include <fmt/format.h>

#include "logic/translate.hpp"
#include "monitor/rule_set_fields.hpp"

namespace tacit::daemon {
namespace {

constexpr int kMostIndexedStates = 1024;

void index_automaton(Database& database, std::int64_t owner, const logic::Dfa& dfa) {
  for (int state = 0; state < dfa.states(); ++state) {
    database.run("INSERT INTO rule_states VALUES (?, ?, ?, ?, ?)", owner, state, state == dfa.initial,
                 static_cast<bool>(dfa.accepting[state]),
                 fmt::format("[{}]", fmt::join(dfa.delta[state], ",")));
  }
}

void index_window_rule(Database& database, std::int64_t owner, const telemetry::Vocabulary& vocabulary,
                       const logic::Formula& formula) {
  int position = 0;
  for (const logic::Proposition proposition : formula.propositions()) {
    const telemetry::Condition& condition = vocabulary.conditions[proposition];
    const telemetry::Feature& feature = vocabulary.features[condition.feature];
    database.run("INSERT INTO rule_propositions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", owner, position++,
                 condition.name, feature.name, feature.unit, monitor::fields::name_of(condition.test),
                 condition.threshold,
                 condition.test == telemetry::Condition::Test::Within ? &condition.upper : nullptr,
                 condition.hysteresis);
  }
  // Over independent propositions, a letter's number is its valuation.
  logic::Alphabet mentioned;
  for (const logic::Proposition proposition : formula.propositions())
    mentioned.add(std::to_string(proposition));
  const logic::Formula renamed = formula.renamed(
      [&](logic::Proposition proposition) { return mentioned.add(std::to_string(proposition)); });
  logic::Dfa automaton;
  try {
    automaton = logic::translate(renamed, mentioned, kMostIndexedStates).dfa;
  } catch (const std::length_error&) {
    return;  // The views then show the formula alone; Tacit's own monitor needs no automaton.
  }
  index_automaton(database, owner, automaton);
}

void index_flight_rule(Database& database, std::int64_t owner, const monitor::Phases& phases,
                       const logic::Dfa& automaton) {
  int position = 0;
  for (const std::string& phase : phases.names) {
    database.run("INSERT INTO rule_propositions (owner, position, name) VALUES (?, ?, ?)", owner, position++,
                 phase);
  }
  index_automaton(database, owner, automaton);
}

}  // namespace

void index_rules(Database& database, const monitor::RuleSet& rules) {
  database.run("DELETE FROM rule_index WHERE fleet = ?", rules.fleet);
  for (const monitor::Rule& rule : rules.rules) {
    const bool windowed = rule.kind == monitor::Rule::Kind::Window;
    database.run(
        "INSERT INTO rule_index VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rules.fleet,
        rules.version, rule.id, monitor::fields::name_of(rule.kind), rule.text, rules.enforced_text(rule),
        rules.learned_text(rule), windowed ? &rule.window : nullptr, rules.vocabulary.tick,
        rule.behaviour >= 0 ? &rules.behaviours.names[rule.behaviour] : nullptr, to_string(rule.severity),
        rule.muted, rule.pinned, rule.manual, rules.calibration.provisional && !rule.manual);
    if (windowed) {
      index_window_rule(database, database.last_id(), rules.vocabulary, rule.enforced);
    } else {
      index_flight_rule(database, database.last_id(), rules.phases, rule.automaton);
    }
  }
}

}  // namespace tacit::daemon
