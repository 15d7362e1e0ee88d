// Number a DAG's nodes by always taking the least shape whose children are numbered. Shapes are ordered by
// their later child, so the shapes then increase strictly. Asking for that leaves one numbering of each
// formula, and keeps two nodes from being the same subformula.
#include "learner/ltl/sat_syntax.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace tacit::learner {
namespace {

using logic::Op;
using sat::Literal;
using sat::Literals;

/// `parent` over `child` on that side equals `shortcut` over their operands, or the child or its operand.
struct Detour {
  Op parent;
  bool left;
  Op child;
  Op shortcut;
};

constexpr std::array kDetours{
    Detour{Op::Not, true, Op::Not, Op::Not},
    Detour{Op::Always, true, Op::Always, Op::Always},
    Detour{Op::Eventually, true, Op::Eventually, Op::Eventually},
    Detour{Op::Eventually, true, Op::Until, Op::Eventually},
    Detour{Op::Until, false, Op::Eventually, Op::Eventually},
    Detour{Op::Implies, true, Op::Not, Op::Or},
    Detour{Op::Or, true, Op::Not, Op::Implies},
    Detour{Op::Or, false, Op::Not, Op::Implies},
};

void append_shapes_over(int child, const std::vector<Op>& operators,
                        std::vector<logic::Formula::Node>& shapes) {
  for (const Op op : operators) {
    // Of the binary operators, only these two give something new from equal operands: `true`.
    if (logic::arity(op) == 1 || op == Op::Implies || op == Op::Iff) shapes.push_back({op, child, child});
  }
  for (int other = 0; other < child; ++other) {
    for (const Op op : operators) {
      if (logic::arity(op) != 2) continue;
      shapes.push_back({op, other, child});
      if (op != Op::And && op != Op::Or && op != Op::Iff) shapes.push_back({op, child, other});
    }
  }
}

/// A literal that holds just when one of `cases` does.
Literal any_of_cases(sat::Solver& solver, Literals cases) {
  std::erase(cases, sat::kFalse);
  if (cases.empty()) return sat::kFalse;
  const Literal any = solver.variable();
  solver.keep({&any, 1});
  for (const Literal one : cases) solver.add({-one, any});
  cases.push_back(-any);
  solver.add(cases);
  return any;
}

}  // namespace

Literal SymbolicNode::is(Op op) const {
  const auto found = std::ranges::find(operators, op, &std::pair<Op, Literal>::first);
  return found == operators.end() ? sat::kFalse : found->second;
}

SymbolicFormula known_formula(const logic::Formula& formula) {
  SymbolicFormula nodes;
  for (const logic::Formula::Node& node : formula.nodes()) {
    const Literals none(nodes.size(), sat::kFalse);
    SymbolicNode known{{}, {}, none, none};
    if (node.op == Op::Atom) {
      known.atoms.emplace_back(node.left, sat::kTrue);
    } else {
      known.operators.emplace_back(node.op, sat::kTrue);
    }
    if (logic::arity(node.op) > 0) known.left[node.left] = sat::kTrue;
    if (logic::arity(node.op) > 1) known.right[node.right] = sat::kTrue;
    nodes.push_back(std::move(known));
  }
  return nodes;
}

UnknownFormula::UnknownFormula(sat::Solver& solver, int size, int propositions,
                               const std::vector<Op>& operators)
    : solver_(solver), propositions_(propositions) {
  for (const Op op : operators) {
    if (logic::arity(op) > 0 && std::ranges::count(operators_, op) == 0) operators_.push_back(op);
  }
  for (int proposition = 0; proposition < propositions; ++proposition)
    shapes_.push_back({Op::Atom, proposition});
  Literals at_least;
  for (int node = 0; node < size; ++node) {
    if (node > 0) append_shapes_over(node - 1, operators_, shapes_);
    // Joining k atoms takes k - 1 operators.
    at_least = add_node(shapes_.size(), 2 * node + 1 <= size, at_least);
  }
  require_parents();
  exclude_detours();
}

