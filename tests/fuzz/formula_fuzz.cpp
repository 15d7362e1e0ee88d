// The formula parser. What it accepts must survive being printed and read again, and if it is small, the
// evaluator, the search for a model and the translation must agree on it.
#include <stdexcept>

#include "logic/evaluate.hpp"
#include "logic/inclusion.hpp"
#include "logic/syntax.hpp"
#include "logic/translate.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace {

namespace logic = tacit::logic;
using tacit::testing::require;

void check_semantics(const logic::Formula& formula, const logic::Alphabet& alphabet) {
  const std::optional<logic::Word> model = logic::find_model(formula, alphabet);
  require(!model || logic::satisfies(*model, formula), "a model satisfies its formula");
  const logic::Dfa dfa = logic::translate(formula, alphabet).dfa;
  require((logic::verdicts(dfa)[dfa.initial] == logic::Verdict::Violated) == !model,
          "the automaton is empty just when there is no model");
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  logic::Alphabet alphabet;
  logic::Formula formula;
  try {
    formula = logic::parse_formula(tacit::testing::as_text(data, size), alphabet);
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const std::string text = logic::to_string(formula, alphabet);
  require(text.size() > logic::kMaxFormulaBytes || logic::parse_formula(text, alphabet) == formula,
          "a formula survives a round trip");
  if (formula.size() <= 10) check_semantics(formula, alphabet);
  return 0;
}
