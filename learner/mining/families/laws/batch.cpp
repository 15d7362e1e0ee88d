#include "learner/mining/families/laws/batch.hpp"

#include <algorithm>
#include <bit>

namespace tacit::mining::laws {

using logic::Op;

Batch::Batch(std::span<const Spelled> spelled) {
  for (const Spelled& word : spelled) length = std::max(length, word.steps.size());
  for (std::vector<std::uint64_t>& column : columns) column.resize(length);
  for (std::size_t place = 0; place < spelled.size(); ++place) {
    const std::vector<Spelled::Step>& steps = spelled[place].steps;
    if (steps.empty()) continue;
    words |= std::uint64_t{1} << place;
    for (std::size_t at = 0; at < length; ++at) {
      const auto letter = static_cast<std::uint64_t>(steps[std::min(at, steps.size() - 1)].letter);
      for (int bit = 0; bit < kMostSymbols; ++bit) columns[bit][at] |= (letter >> bit & 1) << place;
    }
  }
}

/// Ascending, and so each after its own operands.
std::vector<int> Evaluator::find_needed(std::span<const int> laws) {
  needed_.resize(catalogue_.operands() / 64 + 1);
  const auto need = [&](int entry) {
    for (const int operand : catalogue_.entries()[entry].operands)
      needed_[operand / 64] |= std::uint64_t{1} << operand % 64;
  };
  for (const int law : laws) need(law);
  // No entry's operands come after it, so one pass from the last finds them all.
  std::vector<int> operands;
  for (int word = static_cast<int>(needed_.size()) - 1; word >= 0; --word) {
    while (needed_[word] != 0) {
      const int bit = 63 - std::countl_zero(needed_[word]);
      need(operands.emplace_back(64 * word + bit));
      needed_[word] &= ~(std::uint64_t{1} << bit);
    }
  }
  std::ranges::reverse(operands);
  return operands;
}

void Evaluator::compute_row(int operand) {
  const CatalogueEntry& entry = catalogue_.entries()[operand];
  std::uint64_t* own = row(operand);
  const std::uint64_t* left = row(entry.operands[0]);
  const std::uint64_t* right = row(entry.operands[1]);
  const auto fill = [&, length = length_](std::uint64_t later, const auto& truth) {
    std::uint64_t some = 0;
    std::uint64_t all = ~some;
    for (std::size_t at = length; at-- > 0;) {
      own[at] = later = truth(left[at], right[at], later);
      some |= later;
      all &= later;
    }
    summaries_[operand] = {later, some, all};
  };
  using Bits = std::uint64_t;
  switch (entry.op) {
    case Op::Not:
      return fill(0, [](Bits a, Bits, Bits) { return ~a; });
    case Op::And:
      return fill(0, [](Bits a, Bits b, Bits) { return a & b; });
    case Op::Or:
      return fill(0, [](Bits a, Bits b, Bits) { return a | b; });
    case Op::Implies:
      return fill(0, [](Bits a, Bits b, Bits) { return ~a | b; });
    case Op::Eventually:
      return fill(0, [](Bits a, Bits, Bits later) { return a | later; });
    case Op::Always:
      return fill(~Bits{0}, [](Bits a, Bits, Bits later) { return a & later; });
    case Op::Until:
      return fill(0, [](Bits a, Bits b, Bits later) { return b | (a & later); });
    default:
      left = right = own;
      return fill(0, [](Bits a, Bits, Bits) { return a; });
  }
}

std::uint64_t Evaluator::truth_at_start(const CatalogueEntry& law) const {
  const Summary& left = summaries_[law.operands[0]];
  const Summary& right = summaries_[law.operands[1]];
  switch (law.op) {
    case Op::Not:
      return ~left.first;
    case Op::And:
      return left.first & right.first;
    case Op::Or:
      return left.first | right.first;
    case Op::Implies:
      return ~left.first | right.first;
    case Op::Eventually:
      return left.some;
    case Op::Always:
      return left.all;
    default:
      break;
  }
  // Most words settle an until within a few letters.
  std::uint64_t holds = right.first | (left.all & right.some);
  std::uint64_t open = left.first & right.some & ~holds;
  const std::uint64_t* kept = row(law.operands[0]);
  const std::uint64_t* reached = row(law.operands[1]);
  for (std::size_t at = 1; open != 0; ++at) {
    holds |= open & reached[at];
    open &= kept[at] & ~reached[at];
  }
  return holds;
}

const std::vector<std::uint64_t>& Evaluator::rejections(const Batch& batch, int mask,
                                                        std::span<const int> laws) {
  return evaluate(batch, mask, laws, find_needed(laws));
}

const std::vector<std::uint64_t>& Evaluator::rejections_of_list(const Batch& batch, int mask,
                                                                const std::vector<int>& list) {
  const auto [known, is_new] = operands_of_lists_.try_emplace(&list);
  if (is_new) known->second = find_needed(list);
  return evaluate(batch, mask, list, known->second);
}

const std::vector<std::uint64_t>& Evaluator::evaluate(const Batch& batch, int mask, std::span<const int> laws,
                                                      std::span<const int> operands) {
  length_ = batch.length;
  rows_.resize(std::max(rows_.size(), length_ * catalogue_.operands()));
  summaries_.resize(catalogue_.operands());
  for (int atom = 0; atom < catalogue_.width(); ++atom) {
    const bool negated = (mask >> atom & 1) != 0;
    std::ranges::transform(batch.columns[atom], row(atom),
                           [&](std::uint64_t bits) { return negated ? ~bits : bits; });
  }
  for (const int operand : operands) compute_row(operand);
  rejections_.resize(laws.size());
  for (std::size_t i = 0; i < laws.size(); ++i)
    rejections_[i] = batch.words & ~truth_at_start(catalogue_.entries()[laws[i]]);
  return rejections_;
}

}  // namespace tacit::mining::laws
