// Exact questions about languages, answered with words that are also useful for later questions.
#pragma once

#include <limits>
#include <optional>

#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// In a witness, the propositions that the question does not involve copy a positive word. It then
/// satisfies most other formulas that fit the sample, and so separates many more pairs than this one.
class Comparison {
 public:
  /// `sample` must outlive the comparison.
  Comparison(const LtlSample& sample, logic::Lengths lengths)
      : sample_(&sample), lengths_(std::move(lengths)) {}

  /// A word that satisfies `formula`. Throws std::length_error past `max_steps`.
  std::optional<logic::Word> model(const logic::Formula& formula,
                                   long max_steps = std::numeric_limits<long>::max());
  /// A word that satisfies `stronger` but not `weaker`.
  std::optional<logic::Word> counterexample(const logic::Formula& stronger, const logic::Formula& weaker);

 private:
  const LtlSample* sample_;
  logic::Lengths lengths_;
  std::size_t turn_ = 0;
};

}  // namespace tacit::learner
