#include "learner/ltl/enumeration/endings.hpp"

#include <algorithm>
#include <bit>

namespace tacit::learner::enumeration {
namespace {

using Starts = std::uint32_t;
constexpr Starts kEveryProbe = ~Starts{0};

/// Where an operator can hold, and where it can fail, given only its operands' truth at the same position.
std::pair<Starts, Starts> possible_truths(Op op, Starts left, Starts right) {
  const auto exactly = [](Starts value) { return std::pair(value, ~value); };
  switch (op) {
    case Op::Not:
      return exactly(~left);
    case Op::And:
      return exactly(left & right);
    case Op::Or:
      return exactly(left | right);
    case Op::Implies:
      return exactly(~left | right);
    case Op::Iff:
      return exactly(~(left ^ right));
    case Op::Eventually:
      return {kEveryProbe, ~left};
    case Op::Always:
      return {left, kEveryProbe};
    case Op::Until:
    case Op::WeakUntil:
      return {left | right, ~right};
    case Op::Release:
      return {right, ~(left & right)};
    default:
      return {kEveryProbe, kEveryProbe};
  }
}

}  // namespace

/// The loops of `Endings`, compiled for one set of instructions and for probes of one row or of many.
template <typename Isa, bool kOneRow>
class EndingSearch {
 public:
  explicit EndingSearch(Endings& state)
      : state_(state), task_(state.task_), probes_(*state.probes_), size_(state.size_) {}

  void prepare() {
    state_.accept_ = starts_of(probes_.accepted_starts());
    state_.reject_ = starts_of(probes_.starts()) & ~state_.accept_;
    state_.tabulate_roots();
    for (int node = 0; node < size_; ++node) {
      evaluate(state_.dag_, node);
      add_demands(node);
    }
    for (int choice = 0; choice < state_.choice_count_; ++choice) evaluate(state_.choices_, choice);
  }

  /// The root takes the second node and at most one other, so the second must adopt the remaining orphans.
  void search(int choice) {
    const NodeSet orphans = state_.orphans_ & ~state_.children_[choice];
    if (std::popcount(orphans) > 2) return;
    state_.dag_.nodes[size_] = state_.choices_.nodes[choice];
    std::copy_n(value(state_.choices_, choice), rows(), value(state_.dag_, size_));
    state_.dag_.starts[size_] = state_.choices_.starts[choice];
    add_demands(size_);
    try_later_choices(choice + 1, orphans);

    const int one = std::countr_zero(orphans);
    const int other = std::bit_width(orphans) - 1;
    if (orphans == 0) {
      try_seconds(0, size_, true, all_demands());
    } else if (one == other) {
      try_seconds(one, one + 1, false, all_demands());
      try_seconds(0, size_, true, demands_of(one), one);
    } else {
      try_seconds(one, one + 1, false, demands_of(other));
      try_seconds(other, other + 1, false, demands_of(one));
    }
  }

 private:
  using Batch = Endings::Batch;
  using Demand = Endings::Demand;
  using Demands = std::span<const Demand>;

  int rows() const { return kOneRow ? 1 : probes_.rows(); }
  Row* value(Batch& batch, int index) const {
    return batch.values.data() + static_cast<long>(index) * rows();
  }
  Demands all_demands() const { return Demands(state_.demands_).first(state_.first_demand_[size_ + 1]); }
  Demands demands_of(int node) const {
    return Demands(state_.demands_).first(state_.first_demand_[node + 1]).subspan(state_.first_demand_[node]);
  }

  Starts starts_of(const Row* values) const {
    if (kOneRow) return Isa::top_bits(values[0]);
    Row starts;
    for (int row = 0; row < rows(); ++row) starts = starts | (values[row] & probes_.starts()[row]);
    return Isa::top_bits(starts);
  }

  template <Op kOp>
  Starts compute(const Row* left, const Row* right, const Row* valid, Row* out) const {
    Row carry;
    for (int row = 0; row < rows(); ++row) out[row] = apply<kOp>(left[row], right[row], valid[row], carry);
    return starts_of(out);
  }

