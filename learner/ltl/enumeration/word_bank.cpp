#include "learner/ltl/enumeration/word_bank.hpp"

#include <algorithm>
#include <bit>

namespace tacit::learner::enumeration {
namespace {

/// Rows evaluated per operator: enough to hide the switch, few enough to stop early.
constexpr int kChunkRows = 8;

/// Rows that are written before they are read, and so need no clearing.
template <int kCount>
union UnsetRows {
  UnsetRows() {}
  Row rows[kCount];
};

}  // namespace

WordBank::Placement WordBank::place(int length) const {
  const auto* track = std::ranges::min_element(tracks_, {}, &Track::bytes);
  int top_byte = track->bytes + length / 8;
  while ((track->places >> (top_byte % 8) & 1) != 0) ++top_byte;
  return {static_cast<int>(track - tracks_.data()), top_byte};
}

int WordBank::next_slot(int length) const { return place(length).slot(); }

void WordBank::grow(int rows) {
  rows_ = std::max(rows_, rows);
  if (rows_ <= capacity_) return;
  const int capacity = std::max({rows_, capacity_ * 3 / 2, 4});
  std::vector<Row> columns(static_cast<std::size_t>(kMaskColumns + propositions_) * capacity);
  for (int index = 0; index < kMaskColumns + propositions_; ++index) {
    std::copy_n(column(index), capacity_, &columns[static_cast<std::size_t>(index) * capacity]);
  }
  columns_ = std::move(columns);
  capacity_ = capacity;
  word_in_slot_.resize(std::size_t{32} * capacity);
}

void WordBank::deposit(int column, int track, long bit, std::uint64_t bits) {
  Row* row = &columns_[static_cast<std::size_t>(column) * capacity_ + bit / 64];
  row[0].tracks[track] |= bits << (bit % 64);
  const std::uint64_t overflow = bits >> 1 >> (63 - bit % 64);
  if (overflow != 0) row[1].tracks[track] |= overflow;
}

int WordBank::add(const logic::Word& word, bool accept) {
  const Placement at = place(word.length());
  grow(at.top_byte / 8 + 1);
  Track& track = tracks_[at.track];
  track.bytes = at.top_byte + 1;
  track.places |= 1U << (at.top_byte % 8);
  if (track.places == 0xFF) track.places = 0;

  const long end = 8L * track.bytes;
  const int known = std::min(propositions_, word.propositions());
  for (int block = 0; block < word.blocks(); ++block) {
    const long bit = end - word.length() + 64L * block;
    deposit(0, at.track, bit, ~std::uint64_t{0} >> std::max(0L, bit + 64 - end));
    for (int atom = 0; atom < known; ++atom)
      deposit(kMaskColumns + atom, at.track, bit, word.column(atom)[block]);
  }
  deposit(1, at.track, end - 1, 1);
  if (accept) deposit(2, at.track, end - 1, 1);
  word_in_slot_[at.slot()] = words_++;
  return at.slot();
}

void WordBank::clear() {
  std::ranges::fill(columns_, Row());
  tracks_ = {};
  words_ = 0;
  rows_ = 0;
}

/// Calls `visit(row, slots)` with the misjudged words of each row, until it returns false.
template <typename Visit>
void WordBank::for_each_row(std::span<const Node> formula, const Visit& visit) const {
  with_simd(simd_, [&]<typename Isa>(Isa) {
    UnsetRows<kMaxNodes * kChunkRows> buffer;
    UnsetRows<kMaxNodes> carries;
    std::array<const Row*, kMaxNodes> values;
    for (int first = 0; first < rows_; first += kChunkRows) {
      const int count = std::min(kChunkRows, rows_ - first);
      const Row* mask = valid() + first;
      for (std::size_t index = 0; index < formula.size(); ++index) {
        const Node& node = formula[index];
        Row* out = &buffer.rows[index * kChunkRows];
        values[index] = node.op == Op::Atom ? atom(node.left) + first : out;
        if (node.op == Op::Atom) continue;
        const Row* left = node.left < 0 ? mask : values[node.left];
        const Row* right = node.right < 0 ? mask : values[node.right];
        Row carry = first == 0 ? Row() : carries.rows[index];
        with_operator(node.op, [&](auto op) {
          for (int row = 0; row < count; ++row)
            out[row] = apply<op()>(left[row], right[row], mask[row], carry);
        });
        carries.rows[index] = carry;
      }
      for (int row = first; row < first + count; ++row) {
        const Row wrong = (values[formula.size() - 1][row - first] ^ accepted_starts()[row]) & starts()[row];
        if (!visit(row, Isa::top_bits(wrong))) return;
      }
    }
  });
}

std::optional<int> WordBank::misjudged(std::span<const Node> formula) const {
  std::optional<int> word;
  for_each_row(formula, [&](int row, std::uint32_t slots) {
    if (slots != 0) word = word_in_slot_[32 * row + std::countr_zero(slots)];
    return slots == 0;
  });
  return word;
}

void WordBank::list_misjudged(std::span<const Node> formula, std::vector<std::uint32_t>& slots) const {
  slots.resize(rows_);
  for_each_row(formula, [&](int row, std::uint32_t wrong) {
    slots[row] = wrong;
    return true;
  });
}

}  // namespace tacit::learner::enumeration
