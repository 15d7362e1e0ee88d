// Problem 2 by trying every formula, size by size. docs/enumeration.md argues that nothing is missed.
#pragma once

#include "learner/control.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// With `all`, `formulas` comes in no particular order and without a cover; `learn_ltl` adds both.
LtlResult learn_by_enumeration(const LtlSample& sample, const LtlOptions& options,
                               const Control& control = {});

}  // namespace tacit::learner
