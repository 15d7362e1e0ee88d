// Evaluates the catalogue on 64 words at once: a machine word holds one position of each.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "learner/mining/families/laws/catalogue.hpp"
#include "learner/mining/signals/spelling.hpp"

namespace tacit::mining::laws {

inline constexpr int kBatchSize = 64;

/// Short words repeat their last letter, which no formula without `X` can tell.
class Batch {
 public:
  /// At most `kBatchSize` words. Empty ones are left out.
  explicit Batch(std::span<const Spelled> words);

  std::uint64_t words = 0;  ///< A bit for each.
  std::size_t length = 1;
  std::array<std::vector<std::uint64_t>, kMostSymbols> columns;  ///< By proposition, then position.
};

class Evaluator {
 public:
  explicit Evaluator(const Catalogue& catalogue) : catalogue_(catalogue) {}

  /// For each law, the words that it rejects once the propositions of `mask` are negated.
  const std::vector<std::uint64_t>& rejections(const Batch& batch, int mask, std::span<const int> laws);
  /// The same for one of the catalogue's own lists, whose operands are found only once.
  const std::vector<std::uint64_t>& rejections_of_list(const Batch& batch, int mask,
                                                       const std::vector<int>& list);

 private:
  const std::vector<std::uint64_t>& evaluate(const Batch& batch, int mask, std::span<const int> laws,
                                             std::span<const int> operands);
  std::vector<int> find_needed(std::span<const int> laws);
  void compute_row(int operand);
  std::uint64_t truth_at_start(const CatalogueEntry& law) const;
  std::uint64_t* row(int operand) { return rows_.data() + operand * length_; }
  const std::uint64_t* row(int operand) const { return rows_.data() + operand * length_; }

  /// An operand's truth at the first position, at some position, and at all.
  struct Summary {
    std::uint64_t first, some, all;
  };

  const Catalogue& catalogue_;
  std::size_t length_ = 0;
  std::vector<std::uint64_t> needed_;  ///< A bit for each operand; all zero between calls.
  std::map<const std::vector<int>*, std::vector<int>> operands_of_lists_;
  std::vector<std::uint64_t> rows_;
  std::vector<Summary> summaries_;
  std::vector<std::uint64_t> rejections_;
};

}  // namespace tacit::mining::laws
