// The last three nodes of a formula, where nearly all candidates are. Nothing is built here: the nodes are
// evaluated on the probes, and only an ending that judges every probe rightly is reported.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "learner/ltl/enumeration/dag.hpp"

namespace tacit::learner::enumeration {

struct Ending {
  Node first;
  Node second;
  Node root;
  /// The root's operands that accept every positive probe, and those that reject every one.
  NodeSet accepting = 0;
  NodeSet rejecting = 0;
};

class Endings {
 public:
  using Report = std::function<void(const Ending&)>;

  Endings(const Task& task, Report report) : task_(task), report_(std::move(report)) {}

  /// Starts on a DAG whose next node is one of `choices`. The probes must not change until the next call.
  void prepare(const Dag& dag, std::span<const Node> choices, const WordBank& probes);
  /// Reports the endings whose first node is one of the choices from `begin` up to `end`.
  void search(int begin, int end);

 private:
  template <typename Isa, bool kOneRow>
  friend class EndingSearch;

  /// Nodes with their truth on the probes.
  struct Batch {
    std::vector<Node> nodes;
    std::vector<Row> values;
    std::vector<std::uint32_t> starts;  ///< The truth at each probe's first position.

    void make_room(std::size_t count, int rows);
  };
  /// What a root with a given operand needs of its other operand at the probes' first positions.
  struct Demand {
    Form form;
    int operand = -1;
    std::uint32_t mask = 0;
    std::uint32_t wanted = 0;
  };

  struct Root {
    Form form;
    /// The probes that it is sure to misjudge, by the truth of its given and of its second operand.
    std::uint32_t misjudged[2][2];
  };

  void tabulate_roots();
  void report_passed(const Batch& batch, int begin, int roots);

  const Task& task_;
  Report report_;
  const WordBank* probes_ = nullptr;
  std::uint32_t accept_ = 0;
  std::uint32_t reject_ = 0;
  int size_ = 0;
  NodeSet orphans_ = 0;
  int choice_count_ = 0;
  Batch dag_;
  Batch choices_;
  Batch seconds_;
  std::vector<std::uint32_t> children_;  ///< By choice.
  std::vector<Root> binary_roots_;
  std::vector<Demand> demands_;  ///< Those of unary roots, then by operand.
  std::array<int, kMaxNodes + 1> first_demand_{};
  std::vector<std::pair<const Demand*, std::uint64_t>> passed_;  ///< With the second nodes that passed.
};

}  // namespace tacit::learner::enumeration
