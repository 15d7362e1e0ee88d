// An incremental SAT solver (CaDiCaL) behind the few calls that the encodings need.
#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "learner/control.hpp"

namespace tacit::learner::sat {

/// A variable's number, or its negative for the negation.
using Literal = int;
using Literals = std::vector<Literal>;

/// Constants may stand wherever a literal does; clauses are simplified as they are added.
constexpr Literal kTrue = 1;
constexpr Literal kFalse = -1;
constexpr Literal constant(bool value) { return value ? kTrue : kFalse; }

/// Thrown out of a search that was stopped or has spent its effort.
struct Interrupted {};

/// What all solvers of one search may spend together.
class Budget {
 public:
  /// `max_conflicts` is 0 for no limit. Unlike a deadline, it ends a search at the same point on every run.
  explicit Budget(const Control& control, long max_conflicts = 0)
      : control_(control), max_conflicts_(max_conflicts) {}

  void charge_conflict() { ++conflicts_; }
  bool spent() const { return (max_conflicts_ > 0 && conflicts_ > max_conflicts_) || control_.stopped(); }
  void interrupt_if_spent() const {
    if (spent()) throw Interrupted{};
  }

 private:
  const Control& control_;
  long max_conflicts_;
  long conflicts_ = 0;
};

/// Adding clauses and solving throw `Interrupted` once the budget is spent.
class Solver {
 public:
  explicit Solver(Budget& budget);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  Literal variable() { return ++variables_; }
  Literals variables(int count);
  /// New variables of which exactly one holds.
  Literals choice(int count);
  /// Keeps variables that later clauses will mention from being eliminated and restored again and again.
  void keep(std::span<const Literal> literals);

  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }
  void at_most_one(std::span<const Literal> literals);

  /// The clauses added between these two calls hold until `retract` is given the literal returned.
  Literal begin_group();
  void end_group() { open_group_ = kTrue; }
  /// Never throws. Does nothing to `kFalse`, which stands for no group.
  void retract(Literal group);

  bool solve();
  /// Valid from a successful `solve` to the next change.
  bool holds(Literal literal) const;
  /// The index of the first of `literals` that holds, or their number if none does.
  int chosen(std::span<const Literal> literals) const;

 private:
  struct Engine;

  Budget& budget_;
  std::unique_ptr<Engine> engine_;
  Literal variables_ = kTrue;
  Literal open_group_ = kTrue;
  Literals groups_;
  unsigned long clauses_ = 0;
};

}  // namespace tacit::learner::sat
