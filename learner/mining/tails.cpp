#include "learner/mining/tails.hpp"

#include <numeric>
#include <set>

namespace tacit::mining {
namespace {

/// A bound that fewer of the flights test is one that the next flight may well meet in a new way.
constexpr double kLeastSupport = 0.7;
/// Less is seen of each behaviour, and a flight can be put in the wrong one.
constexpr double kBehaviourCaution = 1.5;
/// Real tails are heavy: a flight is set aside only if it is this many scales beyond all others...
constexpr double kFreakDistance = 6;
/// ...or, once it is known for a freak from another bound, this many.
constexpr double kKnownFreakDistance = 2;
constexpr int kFewestToJudgeFreaks = 4;
constexpr int kFlightsPerFreak = 25;

struct Peak {
  double value;
  int flight;
};

double least_excess(const Candidate& candidate) {
  switch (candidate.family) {
    case Family::Missing:
      return 2;
    case Family::Silence:
      return 6;
    case Family::Stuck:
      return 0;
    case Family::Reversal:
      return 0.12 * candidate.spread;
    default:
      return 0.3 * candidate.spread;
  }
}

/// Of the `count` lowest of the sorted peaks.
Tail tail_of(const Candidate& candidate, const std::vector<Peak>& peaks, int count, double tick) {
  const double top = peaks[count - 1].value;
  const double middle = std::midpoint(peaks[(count - 1) / 2].value, peaks[count / 2].value);
  const double scale =
      candidate.is_duration() ? (top + std::max(1.0, 4 * tick)) / 2 : top - middle + 0.3 * candidate.reach;
  return {top, scale * (candidate.bound.behaviour < 0 ? 1 : kBehaviourCaution), least_excess(candidate),
          count};
}

Tail fit_tail(const TrainingSet& training, const Candidate& candidate, const std::vector<Peak>& peaks,
              double tick, const std::set<int>& known_freaks) {
  const int count = static_cast<int>(peaks.size());
  if (count == 0) return {};
  Tail tail = tail_of(candidate, peaks, count, tick);
  bool all_known = true;
  for (int kept = count - 1;
       kept >= std::max(kFewestToJudgeFreaks, count - std::max(1, count / kFlightsPerFreak)); --kept) {
    const Peak& next = peaks[kept];
    if (training.flights[next.flight].vouched) break;
    all_known = all_known && known_freaks.contains(next.flight);
    const Tail rest = tail_of(candidate, peaks, kept, tick);
    const double distance = all_known ? kKnownFreakDistance : kFreakDistance;
    if (next.value > rest.top + distance * std::max(rest.scale, rest.least / 2)) tail = rest;
  }
  // How high and how fast a few flights went says more about their missions than about the vehicle.
  if (candidate.family == Family::Level) tail.least += (1 - training.experience()) * std::abs(tail.top);
  for (int i = tail.flights; i < count; ++i) tail.freaks.push_back(peaks[i].flight);
  const bool informative =
      std::isfinite(tail.scale) && tail.scale > 0 && (candidate.reach > 0 || candidate.is_duration());
  return informative ? tail : Tail{};
}

}  // namespace

std::vector<Tail> fit_tails(const TrainingSet& training, const std::vector<Candidate>& candidates,
                            double tick, int held_out_fold) {
  const auto flights =
      std::ssize(training.flights) - std::ranges::count(training.flights, held_out_fold, &TickedFlight::fold);
  std::vector<std::vector<Peak>> sorted;
  for (const Candidate& candidate : candidates) {
    std::vector<Peak>& peaks = sorted.emplace_back();
    for (int flight = 0; flight < std::ssize(training.flights); ++flight) {
      if (training.flights[flight].fold != held_out_fold && candidate.peaks[flight] != kNoPeak)
        peaks.push_back({candidate.peaks[flight], flight});
    }
    if (static_cast<double>(peaks.size()) < kLeastSupport * static_cast<double>(flights)) peaks.clear();
    std::ranges::stable_sort(peaks, {}, &Peak::value);
  }

  std::set<int> freaks;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const Tail tail = fit_tail(training, candidates[i], sorted[i], tick, {});
    // A dropout says nothing against the rest of a flight.
    if (!candidates[i].is_duration()) freaks.insert(tail.freaks.begin(), tail.freaks.end());
  }
  std::vector<Tail> tails;
  tails.reserve(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i)
    tails.push_back(fit_tail(training, candidates[i], sorted[i], tick, freaks));
  return tails;
}

}  // namespace tacit::mining
