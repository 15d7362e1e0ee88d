// Syntax DAGs as SAT variables: the paper's Ψ_LTL.
#pragma once

#include <utility>
#include <vector>

#include "learner/sat/solver.hpp"
#include "logic/formula.hpp"

namespace tacit::learner {

/// What a node may be, with the literal that makes it so: the paper's x, l and r.
struct SymbolicNode {
  std::vector<std::pair<logic::Proposition, sat::Literal>> atoms;
  std::vector<std::pair<logic::Op, sat::Literal>> operators;
  sat::Literals left;   ///< By earlier node.
  sat::Literals right;  ///< A unary operator's is its left child.

  sat::Literal is(logic::Op op) const;
};

/// Children before parents, the root last.
using SymbolicFormula = std::vector<SymbolicNode>;

/// `formula` with constants for literals, so that known and unknown formulas share one semantics.
SymbolicFormula known_formula(const logic::Formula& formula);

/// Any formula of exactly `size` distinct subformulas, with one model each. A few shapes are left out
/// because a formula that is no larger, and shorter when written out, means the same.
class UnknownFormula {
 public:
  UnknownFormula(sat::Solver& solver, int size, int propositions, const std::vector<logic::Op>& operators);

  const SymbolicFormula& nodes() const { return nodes_; }
  /// The formula in the solver's model.
  logic::Formula decode();
  /// Ψ_D: excludes the formula last decoded.
  void discard();

 private:
  sat::Literals add_node(std::size_t shapes, bool may_be_atom, const sat::Literals& previous_at_least);
  void label_node(const sat::Literals& has_shape);
  void require_parents();
  void exclude_detours();

  sat::Solver& solver_;
  int propositions_;
  std::vector<logic::Op> operators_;
  std::vector<logic::Formula::Node> shapes_;  ///< Every possible node: atoms, then by later child.
  std::vector<sat::Literals> has_shape_;      ///< By node, then shape.
  SymbolicFormula nodes_;
  sat::Literals unlike_decoded_;
};

}  // namespace tacit::learner
