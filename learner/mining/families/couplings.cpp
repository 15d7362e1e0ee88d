// "climb never stays more than 0.4 away from what altitude, pitch and speed predict". In a turning frame, one
// motion passes into another by a product, such as speed times tilt. With such terms a fit is close enough to
// show a small bias that lasts.
#include <numeric>
#include <set>

#include "learner/mining/families/family.hpp"
#include "learner/mining/signals/residuals.hpp"
#include "learner/mining/signals/signal_names.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

/// A signal's level or change.
struct Motion {
  int feature = 0;
  int signal = 0;
  bool factor = false;  ///< It may be part of a product.
  bool target = false;  ///< It may be predicted.
};

/// Its components say what it should be, and exactly.
bool is_length(const Fleet& fleet, int signal) {
  return std::ranges::any_of(fleet.relations, [&](const Relation& relation) {
    return relation.kind == Relation::Kind::Norm &&
           subject_of(fleet.vocabulary(), relation.residual) == signal;
  });
}

/// A height, a battery or a throttle would add only the habits of the missions, and is left out.
std::vector<Motion> motions_of(const Fleet& fleet) {
  using enum Role;
  telemetry::Vocabulary& vocabulary = fleet.vocabulary();
  const int second = fleet.ticks(tuning::kSlowChange);
  std::vector<Motion> motions;
  for (const Subject& subject : subjects(fleet, {Measurement, Heading, Relative})) {
    const SignalName name(subject.name);
    const bool wraps = vocabulary.signals[subject.signal].wrap > 0;
    const bool moves = wraps || name.is_motion();
    if (!moves && !name.is_height()) continue;
    const bool target = (wraps || fleet.training.signals[subject.signal].role != Heading) &&
                        !is_length(fleet, subject.signal);
    if (moves && !wraps) {
      motions.push_back({mean_of(vocabulary, subject.value, second + 1), subject.signal, true,
                         target && !name.is_of_mission()});
    }
    motions.push_back({change_of(vocabulary, subject.value, second), subject.signal, moves, target});
  }
  return motions;
}

std::vector<int> terms_of(Regression& regression, const std::vector<Motion>& motions) {
  std::vector<int> terms(motions.size());
  std::iota(terms.begin(), terms.end(), 0);
  std::vector<int> factors;
  std::ranges::copy_if(terms, std::back_inserter(factors),
                       [&](int column) { return motions[column].factor; });
  factors.resize(std::min(factors.size(), tuning::kMostFactors));
  for (std::size_t first = 0; first < factors.size(); ++first) {
    for (std::size_t second = first; second < factors.size(); ++second)
      terms.push_back(regression.add_product(factors[first], factors[second]));
  }
  return terms;
}

Bound lasting_bias(const Fleet& fleet, int residual) {
  const int bias =
      size_of(fleet.vocabulary(), mean_of(fleet.vocabulary(), residual, fleet.ticks(tuning::kBiasMean)));
  return {.feature = fleet.under_power(bias), .window = fleet.ticks(tuning::kCouplingWindow)};
}

}  // namespace

void propose_couplings(const Fleet& fleet, Proposals& proposals) {
  telemetry::Vocabulary& vocabulary = fleet.vocabulary();
  if (!is_fine_grained(fleet.training, vocabulary)) return;
  const std::vector<Motion> motions = motions_of(fleet);
  std::vector<int> features(motions.size());
  std::ranges::transform(motions, features.begin(), &Motion::feature);
  Rows rows = fleet.training.sample(vocabulary, features, tuning::kRowsForProducts);
  if (rows.empty()) return;
  Regression regression(std::move(rows));
  const std::vector<int> terms = terms_of(regression, motions);

  std::set<std::set<int>> equations;
  for (int target = 0; target < std::ssize(motions); ++target) {
    if (!motions[target].target) continue;
    fleet.training.stop_if_asked();
    std::vector<int> others = terms;
    std::erase_if(others, [&](int term) {
      return std::ranges::any_of(regression.factors_of(term), [&](int factor) {
        return motions[factor].signal == motions[target].signal;
      });
    });
    const std::optional<LinearFit> fit =
        regression.fit(target, others, tuning::kMostProductTerms, tuning::kLeastCouplingGain);
    if (!fit || fit->explained < tuning::kLeastCouplingFit) continue;
    std::set<int> equation(fit->columns.begin(), fit->columns.end());
    equation.insert(target);
    const bool copy = fit->columns.size() == 1 && fit->explained > tuning::kCopyFit;
    if (copy || !equations.insert(equation).second) continue;
    const int residual = residual_of(vocabulary, regression, features, target, *fit);
    proposals.bounds.push_back({.bound = lasting_bias(fleet, residual),
                                .group = vocabulary.features[residual].name,
                                .reference = features[target],
                                .ceiling = tuning::kWidestResidual * regression.deviation(target),
                                .interest = tuning::kCouplingInterest});
  }
}

}  // namespace tacit::mining
