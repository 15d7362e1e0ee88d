#pragma once

#include "learner/control.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// Solves the problem with the algorithm that `options` names. Every algorithm supports `all`.
/// Throws std::invalid_argument if a word is empty or has a letter that the alphabet rules out.
LtlResult learn_ltl(const LtlSample& sample, const LtlOptions& options, const Control& control = {});

}  // namespace tacit::learner
