#include "learner/ltl/ranking.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <limits>
#include <tuple>

namespace tacit::learner {
namespace {

/// How hard a node is to read. `G !a` reads better than `!F a`, and `a & !b` than `!(a -> b)`.
int reading_effort(const logic::Formula& formula, const logic::Formula::Node& node) {
  using logic::Op;
  switch (node.op) {
    case Op::True:
    case Op::False:
      return 0;
    case Op::Not:
      return formula.nodes()[node.left].op == Op::Atom ? 2 : 5;
    case Op::Next:
      return 2;
    case Op::Until:
      return 3;
    case Op::WeakNext:
    case Op::Iff:
    case Op::WeakUntil:
    case Op::Release:
      return 4;
    default:
      return 1;
  }
}

/// The number of symbols in print, where a shared subformula stands each time, and their effort.
std::pair<long, long> printed_cost(const logic::Formula& formula) {
  std::vector<std::pair<long, long>> costs;
  costs.reserve(formula.nodes().size());
  for (const logic::Formula::Node& node : formula.nodes()) {
    std::pair<long, long> cost{1, reading_effort(formula, node)};
    for (int child = 0; child < logic::arity(node.op); ++child) {
      const auto [symbols, effort] = costs[child == 0 ? node.left : node.right];
      cost = {cost.first + symbols, cost.second + effort};
    }
    costs.push_back(cost);
  }
  return costs.back();
}

}  // namespace

logic::Formula tidy(const logic::Formula& formula) {
  std::vector<logic::Formula::Node> nodes = formula.nodes();
  const auto operand = [&](int node) {
    return logic::Formula::from_nodes({nodes.begin(), nodes.begin() + node + 1});
  };
  for (logic::Formula::Node& node : nodes) {
    const bool commutes = node.op == logic::Op::And || node.op == logic::Op::Or || node.op == logic::Op::Iff;
    if (!commutes) continue;
    const bool chain_left = nodes[node.left].op == node.op;
    const bool chain_right = nodes[node.right].op == node.op;
    if (chain_left != chain_right ? chain_right : more_readable(operand(node.right), operand(node.left))) {
      std::swap(node.left, node.right);
    }
  }
  return logic::Formula::from_nodes(nodes);
}

bool more_readable(const logic::Formula& first, const logic::Formula& second) {
  if (first.size() != second.size()) return first.size() < second.size();
  const auto first_cost = printed_cost(first);
  const auto second_cost = printed_cost(second);
  return std::tie(first_cost, first) < std::tie(second_cost, second);
}

Ranking::Ranking(const LtlSample& sample) : alphabet_(sample.alphabet) {
  std::bitset<kLongestCounted + 1> present;
  for (const logic::Word& word : sample.positives) present.set(std::min(word.length(), kLongestCounted));
  for (int length = 1; length <= kLongestCounted; ++length) {
    if (present[length]) lengths_.push_back(length);
  }
}

long Ranking::looseness(const logic::Formula& formula) const {
  const long double share = logic::precise_share(formula, alphabet_, lengths_);
  return share > 0 ? std::lround(std::ldexp(std::log2(share), 40)) : std::numeric_limits<long>::min();
}

void Ranking::sort(std::vector<logic::Formula>& formulas) const {
  if (formulas.size() < 2) return;
  std::vector<std::pair<long, logic::Formula>> ranked;
  ranked.reserve(formulas.size());
  for (const logic::Formula& formula : formulas) ranked.emplace_back(looseness(formula), formula);
  std::ranges::sort(ranked, [](const auto& first, const auto& second) {
    return first.first != second.first ? first.first < second.first
                                       : more_readable(first.second, second.second);
  });
  for (std::size_t index = 0; index < ranked.size(); ++index)
    formulas[index] = std::move(ranked[index].second);
}

}  // namespace tacit::learner
