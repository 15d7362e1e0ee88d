#include "learner/mining/signals/residuals.hpp"

#include <numeric>

#include "learner/mining/statistics.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {

int residual_of(telemetry::Vocabulary& vocabulary, const Regression& regression,
                const std::vector<int>& features, int target, const LinearFit& fit) {
  using telemetry::Feature;
  const double step = decimal_step(regression.deviation(target), 3);
  Feature sum{.kind = Feature::Kind::Sum,
              .inputs = {features[target]},
              .weights = {1},
              .offset = -in_steps(std::round(fit.offset / step), step)};
  std::string predictors;
  // Blame falls on the earlier terms, and a bias hardly passes through a product.
  std::vector<std::size_t> order(fit.columns.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_partition(
      order, [&](std::size_t i) { return regression.factors_of(fit.columns[i]).size() == 1; });
  for (const std::size_t i : order) {
    std::vector<int> factors = regression.factors_of(fit.columns[i]);
    for (int& factor : factors) factor = features[factor];
    sum.inputs.push_back(
        factors.size() == 1 ? factors.front()
                            : intern(vocabulary, Feature{.kind = Feature::Kind::Product, .inputs = factors}));
    sum.weights.push_back(-fit.weights[i]);
    predictors += (predictors.empty() ? "" : ", ") + vocabulary.features[sum.inputs.back()].name;
  }
  sum.name = "residual(" + vocabulary.features[features[target]].name + " ~ " + predictors + ")";
  return intern(vocabulary, std::move(sum));
}

}  // namespace tacit::mining