  void evaluate(Batch& batch, int index) {
    const Node& node = batch.nodes[index];
    Row* out = value(batch, index);
    if (node.op == Op::Atom) {
      std::copy_n(probes_.atom(node.left), rows(), out);
      batch.starts[index] = starts_of(out);
      return;
    }
    const Row* left = value(state_.dag_, node.left);
    const Row* right = value(state_.dag_, std::max(node.right, 0));
    batch.starts[index] =
        with_operator(node.op, [&](auto op) { return compute<op()>(left, right, probes_.valid(), out); });
  }

  /// Lists the roots that can take `node`, leaving out those that no second node could satisfy.
  void add_demands(int node) {
    const Starts given = state_.dag_.starts[node];
    int index = state_.first_demand_[node];
    for (const Endings::Root& root : state_.binary_roots_) {
      const Starts ones = (~given & root.misjudged[0][0]) | (given & root.misjudged[1][0]);
      const Starts zeros = (~given & root.misjudged[0][1]) | (given & root.misjudged[1][1]);
      state_.demands_[index] = {root.form, node, ones | zeros, ones};
      index += (ones & zeros) == 0 ? 1 : 0;
    }
    state_.first_demand_[node + 1] = index;
  }

  /// Which of `count` values, at most 64, equal `wanted` on the bits of `mask`.
  static std::uint64_t matches(const Starts* values, int count, Starts mask, Starts wanted) {
    std::uint64_t hits = 0;
    for (int index = 0; index < count; index += 8)
      hits |= std::uint64_t{Isa::match(values + index, mask, wanted)} << index;
    return hits & (~std::uint64_t{0} >> (64 - count));
  }

  /// Second nodes that do not take the first, which the root must then take.
  void try_later_choices(int begin, NodeSet orphans) {
    for (; begin < state_.choice_count_; begin += 64) {
      const int count = std::min(64, state_.choice_count_ - begin);
      const std::uint64_t adopting = matches(&state_.children_[begin], count, orphans, orphans);
      if (adopting != 0) try_roots(state_.choices_, begin, count, adopting, demands_of(size_));
    }
  }

  /// Second nodes that take the first: with one of the nodes from `begin` up to `end`, or `alone`.
  void try_seconds(int begin, int end, bool alone, Demands demands, int skipped = -1) {
    if (demands.empty()) return;
    // Inlined at each of its calls, this would take the compiler several times as long.
    run_apart(Isa(), [&](Isa) { build_seconds(begin, end, alone, demands, skipped); });
  }

  void build_seconds(int begin, int end, bool alone, Demands demands, int skipped) {
    Batch& batch = state_.seconds_;
    const Row* first = value(state_.dag_, size_);
    const Row* valid = probes_.valid();
    int count = 0;
    for (std::size_t index = 0; alone && index < task_.of_one.size(); ++index) {
      batch.nodes[count] = task_.applied(index, size_);
      evaluate(batch, count++);
    }
    for (const Form form : task_.of_two) {
      with_operator(form.op, [&](auto op) {
        for (int node = begin; node < end; ++node) {
          const Row* other = value(state_.dag_, node);
          batch.nodes[count] = form.node(size_, node);
          batch.starts[count] = compute<op()>(form.swapped ? other : first, form.swapped ? first : other,
                                              valid, value(batch, count));
          count += node != skipped ? 1 : 0;
        }
      });
    }
    for (int at = 0; at < count; at += 64)
      try_roots(batch, at, std::min(64, count - at), ~std::uint64_t{0}, demands);
  }

  void try_roots(Batch& batch, int begin, int count, std::uint64_t allowed, Demands demands) {
    int roots = 0;
    for (const Demand& demand : demands) {
      std::uint64_t hits = allowed & matches(&batch.starts[begin], count, demand.mask, demand.wanted);
      if (hits == 0) continue;
      const Row* given = value(state_.dag_, std::max(demand.operand, 0));
      const bool swapped = demand.form.swapped;
      std::uint64_t passed = 0;
      with_operator(demand.form.op, [&](auto op) {
        for (; hits != 0; hits &= hits - 1) {
          const Row* second = value(batch, begin + std::countr_zero(hits));
          if (judges_rightly<op()>(swapped ? given : second, swapped ? second : given))
            passed |= hits & -hits;
        }
      });
      if (passed != 0) state_.passed_[roots++] = {&demand, passed};
    }
    if (roots > 0) state_.report_passed(batch, begin, roots);
  }

