#include "learner/ltl/sat_witness.hpp"

#include <algorithm>

#include "learner/ltl/sat_semantics.hpp"

namespace tacit::learner {
namespace {

using logic::Op;
using sat::Literal;
using sat::Literals;

bool reads_next_operand(Op op) { return op == Op::Next || op == Op::WeakNext; }

bool reads_next_self(Op op) { return op == Op::Eventually || op == Op::Always || op >= Op::Until; }

void equate_if(sat::Solver& solver, Literal condition, Literal also, Literal a, Literal b) {
  solver.add({-condition, -also, -a, b});
  solver.add({-condition, -also, a, -b});
}

/// A variable for what `node` reads from the next position, which is false if it reads nothing.
Literal new_memory(sat::Solver& solver, const SymbolicNode& node) {
  Literals temporal;
  for (const auto& [op, label] : node.operators) {
    if (reads_next_operand(op) || reads_next_self(op)) temporal.push_back(label);
  }
  if (temporal.empty()) return sat::kFalse;
  const Literal memory = solver.variable();
  temporal.push_back(-memory);
  solver.add(temporal);
  return memory;
}

}  // namespace

Witness::Witness(sat::Solver& solver, const SymbolicFormula& accepts, const SymbolicFormula& rejects,
                 const logic::Alphabet& alphabet, const WitnessBounds& bounds)
    : solver_(solver), memory_(bounds.horizon) {
  Literal reached = sat::kTrue;
  for (int length = 1; length <= bounds.horizon; ++length) {
    letters_.push_back(new_letter(alphabet));
    const Literal goes_on = length < bounds.horizon || bounds.open_end ? solver_.variable() : sat::kFalse;
    solver_.add({-goes_on, reached});
    const bool may_end = bounds.lengths.empty() || std::ranges::binary_search(bounds.lengths, length);
    if (!may_end) solver_.add({-reached, goes_on});
    reached = goes_on_.emplace_back(goes_on);
  }
  const Literals accepted = unroll(accepts);
  const Literals rejected = unroll(rejects);
  solver_.add({accepted.front()});
  solver_.add({-rejected.front()});
  if (bounds.lengths.empty()) require_shortest(accepted, rejected);
}

Literals Witness::new_letter(const logic::Alphabet& alphabet) {
  using Kind = logic::Alphabet::Group::Kind;
  Literals letter = solver_.variables(alphabet.size());
  for (const auto& [kind, members] : alphabet.groups()) {
    Literals group;
    for (const logic::Proposition member : members) group.push_back(letter[member]);
    if (kind == Kind::OneHot) solver_.add(group);
    if (kind == Kind::Ladder) {
      for (std::size_t rung = 1; rung < group.size(); ++rung) solver_.add({-group[rung - 1], group[rung]});
    } else {
      solver_.at_most_one(group);
    }
  }
  return letter;
}

/// Returns the root's truth at each position.
Literals Witness::unroll(const SymbolicFormula& formula) {
  const Truths end = truths_past_the_end(solver_, formula);
  Literals root(letters_.size());
  Truths next;
  for (std::size_t position = letters_.size(); position-- > 0;) {
    const Literal goes_on = goes_on_[position];
    Literals memory;
    for (std::size_t node = 0; node < formula.size(); ++node) {
      const Literal read = memory.emplace_back(new_memory(solver_, formula[node]));
      equate_if(solver_, -goes_on, sat::kTrue, read, end.self[node]);
      if (next.self.empty()) continue;
      for (const auto& [op, label] : formula[node].operators) {
        if (reads_next_operand(op)) equate_if(solver_, goes_on, label, read, next.left[node]);
        if (reads_next_self(op)) equate_if(solver_, goes_on, label, read, next.self[node]);
      }
    }
    next = truths_at(solver_, formula, letters_[position], {memory, memory});
    root[position] = next.self.back();
    memory_[position].insert(memory_[position].end(), memory.begin(), memory.end());
  }
  return root;
}

// No proper suffix of a shortest witness is one. Nor do two of its positions read the same memory, or the
// letters between them could be cut out.
void Witness::require_shortest(const Literals& accepted, const Literals& rejected) {
  for (std::size_t later = 1; later < letters_.size(); ++later) {
    const Literal reached = goes_on_[later - 1];
    solver_.add({-reached, -accepted[later], rejected[later]});
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      Literals differences{-reached};
      for (std::size_t bit = 0; bit < memory_[later].size(); ++bit) {
        if (memory_[later][bit] == sat::kFalse) continue;
        const Literal differs = differences.emplace_back(solver_.variable());
        equate_if(solver_, differs, sat::kTrue, memory_[later][bit], -memory_[earlier][bit]);
      }
      solver_.add(differences);
    }
  }
}

logic::Word Witness::decode() const {
  int length = 1;
  while (length < std::ssize(letters_) && solver_.holds(goes_on_[length - 1])) ++length;
  logic::Word word(length, static_cast<int>(letters_.front().size()));
  for (int position = 0; position < length; ++position) {
    for (int proposition = 0; proposition < word.propositions(); ++proposition) {
      word.set(position, proposition, solver_.holds(letters_[position][proposition]));
    }
  }
  return word;
}

}  // namespace tacit::learner
