// Finite traces over any number of propositions.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "logic/formula.hpp"

namespace tacit::logic {

class Word {
 public:
  Word() = default;
  /// A word in which nothing holds yet.
  Word(int length, int propositions)
      : length_(length),
        propositions_(propositions),
        bits_(static_cast<std::size_t>(propositions) * blocks()) {}

  int length() const { return length_; }
  int propositions() const { return propositions_; }
  bool holds(int position, Proposition proposition) const {
    const int bit = length_ - 1 - position;
    return (column(proposition)[bit / 64] >> (bit % 64) & 1) != 0;
  }
  void set(int position, Proposition proposition, bool value = true) {
    const int bit = length_ - 1 - position;
    std::uint64_t& block = column(proposition)[bit / 64];
    block = (block & ~(std::uint64_t{1} << (bit % 64))) | std::uint64_t{value} << (bit % 64);
  }

  /// One proposition over time, in `blocks()` blocks with the last position lowest and spare bits zero.
  /// In that order X is a shift, and F, G and U are carry chains.
  const std::uint64_t* column(Proposition proposition) const { return bits_.data() + proposition * blocks(); }
  std::uint64_t* column(Proposition proposition) { return bits_.data() + proposition * blocks(); }
  int blocks() const { return (length_ + 63) / 64; }

  auto operator<=>(const Word&) const = default;

 private:
  int length_ = 0;
  int propositions_ = 0;
  std::vector<std::uint64_t> bits_;
};

}  // namespace tacit::logic
