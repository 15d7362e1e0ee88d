#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>
#include <boost/json/value.hpp>
#include <boost/json/value_from.hpp>

#include "daemon/cli/command.hpp"
#include "daemon/config/spelling.hpp"
#include "learner/samples/reader.hpp"
#include "logic/evaluate.hpp"
#include "logic/inclusion.hpp"
#include "logic/syntax.hpp"
#include "logic/translate.hpp"
#include "monitor/json_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {
namespace {

logic::Formula formula_argument(const Arguments& arguments, const std::string& name,
                                logic::Alphabet& alphabet) {
  try {
    return logic::parse_formula(arguments.text(name), alphabet);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{} formula, {}",
                                            name == "A"   ? "first"
                                            : name == "B" ? "second"
                                                          : "the",
                                            error.what()));
  }
}

/// The formula's truth on the positive or the negative traces of a file.
struct TraceTruths {
  TraceTruths(const logic::Formula& formula, const std::vector<logic::Word>& words) {
    for (const logic::Word& word : words) holds.emplace_back(logic::satisfies(word, formula));
  }

  long accepted() const { return std::ranges::count(holds, boost::json::value(true)); }

  void print(const std::vector<int>& lines, const char* suffix) const {
    for (std::size_t trace = 0; trace < holds.size(); ++trace) {
      fmt::print("line {}: {}{}\n", lines[trace], holds[trace].as_bool(), suffix);
    }
  }

  boost::json::array holds;
};

int evaluate_formula(const Arguments& arguments) {
  const std::string path = arguments.text("FILE");
  const learner::TraceFile file = learner::read_trace_file(path);
  const std::vector<std::string>& known = file.sample.alphabet.names();
  logic::Alphabet alphabet = file.sample.alphabet;
  const logic::Formula formula = formula_argument(arguments, "FORMULA", alphabet);
  if (alphabet.size() > file.sample.alphabet.size()) {
    const std::string& unknown = alphabet.names()[known.size()];
    throw std::invalid_argument(telemetry::printable(fmt::format(
        R"({} has no proposition "{}"; the nearest is "{}")", path, unknown, nearest_name(unknown, known))));
  }
  const TraceTruths positives(formula, file.sample.positives);
  const TraceTruths negatives(formula, file.sample.negatives);
  if (arguments.has("--json")) {
    const boost::json::object answer{
        {"formula", logic::to_string(formula, alphabet)},
        {"size", formula.size()},
        {"consistent", positives.accepted() == std::ssize(positives.holds) && negatives.accepted() == 0},
        {"positives", positives.holds},
        {"negatives", negatives.holds}};
    fmt::print("{}\n", monitor::json_text(answer));
    return 0;
  }
  positives.print(file.positive_lines, "");
  negatives.print(file.negative_lines, " (a negative trace)");
  fmt::print("It holds on {} of {} positive traces", positives.accepted(), positives.holds.size());
  if (!negatives.holds.empty())
    fmt::print(" and on {} of {} negative ones", negatives.accepted(), negatives.holds.size());
  fmt::print(".\n");
  return 0;
}

/// A line of a `.trace` file.
std::string witness_line(const logic::Word& word) {
  std::string line;
  for (int position = 0; position < word.length(); ++position) {
    if (position > 0) line += ';';
    for (int atom = 0; atom < word.propositions(); ++atom) {
      line += fmt::format("{}{:d}", atom > 0 ? "," : "", word.holds(position, atom));
    }
  }
  return line;
}

/// The names that hold at each position.
std::vector<std::vector<std::string>> witness_steps(const logic::Word& word,
                                                    const logic::Alphabet& alphabet) {
  std::vector<std::vector<std::string>> steps(word.length());
  for (int position = 0; position < word.length(); ++position) {
    for (int atom = 0; atom < alphabet.size(); ++atom) {
      if (word.holds(position, atom)) steps[position].push_back(alphabet.name(atom));
    }
  }
  return steps;
}

void print_witness(const logic::Word& word, const logic::Alphabet& alphabet) {
  fmt::print("no\nA shortest trace that satisfies the first formula but not the second:\n");
  int position = 0;
  for (const std::vector<std::string>& names : witness_steps(word, alphabet)) {
    fmt::print("  step {}: {{{}}}\n", ++position,
               telemetry::printable(fmt::format("{}", fmt::join(names, ", "))));
  }
  if (alphabet.size() == 0) return;
  fmt::print("As a .trace line over {}: {}\n",
             telemetry::printable(fmt::format("{}", fmt::join(alphabet.names(), ","))), witness_line(word));
}

/// The formulas' propositions in the order in which a file would list them, with `x2` before `x10`.
logic::Alphabet alphabet_of(const Arguments& arguments, const std::vector<std::string>& formulas) {
  logic::Alphabet mentioned;
  for (const std::string& formula : formulas) formula_argument(arguments, formula, mentioned);
  std::vector<std::string> names = mentioned.names();
  std::ranges::sort(names, {}, [](const std::string& name) {
    return std::tuple(name.substr(0, name.find_last_not_of("0123456789") + 1), name.size(), name);
  });
  return logic::Alphabet(names);
}

