#include "learner/ltl/enumeration/truth_tables.hpp"

namespace tacit::learner::enumeration {

Row TruthTables::variable(int index) {
  constexpr std::uint64_t kAll = ~std::uint64_t{0};
  constexpr std::uint64_t kWithinTrack[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                            0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  if (index < 6) return Row(Row::Tracks{} + kWithinTrack[index]);
  return index == 6 ? Row(Row::Tracks{0, kAll, 0, kAll}) : Row(Row::Tracks{0, 0, kAll, kAll});
}

TruthTables::TruthTables(Simd simd) : simd_(simd) {
  levels_.reserve(16);
  states_.reserve(16);
  levels_.push_back({Row(), ~Row(), 0, 0, 1});
  states_.push_back({~Row(), ~Row()});
}

TruthTables::Unrolled TruthTables::unroll(const Node& node) const {
  const Row& left = levels_[node.left + 1].table;
  const Row& right = levels_[node.right + 1].table;
  switch (node.op) {
    case Op::Not:
      return {~left};
    case Op::Next:
      return {Row(), ~Row(), false, node.left};
    case Op::WeakNext:
      return {Row(), ~Row(), true, node.left};
    case Op::Eventually:
      return {left, ~left};
    case Op::Always:
      return {Row(), left, true};
    case Op::And:
      return {left & right};
    case Op::Or:
      return {left | right};
    case Op::Implies:
      return {~left | right};
    case Op::Iff:
      return {~(left ^ right)};
    case Op::Until:
      return {right, left & ~right};
    case Op::WeakUntil:
      return {right, left & ~right, true};
    default:
      return {left & right, right & ~left, true};
  }
}

TruthTables::Outcomes TruthTables::outcomes(const Unrolled& node, const Outcomes& later) {
  return {node.now | (node.pending & later.can_hold), ~node.now & (~node.pending | later.can_fail)};
}

/// What `later` can be in each case: a least fixed point that starts at the end of a word.
template <typename Isa>
TruthTables::Outcomes TruthTables::solve_later(const Unrolled& node) const {
  const Level& top = levels_.back();
  const Row& at_end = states_[top.first_state].cases;
  Outcomes later = node.at_end ? Outcomes{at_end, Row()} : Outcomes{Row(), at_end};
  if (Isa::disjoint(node.pending, top.occurring)) return later;
  const Row& operand = levels_[node.operand + 1].table;
  Outcomes source = node.operand < 0 ? outcomes(node, later) : Outcomes{operand, ~operand};
  for (;;) {
    for (int index = top.first_state; index < top.end_state; ++index) {
      const State& state = states_[index];
      const auto cases_unless = [&](bool none) {
        return Row(state.cases.tracks & (std::uint64_t{none} - 1));
      };
      later.can_hold = later.can_hold | cases_unless(Isa::disjoint(state.entered, source.can_hold));
      later.can_fail = later.can_fail | cases_unless(Isa::disjoint(state.entered, source.can_fail));
    }
    if (node.operand >= 0) return later;
    const Outcomes grown = outcomes(node, later);
    const Row change = (grown.can_hold ^ source.can_hold) | (grown.can_fail ^ source.can_fail);
    if (Isa::disjoint(change, top.occurring)) return later;
    source = grown;
  }
}

template <typename Isa>
void TruthTables::add_variable(const Unrolled& node, const Outcomes& later, Level& level) {
  if (++level.variables > kVariables) return;
  const Row added = variable(level.variables - 1);
  level.table = node.now | (node.pending & added);
  level.occurring = level.occurring & ((later.can_hold & added) | (later.can_fail & ~added));
  const Row source = node.operand < 0 ? level.table : levels_[node.operand + 1].table;
  const int first = level.first_state;
  const int end = level.end_state;
  for (int index = first; index < end; ++index) {
    for (const bool value : {node.at_end, !node.at_end}) {
      const State part{states_[index].cases & (value ? added : ~added),
                       states_[index].entered & level.occurring & (value ? source : ~source)};
      const bool past_the_end = index == first && value == node.at_end;
      if (past_the_end || !Isa::disjoint(part.entered, part.entered)) states_.push_back(part);
    }
  }
  level.first_state = end;
  level.end_state = static_cast<int>(states_.size());
}

void TruthTables::push_atom(const Row& possible) {
  const int index = levels_.back().variables;
  levels_.push_back({variable(index), possible, index + 1, index + 1, index + 2});
  states_.push_back({~Row(), possible});
}

void TruthTables::push(const Node& node) {
  with_simd(simd_, [&]<typename Isa>(Isa) {
    Level level = levels_.back();
    if (level.variables <= kVariables) {
      const Unrolled unrolled = unroll(node);
      const Outcomes later = solve_later<Isa>(unrolled);
      const Outcomes own = outcomes(unrolled, later);
      level.table = own.can_hold;
      if (!Isa::disjoint(own.can_hold & own.can_fail, level.occurring))
        add_variable<Isa>(unrolled, later, level);
    }
    levels_.push_back(level);
  });
}

void TruthTables::pop() {
  levels_.pop_back();
  states_.resize(levels_.back().end_state);
}

// In a case that leaves both outcomes open, each node copies its `later`. If that is its own next truth,
// with the same value past the end, the two agree by induction from the last position.
bool TruthTables::equivalent(const Node& first, const Node& second) const {
  if (levels_.back().variables > kVariables) return false;
  return with_simd(simd_, [&]<typename Isa>(Isa) {
    const Row& occurring = levels_.back().occurring;
    const Unrolled one = unroll(first);
    const Unrolled two = unroll(second);
    const bool same_later = one.at_end == two.at_end && one.operand == two.operand;
    if (same_later && Isa::disjoint((one.now ^ two.now) | (one.pending ^ two.pending), occurring))
      return true;
    const Outcomes of_one = outcomes(one, solve_later<Isa>(one));
    const Outcomes of_two = outcomes(two, solve_later<Isa>(two));
    const Row difference = (of_one.can_hold ^ of_two.can_hold) | (of_one.can_fail ^ of_two.can_fail);
    return Isa::disjoint(difference, occurring) &&
           (same_later || Isa::disjoint(of_one.can_hold & of_one.can_fail, occurring));
  });
}

bool TruthTables::valid(const Node& node) const {
  if (levels_.back().variables > kVariables) return false;
  return with_simd(simd_, [&]<typename Isa>(Isa) {
    const Unrolled unrolled = unroll(node);
    return Isa::disjoint(outcomes(unrolled, solve_later<Isa>(unrolled)).can_fail, levels_.back().occurring);
  });
}

}  // namespace tacit::learner::enumeration
