// Which of several right answers to show first: the tightest, then the smallest, then the most readable.
#pragma once

#include <vector>

#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// The same formula with the simpler operand of `&`, `|` and `<->` first, unless the other continues a
/// chain, which then needs no parentheses.
logic::Formula tidy(const logic::Formula& formula);

/// A total order on tidy formulas: by size, by length in print, by how plain the operators are.
bool more_readable(const logic::Formula& first, const logic::Formula& second);

class Ranking {
 public:
  /// Longer words count as this long, so that ranking costs the same on any sample.
  static constexpr int kLongestCounted = 256;

  /// `sample` must outlive the ranking.
  explicit Ranking(const LtlSample& sample);

  /// Grows with the share of words of the sample's lengths that `formula` accepts. It is rounded, so that
  /// equal shares compare equal.
  long looseness(const logic::Formula& formula) const;
  /// Tightest first; at equal shares, by `more_readable`.
  void sort(std::vector<logic::Formula>& formulas) const;

 private:
  const logic::Alphabet& alphabet_;
  logic::Lengths lengths_;
};

}  // namespace tacit::learner
