// The language-minimal formulas among those offered so far, one per language.
#pragma once

#include <span>
#include <vector>

#include "learner/ltl/comparison.hpp"
#include "learner/ltl/enumeration/task.hpp"

namespace tacit::learner::enumeration {

/// What it holds does not depend on the order of the offers. Of equivalent formulas the most readable stays.
class Frontier {
 public:
  explicit Frontier(const Task& task);

  /// Whether a member is strictly tighter than `formula`, or equivalent and at least as readable.
  bool covers(const logic::Formula& formula);
  /// Adds a formula that is not covered, and drops the members that it implies.
  void insert(const logic::Formula& formula);
  void clear() { members_.clear(); }

  std::vector<logic::Formula> formulas() const;

 private:
  /// A formula cannot imply another if it accepts a witness that the other rejects. That settles nearly
  /// all pairs; the rest are decided exactly, and each refuted pair adds a witness.
  struct Member {
    logic::Formula formula;
    std::vector<std::uint32_t> rejected;  ///< By slot of `witnesses_`.
  };

  void load(const logic::Formula& formula);
  bool implies(const Member& stronger, const Member& weaker);
  void add_witness(const logic::Word& word);

  Comparison comparison_;
  WordBank witnesses_;
  std::vector<logic::Word> overflow_;  ///< The latest witnesses, once the bank is full.
  std::vector<Member> members_;
  Member offered_;
};

}  // namespace tacit::learner::enumeration
