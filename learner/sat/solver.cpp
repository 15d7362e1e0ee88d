#include "learner/sat/solver.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include <cadical.hpp>

namespace tacit::learner::sat {
namespace {

constexpr int kSatisfiable = 10;
constexpr int kUnsatisfiable = 20;
constexpr unsigned long kClausesBetweenBudgetChecks = 1024;
constexpr std::size_t kMostPairwiseLiterals = 24;

}  // namespace

// CaDiCaL 1.5 does not tell its conflicts, but it offers the clause that it learns from each.
struct Solver::Engine : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Engine(Budget& shared) : budget(shared) {}

  bool terminate() override { return budget.spent(); }
  bool learning(int /*size*/) override {
    budget.charge_conflict();
    return false;
  }
  void learn(int /*literal*/) override {}

  Budget& budget;
  CaDiCaL::Solver cadical;
};

Solver::Solver(Budget& budget) : budget_(budget), engine_(std::make_unique<Engine>(budget)) {
  CaDiCaL::Solver& cadical = engine_->cadical;
  cadical.set("quiet", 1);
  // Without rapid restarts, and trying false first, the closing proofs of a search come sooner.
  cadical.set("stabilizeonly", 1);
  cadical.set("phase", 0);
  cadical.connect_terminator(engine_.get());
  cadical.connect_learner(engine_.get());
  cadical.add(kTrue);
  cadical.add(0);
}

Solver::~Solver() = default;

Literals Solver::variables(int count) {
  Literals fresh(count);
  std::iota(fresh.begin(), fresh.end(), variables_ + 1);
  variables_ += count;
  return fresh;
}

Literals Solver::choice(int count) {
  if (count == 1) return {kTrue};
  Literals options = variables(count);
  add(options);
  at_most_one(options);
  return options;
}

void Solver::keep(std::span<const Literal> literals) {
  for (const Literal literal : literals) engine_->cadical.freeze(literal);
}

void Solver::add(std::span<const Literal> clause) {
  if (std::ranges::find(clause, kTrue) != clause.end()) return;
  if (++clauses_ % kClausesBetweenBudgetChecks == 0) budget_.interrupt_if_spent();
  for (const Literal literal : clause) {
    if (literal != kFalse) engine_->cadical.add(literal);
  }
  if (open_group_ != kTrue) engine_->cadical.add(-open_group_);
  engine_->cadical.add(0);
}

void Solver::at_most_one(std::span<const Literal> literals) {
  if (literals.size() <= kMostPairwiseLiterals) {
    for (std::size_t i = 0; i < literals.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) add({-literals[i], -literals[j]});
    }
    return;
  }
  Literal any_before = kFalse;
  for (const Literal literal : literals) {
    const Literal any = variable();
    add({-any_before, -literal});
    add({-any_before, any});
    add({-literal, any});
    any_before = any;
  }
}

Literal Solver::begin_group() {
  open_group_ = variable();
  engine_->cadical.freeze(open_group_);
  groups_.push_back(open_group_);
  return open_group_;
}

void Solver::retract(Literal group) {
  if (std::erase(groups_, group) == 0) return;
  engine_->cadical.add(-group);
  engine_->cadical.add(0);
}

bool Solver::solve() {
  // A call costs at least one conflict, so that a long run of easy calls also spends the budget.
  budget_.charge_conflict();
  budget_.interrupt_if_spent();
  engine_->cadical.reserve(variables_);
  for (const Literal group : groups_) engine_->cadical.assume(group);
  const int status = engine_->cadical.solve();
  if (status != kSatisfiable && status != kUnsatisfiable) throw Interrupted{};
  return status == kSatisfiable;
}

bool Solver::holds(Literal literal) const {
  return (engine_->cadical.val(std::abs(literal)) > 0) == (literal > 0);
}

int Solver::chosen(std::span<const Literal> literals) const {
  const auto found = std::ranges::find_if(literals, [this](Literal literal) { return holds(literal); });
  return static_cast<int>(found - literals.begin());
}

}  // namespace tacit::learner::sat