Literals UnknownFormula::add_node(std::size_t shapes, bool may_be_atom, const Literals& previous_at_least) {
  const std::size_t least = std::max<std::size_t>(nodes_.size(), may_be_atom ? 0 : propositions_);
  if (least >= shapes) solver_.add({sat::kFalse});
  Literals at_least(shapes + 1, sat::kFalse);
  for (std::size_t shape = 0; shape < shapes; ++shape)
    at_least[shape] = shape <= least ? sat::kTrue : solver_.variable();
  Literals& has_shape = has_shape_.emplace_back(shapes, sat::kFalse);
  for (std::size_t shape = least; shape < shapes; ++shape) {
    has_shape[shape] = solver_.variable();
    solver_.add({-at_least[shape + 1], at_least[shape]});
    solver_.add({-has_shape[shape], at_least[shape]});
    solver_.add({-has_shape[shape], -at_least[shape + 1]});
    solver_.add({has_shape[shape], -at_least[shape], at_least[shape + 1]});
  }
  for (std::size_t shape = 0; shape + 1 < previous_at_least.size(); ++shape) {
    solver_.add({-previous_at_least[shape], at_least[shape + 1]});
  }
  solver_.keep(has_shape);
  label_node(has_shape);
  return at_least;
}

void UnknownFormula::label_node(const Literals& has_shape) {
  SymbolicNode node;
  std::map<Op, Literals> with_operator;
  std::vector<Literals> with_left(nodes_.size());
  std::vector<Literals> with_right(nodes_.size());
  for (std::size_t shape = 0; shape < has_shape.size(); ++shape) {
    const auto [op, left, right] = shapes_[shape];
    if (has_shape[shape] == sat::kFalse) continue;
    if (op == Op::Atom) {
      node.atoms.emplace_back(left, has_shape[shape]);
      continue;
    }
    with_operator[op].push_back(has_shape[shape]);
    with_left[left].push_back(has_shape[shape]);
    with_right[right].push_back(has_shape[shape]);
  }
  Literals labels;
  for (const auto& [op, cases] : with_operator) {
    labels.push_back(node.operators.emplace_back(op, any_of_cases(solver_, cases)).second);
  }
  for (const Literals& cases : with_left) node.left.push_back(any_of_cases(solver_, cases));
  for (const Literals& cases : with_right) node.right.push_back(any_of_cases(solver_, cases));
  for (const auto& [proposition, literal] : node.atoms) labels.push_back(literal);
  solver_.add(labels);
  solver_.at_most_one(labels);
  solver_.at_most_one(node.left);
  solver_.at_most_one(node.right);
  nodes_.push_back(std::move(node));
}

void UnknownFormula::require_parents() {
  for (std::size_t child = 0; child + 1 < nodes_.size(); ++child) {
    Literals parents;
    for (std::size_t parent = child + 1; parent < nodes_.size(); ++parent) {
      parents.push_back(nodes_[parent].left[child]);
      parents.push_back(nodes_[parent].right[child]);
    }
    solver_.add(parents);
  }
}

void UnknownFormula::exclude_detours() {
  for (const Detour& detour : kDetours) {
    if (std::ranges::count(operators_, detour.shortcut) == 0) continue;
    for (const SymbolicNode& parent : nodes_) {
      const Literals& side = detour.left ? parent.left : parent.right;
      for (std::size_t child = 0; child < side.size(); ++child) {
        solver_.add({-parent.is(detour.parent), -side[child], -nodes_[child].is(detour.child)});
      }
    }
  }
}

logic::Formula UnknownFormula::decode() {
  std::vector<logic::Formula::Node> decoded;
  unlike_decoded_.clear();
  for (const Literals& has_shape : has_shape_) {
    const int shape = solver_.chosen(has_shape);
    decoded.push_back(shapes_[shape]);
    unlike_decoded_.push_back(-has_shape[shape]);
  }
  return logic::Formula::from_nodes(decoded);
}

void UnknownFormula::discard() { solver_.add(unlike_decoded_); }

}  // namespace tacit::learner
