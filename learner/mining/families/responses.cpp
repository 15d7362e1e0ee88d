// "climb is never more than 0.9 away from its usual response to pitch_cmd". A relation between measurements
// holds through a failure, since a glider obeys physics too. What a failure breaks is the tie between what
// the autopilot asks for and what it gets, so these fits read commands only.
#include <numeric>

#include "learner/mining/families/family.hpp"
#include "learner/mining/signals/residuals.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

constexpr int kColumnsPerCommand = 1 + std::size(tuning::kResponseDelays);

/// For each command: its value, and then how it has changed over each of the delays.
std::vector<int> command_histories(const Fleet& fleet) {
  std::vector<int> features;
  for (const Subject& command : subjects(fleet, {Role::Command})) {
    if (fleet.vocabulary().signals[command.signal].wrap > 0) continue;
    const int smooth =
        mean_of(fleet.vocabulary(), command.value, fleet.ticks(tuning::kResponseSmoothing) + 1);
    features.push_back(smooth);
    for (const double delay : tuning::kResponseDelays)
      features.push_back(change_of(fleet.vocabulary(), smooth, fleet.ticks(delay)));
  }
  return features;
}

/// The histories, and the products within each: a turn to either side takes lift, and a surface has its stop.
std::vector<int> terms_of(Regression& regression, int causes) {
  std::vector<int> terms(causes);
  std::iota(terms.begin(), terms.end(), 0);
  for (int first = 0; first < causes; ++first) {
    for (int second = first; second / kColumnsPerCommand == first / kColumnsPerCommand; ++second)
      terms.push_back(regression.add_product(first, second));
  }
  return terms;
}

/// Its last seconds against the half minute up to now. That takes out the day's trim, and gives the autopilot
/// time to settle once it has taken over.
int departure_of(const Fleet& fleet, int residual) {
  telemetry::Vocabulary& vocabulary = fleet.vocabulary();
  const int recent = mean_of(vocabulary, residual, fleet.ticks(tuning::kBiasMean));
  const int trim = mean_of(vocabulary, residual, fleet.span(tuning::kTrimMean));
  return size_of(vocabulary, difference_of(vocabulary, recent, trim));
}

}  // namespace

void propose_responses(const Fleet& fleet, Proposals& proposals) {
  telemetry::Vocabulary& vocabulary = fleet.vocabulary();
  if (!is_fine_grained(fleet.training, vocabulary)) return;
  std::vector<int> features = command_histories(fleet);
  const auto causes = static_cast<int>(features.size());
  if (causes == 0) return;
  const int span = fleet.ticks(tuning::kResponseSmoothing);
  const std::vector<Subject> effects = subjects(fleet, {Role::Measurement, Role::Relative});
  for (const Subject& effect : effects)
    features.insert(features.end(),
                    {mean_of(vocabulary, effect.value, span + 1), change_of(vocabulary, effect.value, span)});
  Rows rows = fleet.training.sample(vocabulary, features, tuning::kRowsForProducts);
  if (rows.empty()) return;
  Regression regression(std::move(rows));
  const std::vector<int> terms = terms_of(regression, causes);

  for (int effect = 0; effect < std::ssize(effects); ++effect) {
    fleet.training.stop_if_asked();
    // A command sets the level of a signal, or else its rate.
    for (const int target : {causes + 2 * effect, causes + 2 * effect + 1}) {
      const std::optional<LinearFit> fit =
          regression.fit(target, terms, tuning::kMostProductTerms, tuning::kLeastResponseGain);
      if (!fit || fit->explained < tuning::kLeastResponseFit) continue;
      const int departure = departure_of(fleet, residual_of(vocabulary, regression, features, target, *fit));
      proposals.bounds.push_back({.bound = {departure},
                                  .group = effects[effect].name,
                                  .reference = features[target],
                                  .ceiling = tuning::kWidestResidual * regression.deviation(target),
                                  .interest = tuning::kResponseInterest * fit->explained,
                                  .caution = tuning::kResponseCaution});
      break;
    }
  }
}

}  // namespace tacit::mining
