#include "logic/evaluate.hpp"

#include <array>
#include <stdexcept>

namespace tacit::logic {
namespace {

using Block = std::uint64_t;

/// Solves r[i] = goal[i] | (hold[i] & r[i - 1]) for 64 positions by one addition; `carry` is r[-1].
Block carry_chain(Block hold, Block goal, Block carry) {
  const Block either = hold | goal;
  return goal | (hold & ((either + goal + carry) ^ either ^ goal));
}

/// One block of a node's truth. `carry` holds what the operator needs of the position after the block.
Block evaluate_block(Op op, Block left, Block right, Block& carry) {
  const auto chain = [&](Block hold, Block goal) {
    const Block value = carry_chain(hold, goal, carry);
    carry = value >> 63;
    return value;
  };
  const auto shift = [&](Block operand) {
    const Block value = operand << 1 | carry;
    carry = operand >> 63;
    return value;
  };
  switch (op) {
    case Op::True:
      return ~Block{0};
    case Op::Not:
      return ~left;
    case Op::Next:
      return shift(left);
    case Op::WeakNext:
      return ~shift(~left);
    case Op::Eventually:
      return chain(~Block{0}, left);
    case Op::Always:
      return ~chain(~Block{0}, ~left);
    case Op::And:
      return left & right;
    case Op::Or:
      return left | right;
    case Op::Implies:
      return ~left | right;
    case Op::Iff:
      return ~(left ^ right);
    case Op::Until:
      return chain(left, right);
    case Op::WeakUntil:
      return ~chain(~right, ~left & ~right);
    case Op::Release:
      return ~chain(~left, ~right);
    default:
      return 0;
  }
}

struct Cell {
  Block value;
  Block carry;
};

bool evaluate_into(const Word& word, const Formula& formula, Cell* cells) {
  const int size = formula.size();
  for (int block = 0; block < word.blocks(); ++block) {
    for (int index = 0; index < size; ++index) {
      const Formula::Node& node = formula.nodes()[index];
      Cell& cell = cells[index];
      if (node.op == Op::Atom) {
        cell.value = node.left < word.propositions() ? word.column(node.left)[block] : 0;
        continue;
      }
      if (block == 0) cell.carry = 0;
      cell.value = evaluate_block(node.op, node.left < 0 ? 0 : cells[node.left].value,
                                  node.right < 0 ? 0 : cells[node.right].value, cell.carry);
    }
  }
  return (cells[size - 1].value >> ((word.length() - 1) % 64) & 1) != 0;
}

}  // namespace

bool satisfies(const Word& word, const Formula& formula) {
  if (word.length() == 0) throw std::invalid_argument("a formula has no value on an empty trace");
  // Learners call this for every trace of a sample, so small formulas must not allocate.
  std::array<Cell, 32> few;
  if (formula.nodes().size() <= few.size()) return evaluate_into(word, formula, few.data());
  std::vector<Cell> many(formula.nodes().size());
  return evaluate_into(word, formula, many.data());
}

}  // namespace tacit::logic
