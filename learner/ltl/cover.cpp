#include "learner/ltl/cover.hpp"

#include <algorithm>
#include <stdexcept>

#include "learner/ltl/comparison.hpp"
#include "logic/evaluate.hpp"

namespace tacit::learner {
namespace {

/// About a millisecond.
constexpr long kStepsPerProof = 400'000;

/// A premise joins the question only when a witness breaks it, so a question stays over a few
/// propositions however many the premises mention together.
bool follows(const logic::Formula& formula, const std::vector<logic::Formula>& premises,
             Comparison& comparison) {
  logic::Formula question = logic::Formula::unary(logic::Op::Not, formula);
  try {
    while (const std::optional<logic::Word> witness = comparison.model(question, kStepsPerProof)) {
      const auto broken = std::ranges::find_if(premises, [&](const logic::Formula& premise) {
        return &premise != &formula && !logic::satisfies(*witness, premise);
      });
      if (broken == premises.end()) return false;
      question = logic::Formula::binary(logic::Op::And, question, *broken);
    }
  } catch (const std::length_error&) {
    return false;
  }
  return true;
}

}  // namespace

std::vector<logic::Formula> find_cover(const std::vector<logic::Formula>& formulas, const LtlSample& sample,
                                       const logic::Lengths& lengths, const Control& control) {
  if (formulas.size() < 2) return formulas;
  Comparison comparison(sample, lengths);
  std::vector<logic::Formula> cover;
  for (const logic::Formula& formula : formulas) {
    if (control.stopped() || !follows(formula, cover, comparison)) cover.push_back(formula);
  }
  for (long index = std::ssize(cover) - 2; index >= 0 && !control.stopped(); --index) {
    if (follows(cover[index], cover, comparison)) cover.erase(cover.begin() + index);
  }
  return cover;
}

}  // namespace tacit::learner