  template <Op kOp>
  bool judges_rightly(const Row* left, const Row* right) const {
    Row carry;
    for (int row = 0; row < rows(); ++row) {
      const Row root = apply<kOp>(left[row], right[row], probes_.valid()[row], carry);
      if (!Isa::disjoint(root ^ probes_.accepted_starts()[row], probes_.starts()[row])) return false;
    }
    return true;
  }

  Endings& state_;
  const Task& task_;
  const WordBank& probes_;
  const int size_;
};

void Endings::Batch::make_room(std::size_t count, int rows) {
  nodes.resize(std::max(nodes.size(), count));
  values.resize(std::max(values.size(), count * rows));
  starts.resize(nodes.size() + 8);  // They are read eight at a time.
}

[[gnu::noinline]] void Endings::tabulate_roots() {
  const auto misjudged = [&](Form form, Starts given, Starts second) {
    const auto [can_hold, can_fail] =
        form.swapped ? possible_truths(form.op, given, second) : possible_truths(form.op, second, given);
    return (accept_ & ~can_hold) | (reject_ & ~can_fail);
  };
  first_demand_[0] = 0;
  for (const Node& root : task_.of_one) {
    const Starts ones = misjudged({root.op}, 0, 0);
    if (root.right < 0)
      demands_[first_demand_[0]++] = {{root.op}, -1, ones | misjudged({root.op}, 0, kEveryProbe), ones};
  }
  binary_roots_.clear();
  for (const Form form : task_.of_two) {
    binary_roots_.push_back({form,
                             {{misjudged(form, 0, 0), misjudged(form, 0, kEveryProbe)},
                              {misjudged(form, kEveryProbe, 0), misjudged(form, kEveryProbe, kEveryProbe)}}});
  }
}

void Endings::prepare(const Dag& dag, std::span<const Node> choices, const WordBank& probes) {
  probes_ = &probes;
  size_ = dag.size();
  orphans_ = dag.orphans();
  choice_count_ = static_cast<int>(choices.size());
  const std::size_t shapes = task_.of_one.size() + task_.of_two.size() * (size_ + 1);
  dag_.make_room(size_ + 1, probes.rows());
  choices_.make_room(choices.size(), probes.rows());
  seconds_.make_room(shapes, probes.rows());
  demands_.resize(shapes);
  passed_.resize(shapes);
  children_.resize(choices_.starts.size());
  std::ranges::copy(dag.nodes(), dag_.nodes.begin());
  std::ranges::copy(choices, choices_.nodes.begin());
  std::ranges::transform(choices, children_.begin(), children);
  with_simd(task_.simd, [&]<typename Isa>(Isa) {
    probes.rows() == 1 ? EndingSearch<Isa, true>(*this).prepare() : EndingSearch<Isa, false>(*this).prepare();
  });
}

// Endings with the same second node are reported together, so that what is learned about it is reused.
[[gnu::noinline]] void Endings::report_passed(const Batch& batch, int begin, int roots) {
  std::uint64_t seconds = 0;
  for (int root = 0; root < roots; ++root) seconds |= passed_[root].second;
  for (; seconds != 0; seconds &= seconds - 1) {
    const int second = std::countr_zero(seconds);
    for (const auto& [demand, passed] : std::span(passed_).first(roots)) {
      if ((passed >> second & 1) == 0) continue;
      Ending ending{dag_.nodes[size_], batch.nodes[begin + second],
                    demand->form.node(size_ + 1, demand->operand)};
      const auto classify = [&](int node, Starts starts) {
        if ((starts & accept_) == accept_) ending.accepting |= 1U << node;
        if ((starts & accept_) == 0) ending.rejecting |= 1U << node;
      };
      classify(size_ + 1, batch.starts[begin + second]);
      if (demand->operand >= 0) classify(demand->operand, dag_.starts[demand->operand]);
      report_(ending);
    }
  }
}

void Endings::search(int begin, int end) {
  const auto run = [&](auto search) {
    for (int choice = begin; choice < end; ++choice) search.search(choice);
  };
  with_simd(task_.simd, [&]<typename Isa>(Isa) {
    probes_->rows() == 1 ? run(EndingSearch<Isa, true>(*this)) : run(EndingSearch<Isa, false>(*this));
  });
}

}  // namespace tacit::learner::enumeration
