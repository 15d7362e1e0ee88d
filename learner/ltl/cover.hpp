#pragma once

#include <vector>

#include "learner/control.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// A short subset of `formulas` with the same conjunction, in their order and preferring the earlier ones.
/// A formula is dropped only when the rest are proved to imply it: one whose proof is too large stays, and
/// so do all that are left when `control` stops.
std::vector<logic::Formula> find_cover(const std::vector<logic::Formula>& formulas, const LtlSample& sample,
                                       const logic::Lengths& lengths, const Control& control = {});

}  // namespace tacit::learner