int decide_implication(const Arguments& arguments) {
  logic::Alphabet alphabet = alphabet_of(arguments, {"A", "B"});
  const logic::Formula stronger = formula_argument(arguments, "A", alphabet);
  const logic::Formula weaker = formula_argument(arguments, "B", alphabet);
  const std::optional<logic::Word> witness = logic::find_counterexample(stronger, weaker, alphabet);
  if (arguments.has("--json")) {
    const boost::json::object answer{
        {"implies", !witness},
        {"propositions", boost::json::value_from(alphabet.names())},
        {"witness", witness ? boost::json::value(witness_line(*witness)) : nullptr},
        {"steps", witness ? boost::json::value_from(witness_steps(*witness, alphabet)) : nullptr}};
    fmt::print("{}\n", monitor::json_text(answer));
  } else if (witness) {
    print_witness(*witness, alphabet);
  } else {
    fmt::print("yes\nEvery trace that satisfies the first formula satisfies the second.\n");
  }
  return 0;
}

const char* verdict_word(logic::Verdict verdict) {
  return verdict == logic::Verdict::Satisfied  ? "satisfied"
         : verdict == logic::Verdict::Violated ? "violated"
                                               : "open";
}

boost::json::object formula_automaton_json(const logic::FormulaAutomaton& automaton,
                                           const logic::Alphabet& alphabet) {
  const logic::Dfa& dfa = automaton.dfa;
  boost::json::array accepting;
  boost::json::array verdicts;
  for (const logic::Verdict verdict : logic::verdicts(dfa)) {
    if (dfa.accepting[verdicts.size()]) accepting.emplace_back(verdicts.size());
    verdicts.emplace_back(verdict_word(verdict));
  }
  return {{"states", dfa.states()},
          {"propositions", boost::json::value_from(alphabet.names())},
          {"alphabet", boost::json::value_from(logic::letter_names(automaton, alphabet))},
          {"initial", dfa.initial},
          {"accepting", accepting},
          {"verdicts", verdicts},
          {"delta", boost::json::value_from(dfa.delta)}};
}

void print_formula_automaton(const logic::Dfa& dfa, const std::vector<logic::Transition>& transitions) {
  const std::vector<logic::Verdict> verdicts = logic::verdicts(dfa);
  fmt::print("{} state{}\n", dfa.states(), dfa.states() == 1 ? "" : "s");
  int state = -1;
  for (const logic::Transition& transition : transitions) {
    if (std::exchange(state, transition.from) != transition.from) {
      fmt::print("state {}: {}{}, {}\n", state, state == dfa.initial ? "initial, " : "",
                 dfa.accepting[state] ? "accepting" : "rejecting", verdict_word(verdicts[state]));
    }
    fmt::print("  to {} on {}\n", transition.to, telemetry::printable(transition.label));
  }
}

int translate_formula(const Arguments& arguments) {
  if (arguments.has("--json") && arguments.has("--dot"))
    throw std::invalid_argument("choose one of --json and --dot");
  logic::Alphabet alphabet = alphabet_of(arguments, {"FORMULA"});
  const logic::Formula formula = formula_argument(arguments, "FORMULA", alphabet);
  const logic::FormulaAutomaton automaton = logic::translate(formula, alphabet);
  if (arguments.has("--json")) {
    fmt::print("{}\n", monitor::json_text(formula_automaton_json(automaton, alphabet)));
  } else if (arguments.has("--dot")) {
    fmt::print("{}", logic::draw(automaton.dfa, logic::guarded_transitions(automaton, alphabet)));
  } else {
    print_formula_automaton(automaton.dfa, logic::guarded_transitions(automaton, alphabet));
  }
  return 0;
}

const Registration kFormulaEval({"formula eval",
                                 "Say on which traces of a file a formula holds",
                                 {{"FORMULA", Option::Kind::Value, "Such as 'G (x1 -> F x0)'", "", true},
                                  {"FILE", Option::Kind::Value, "A .trace file", "", true},
                                  json_option()},
                                 evaluate_formula});

const Registration kFormulaImplies(
    {"formula implies",
     "Decide whether A implies B, and if not print a shortest trace that shows it",
     {{"A", Option::Kind::Value, "A formula", "", true},
      {"B", Option::Kind::Value, "Another formula", "", true},
      json_option()},
     decide_implication});

const Registration kFormulaDfa({"formula dfa",
                                "Translate a formula to its minimal automaton",
                                {{"FORMULA", Option::Kind::Value, "Such as 'G (x1 -> F x0)'", "", true},
                                 json_option(),
                                 {"--dot", Option::Kind::Flag, "Print the automaton for Graphviz"}},
                                translate_formula});

}  // namespace
}  // namespace tacit::daemon
