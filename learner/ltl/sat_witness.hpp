// An unknown word that tells two formulas apart: the paper's Ψ_word, Ψ_sem and Ψ_↚.
//
// The paper either unrolls a doubly exponential horizon or gives up exactness. An open end needs neither:
// the word may go on past the horizon with any truths whatever. That admits every real witness, however
// long, so "unsatisfiable" is a proof. It also admits false ones, which the caller must check for. Few are
// left once the word has to look like a shortest witness, as in k-induction.
#pragma once

#include <vector>

#include "learner/ltl/sat_syntax.hpp"
#include "logic/alphabet.hpp"
#include "logic/inclusion.hpp"

namespace tacit::learner {

struct WitnessBounds {
  int horizon = 1;         ///< The positions that are unrolled.
  bool open_end = false;   ///< Only without `lengths`.
  logic::Lengths lengths;  ///< The lengths allowed; empty for all.
};

class Witness {
 public:
  /// Requires a word of possible letters that satisfies `accepts` and not `rejects`.
  Witness(sat::Solver& solver, const SymbolicFormula& accepts, const SymbolicFormula& rejects,
          const logic::Alphabet& alphabet, const WitnessBounds& bounds);

  /// The word in the solver's model, up to the horizon.
  logic::Word decode() const;

 private:
  sat::Literals new_letter(const logic::Alphabet& alphabet);
  sat::Literals unroll(const SymbolicFormula& formula);
  void require_shortest(const sat::Literals& accepted, const sat::Literals& rejected);

  sat::Solver& solver_;
  std::vector<sat::Literals> letters_;  ///< By position, then proposition.
  sat::Literals goes_on_;               ///< By position: whether another follows.
  std::vector<sat::Literals> memory_;   ///< By position: all that both formulas read from the next one.
};

}  // namespace tacit::learner
