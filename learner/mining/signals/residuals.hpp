// Turns a fit into a feature: what a signal reads, less what the fit predicts.
#pragma once

#include <vector>

#include "learner/mining/signals/regression.hpp"
#include "telemetry/symbols/feature.hpp"

namespace tacit::mining {

/// `features` are the columns of the regression's rows.
int residual_of(telemetry::Vocabulary& vocabulary, const Regression& regression,
                const std::vector<int>& features, int target, const LinearFit& fit);

}  // namespace tacit::mining
