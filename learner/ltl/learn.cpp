#include "learner/ltl/learn.hpp"

#include <stdexcept>

#include <fmt/format.h>

#include "learner/ltl/cover.hpp"
#include "learner/ltl/enumerate.hpp"
#include "learner/ltl/ranking.hpp"
#include "learner/ltl/sat_learner.hpp"

namespace tacit::learner {
namespace {

void check_words(const std::vector<logic::Word>& words, const logic::Alphabet& alphabet, const char* kind) {
  for (std::size_t index = 0; index < words.size(); ++index) {
    const auto refuse = [&](const char* cause) {
      return std::invalid_argument(fmt::format("{} trace {} {}", kind, index + 1, cause));
    };
    if (words[index].length() == 0) throw refuse("is empty");
    if (words[index].propositions() < alphabet.size()) throw refuse("lacks some of the propositions");
    if (!alphabet.allows(words[index])) throw refuse("has a letter that the alphabet rules out");
  }
}

}  // namespace

LtlResult learn_ltl(const LtlSample& sample, const LtlOptions& options, const Control& control) {
  check_words(sample.positives, sample.alphabet, "positive");
  check_words(sample.negatives, sample.alphabet, "negative");
  LtlResult result = options.algorithm == LtlAlgorithm::Enumerate
                         ? learn_by_enumeration(sample, options, control)
                         : learn_with_sat(sample, options, control);
  result.formula = tidy(result.formula);
  if (result.formulas.empty()) return result;

  for (logic::Formula& formula : result.formulas) formula = tidy(formula);
  Ranking(sample).sort(result.formulas);
  result.formula = result.formulas.front();
  if (options.cover)
    result.cover = find_cover(result.formulas, sample, compared_lengths(sample, options), control);
  return result;
}

}  // namespace tacit::learner
