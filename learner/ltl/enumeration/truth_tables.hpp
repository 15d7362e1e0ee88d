// Proves two ways of extending a DAG equivalent, in tens of nanoseconds.
//
// This is the backward automaton of all the DAG's nodes, held as truth tables. The variables are the atoms
// and, for each temporal node, the one truth that it reads at the next position. A valuation of them is a
// case; the tables know which cases occur in some word, and which can follow which.
#pragma once

#include <vector>

#include "learner/ltl/enumeration/rows.hpp"

namespace tacit::learner::enumeration {

class TruthTables {
 public:
  /// A table is one row. A DAG that needs more variables gets no proofs, and so is not pruned.
  static constexpr int kVariables = 8;

  /// The table of a variable. The atoms come first, in the order in which they were pushed.
  static Row variable(int index);

  explicit TruthTables(Simd simd);

  /// Atoms precede all operators. `possible` holds the valuations of the atoms so far that can occur.
  void push_atom(const Row& possible);
  void push(const Node& node);
  void pop();

  /// True only if the two have the same truth at every position of every word. Their children are pushed.
  bool equivalent(const Node& first, const Node& second) const;
  /// True only if `node` holds at every position of every word.
  bool valid(const Node& node) const;

 private:
  /// A valuation of the temporal variables. The first of a level is the one past the end of a word.
  struct State {
    Row cases;    ///< Those that have this valuation.
    Row entered;  ///< The cases at the next position that cause it.
  };
  /// What is known once a node is pushed.
  struct Level {
    Row table;
    Row occurring;
    int variables = 0;  ///< Past `kVariables`, nothing is known.
    int first_state = 0;
    int end_state = 0;
  };
  /// A node holds where `now` does, and where `pending` does if `later` turns out true.
  struct Unrolled {
    Row now;
    Row pending;
    bool at_end = false;  ///< `later` past the end of a word.
    int operand = -1;     ///< The node that `later` is the next truth of; -1 for the node itself.
  };
  /// The cases in which something can be true, and in which it can be false.
  struct Outcomes {
    Row can_hold;
    Row can_fail;
  };

  Unrolled unroll(const Node& node) const;
  static Outcomes outcomes(const Unrolled& node, const Outcomes& later);
  template <typename Isa>
  Outcomes solve_later(const Unrolled& node) const;
  template <typename Isa>
  void add_variable(const Unrolled& node, const Outcomes& later, Level& level);

  Simd simd_;
  std::vector<Level> levels_;  ///< Node i is level i + 1.
  std::vector<State> states_;
};

}  // namespace tacit::learner::enumeration
