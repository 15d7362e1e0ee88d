#pragma once

#include "learner/control.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// The paper's semi-symbolic, counterexample-guided and symbolic algorithms, on one thread. All grow the
/// size from 1 and encode a word of the sample only once a model gets it wrong. The counterexample-guided
/// one has no horizon, and is always exact. With `all`, `formulas` is in no order and `cover` is empty.
LtlResult learn_with_sat(const LtlSample& sample, const LtlOptions& options, const Control& control = {});

}  // namespace tacit::learner
