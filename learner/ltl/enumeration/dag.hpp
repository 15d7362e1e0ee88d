// A syntax DAG under construction, and the nodes that may come next.
//
// The choices form one list: the atoms, then for each node in turn the operators that take it as their
// latest child. A DAG picks its nodes from the list in ascending order, so each DAG is built exactly once.
// A choice that is proved equivalent to an earlier one is left out: the earlier serves every DAG as well.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "learner/ltl/enumeration/task.hpp"
#include "learner/ltl/enumeration/truth_tables.hpp"

namespace tacit::learner::enumeration {

using NodeSet = std::uint32_t;

inline NodeSet children(const Node& node) {
  return node.op == Op::Atom ? 0 : 1U << node.left | (node.right < 0 ? 0 : 1U << node.right);
}

class Dag {
 public:
  explicit Dag(const Task& task);

  int size() const { return static_cast<int>(nodes_.size()); }
  const std::vector<Node>& nodes() const { return nodes_; }
  /// The nodes that have no parent yet.
  NodeSet orphans() const { return frames_.empty() ? 0 : frames_.back().orphans; }
  const std::vector<Node>& choices() const { return choices_; }

  /// Whether a formula of `target` nodes, with one root, can still be reached after adding `node`.
  bool leaves_room(const Node& node, int target) const;
  void push(const Node& node);
  /// Appends the choices that take the latest node.
  void extend_choices(int target);
  /// Takes back the latest node and its choices.
  void pop();

  /// Whether `node` is proved equivalent to a node of the DAG or to one of the choices.
  bool repeats(const Node& node) const;
  /// Whether `node` is proved to hold everywhere.
  bool is_tautology(const Node& node) const;

 private:
  static constexpr int kBucketBits = 9;

  struct Frame {
    Row fingerprint;  ///< The node's truth on some fixed words. It only proposes pairs for a proof.
    NodeSet orphans = 0;
    int choices = 0;
    int known = 0;
  };
  struct Known {
    Node node;
    int previous = -1;  ///< In the same bucket.
    std::uint64_t hash = 0;
  };

  Row push_atom(logic::Proposition proposition);
  Row fingerprint(const Node& node) const;
  bool find(const Node& node, std::uint64_t hash) const;
  void remember(const Node& node, std::uint64_t hash);

  const Task& task_;
  TruthTables tables_;
  std::vector<Node> nodes_;
  std::vector<Frame> frames_;
  std::vector<Node> choices_;
  std::vector<Known> known_;
  std::array<int, 1 << kBucketBits> buckets_;
};

}  // namespace tacit::learner::enumeration
