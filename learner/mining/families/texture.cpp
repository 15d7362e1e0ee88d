// Bounds on how a signal shakes over many seconds: in itself, for how much it moves, and for how much another
// signal shakes. Rough air raises both sides of a ratio; a failing sensor or a chipped propeller raises one.
#include "learner/mining/families/family.hpp"
#include "learner/mining/signals/regression.hpp"
#include "learner/mining/statistics.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using telemetry::Feature;

/// The mean size of each subject's second difference at one lag, and samples of it.
struct Shakes {
  Shakes(const Fleet& fleet, const std::vector<Subject>& subjects, double lag, double seconds) {
    for (const Subject& subject : subjects) {
      const int roughness = roughness_of(fleet.vocabulary(), subject.value, fleet.ticks(lag), 1);
      features.push_back(strength_of(fleet.vocabulary(), roughness, seconds));
    }
    rows = fleet.training.sample(fleet.vocabulary(), features, tuning::kRowsToCompare);
    for (std::size_t i = 0; i < features.size(); ++i)
      usual.push_back(median_of([&](std::size_t row) { return rows[row][i]; }));
  }

  template <typename Value>
  double median_of(const Value& value) const {
    std::vector<double> known;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (const double found = value(row); std::isfinite(found)) known.push_back(found);
    }
    return median(std::move(known));
  }

  std::vector<int> features;
  Rows rows;
  std::vector<double> usual;
};

std::vector<Subject> shaking_subjects(const Fleet& fleet) {
  if (!is_fine_grained(fleet.training, fleet.vocabulary())) return {};
  return subjects(fleet, {Role::Measurement, Role::Relative});
}

struct Trust {
  double caution = tuning::kTextureCaution;
  double held = 0;  ///< Seconds for which the ratio must stay high.
  bool under_power = false;
  double ceiling = HUGE_VAL;
};

/// One subject's shaking over another, scaled so that it is usually 1.
void bound_shakes(const Fleet& fleet, Proposals& proposals, const std::string& name, Trust trust,
                  const Shakes& dividends, std::size_t own, const Shakes& divisors, std::size_t other) {
  const double floor = round_to_digits(tuning::kTextureFloor * divisors.usual[other], 3);
  const double usual = dividends.median_of(
      [&](std::size_t row) { return dividends.rows[row][own] / (divisors.rows[row][other] + floor); });
  if (!(floor > 0 && usual > 0)) return;
  const int ratio =
      intern(fleet.vocabulary(), Feature{.kind = Feature::Kind::Ratio,
                                         .name = name,
                                         .inputs = {dividends.features[own], divisors.features[other]},
                                         .weights = {round_to_digits(1 / usual, 3)},
                                         .offset = floor});
  const int feature = trust.under_power ? fleet.under_power(ratio) : ratio;
  BoundGroup group(fleet, proposals, ratio_bound(feature, name, trust.caution, tuning::kTextureInterest));
  group.next.lowest = tuning::kLowestProportion;
  group.next.ceiling = trust.ceiling;
  group.add(feature, trust.held);
}

void bound_for_motion(const Fleet& fleet, Proposals& proposals, const std::string& word, double lag,
                      double seconds, Trust trust) {
  const std::vector<Subject> all = shaking_subjects(fleet);
  if (all.empty() || fleet.ticks(lag) >= fleet.ticks(tuning::kSlowChange)) return;
  const Shakes quick(fleet, all, lag, seconds);
  const Shakes slow(fleet, all, tuning::kSlowChange, seconds);
  for (std::size_t i = 0; i < all.size(); ++i)
    bound_shakes(fleet, proposals, word + "(" + all[i].name + ")", trust, quick, i, slow, i);
}

}  // namespace

void propose_jitters(const Fleet& fleet, Proposals& proposals) {
  for (const Subject& subject : shaking_subjects(fleet)) {
    const int roughness = roughness_of(fleet.vocabulary(), subject.value, fleet.ticks(tuning::kJitterLag), 1);
    const int jitter = strength_of(fleet.vocabulary(), roughness, tuning::kJitterMean);
    proposals.bounds.push_back(
        ratio_bound(fleet.under_power(jitter), subject.name, 1, tuning::kTextureInterest));
  }
}

void propose_noises(const Fleet& fleet, Proposals& proposals) {
  bound_for_motion(fleet, proposals, "noise", tuning::kJitterLag, tuning::kJitterMean, {.under_power = true});
}

void propose_ringing(const Fleet& fleet, Proposals& proposals) {
  bound_for_motion(
      fleet, proposals, "ringing", tuning::kSwingLag, tuning::kRingingMean,
      {.caution = tuning::kEchoCaution, .held = tuning::kRingingWindow, .ceiling = tuning::kHighestRinging});
}

/// Against the signal whose shaking keeps the steadiest proportion to its own.
void propose_unrest(const Fleet& fleet, Proposals& proposals) {
  const std::vector<Subject> all = shaking_subjects(fleet);
  if (all.empty()) return;
  const Shakes shakes(fleet, all, tuning::kJitterLag, tuning::kUnrestMean);
  Rows logarithms = shakes.rows;
  for (std::vector<double>& row : logarithms) {
    for (std::size_t i = 0; i < row.size(); ++i)
      row[i] = std::log(row[i] + tuning::kTextureFloor * shakes.usual[i]);
  }
  for (std::size_t own = 0; own < all.size(); ++own) {
    std::pair best{tuning::kMostUnrestScatter, own};
    for (std::size_t other = 0; other < all.size(); ++other) {
      if (other == own || !(shakes.usual[other] > 0)) continue;
      Moments proportion;
      for (const std::vector<double>& row : logarithms) proportion.add(row[own] - row[other]);
      if (proportion.count() >= tuning::kFewestRows) best = std::min(best, {proportion.deviation(), other});
    }
    if (best.second == own) continue;
    bound_shakes(fleet, proposals, "unrest(" + all[own].name + " ~ " + all[best.second].name + ")", {},
                 shakes, own, shakes, best.second);
  }
}

}  // namespace tacit::mining
