#include "learner/mining/bound_rules.hpp"

#include <map>

#include "learner/mining/behaviours.hpp"
#include "learner/mining/ladders.hpp"
#include "learner/mining/margins.hpp"
#include "learner/mining/silence_rule.hpp"

namespace tacit::mining {
namespace {

/// A slower or narrower rule earns its place only with a bound this share of the quicker one's, or less.
constexpr double kWorthWaiting = 0.7;
constexpr double kWorthNarrowing = 0.5;
/// Seconds. A sensor that rests for long rests for as long as the pilot likes.
constexpr double kLongestUsefulRest = 30;
constexpr double kLongestUsefulAbsence = 120;

double width_of(const FittedBound& fitted) {
  return fitted.tail.threshold(fitted.margin) - fitted.candidate.rest;
}

bool says_nothing(const FittedBound& fitted, const MiningSettings& settings) {
  switch (fitted.candidate.family) {
    case Family::Silence:
      return settings.silence == SilencePolicy::Never;
    case Family::Stuck:
      return width_of(fitted) > kLongestUsefulRest;
    case Family::Missing:
      return width_of(fitted) > kLongestUsefulAbsence;
    default:
      return fitted.tail.threshold(fitted.margin) >= fitted.candidate.ceiling;
  }
}

/// Also drops every bound that another implies, since that one is as quick, as general and no wider.
bool adds_little(const FittedBound& later, const FittedBound& earlier) {
  const Bound& a = earlier.candidate.bound;
  const Bound& b = later.candidate.bound;
  if (earlier.candidate.group != later.candidate.group || (a.behaviour >= 0 && a.behaviour != b.behaviour))
    return false;
  if (b.behaviour >= 0 && a.window > b.window && a.feature == b.feature) return false;
  return width_of(later) > (b.behaviour < 0 ? kWorthWaiting : kWorthNarrowing) * width_of(earlier);
}

std::vector<FittedBound> worth_keeping(std::vector<FittedBound> bounds, const MiningSettings& settings) {
  std::vector<FittedBound> kept;
  for (FittedBound& fitted : bounds) {
    if (fitted.tail.flights == 0 || says_nothing(fitted, settings)) continue;
    if (std::ranges::none_of(kept, [&](const FittedBound& earlier) { return adds_little(fitted, earlier); }))
      kept.push_back(std::move(fitted));
  }
  return kept;
}

/// For each flight and bound, the margin that it needs when its fold is left out.
std::vector<std::vector<double>> cross_validate(const TrainingSet& training,
                                                const std::vector<FittedBound>& bounds, double tick) {
  std::vector<Candidate> candidates;
  candidates.reserve(bounds.size());
  for (const FittedBound& fitted : bounds) candidates.push_back(fitted.candidate);
  std::vector<std::vector<double>> needs(training.flights.size());
  for (int fold = 0; fold < training.folds; ++fold) {
    training.stop_if_asked();
    const std::vector<Tail> tails = fit_tails(training, candidates, tick, fold);
    for (std::size_t flight = 0; flight < needs.size(); ++flight) {
      if (training.flights[flight].fold != fold) continue;
      for (std::size_t i = 0; i < tails.size(); ++i)
        needs[flight].push_back(tails[i].margin_needed(candidates[i].peaks[flight]));
    }
  }
  return needs;
}

/// Between 0 and 1: high for a kind of rule that tells of the vehicle, and for a bound that is tight for its
/// signal.
double score_of(const FittedBound& fitted) {
  static const std::map<Family, double> kInterest{
      {Family::Command, 1}, {Family::Relation, 0.7}, {Family::Reversal, 0.4},
      {Family::Level, 0.8}, {Family::Silence, 0.2},  {Family::Swing, 0.2},
      {Family::Jump, 0.2},  {Family::Stuck, 0.05},   {Family::Missing, 0.03}};
  const Candidate& candidate = fitted.candidate;
  if (candidate.is_duration()) return kInterest.at(candidate.family);
  const double usual = candidate.family == Family::Command ? 16 * candidate.spread
                       : candidate.family == Family::Level ? std::min(candidate.reach, 4 * candidate.spread)
                                                           : candidate.spread;
  const double tightness = usual / (usual + std::abs(width_of(fitted)));
  // "Never below -3" is true of a speed, but tells nobody anything.
  const bool past_zero = candidate.family == Family::Level && candidate.bound.sign < 0 &&
                         fitted.tail.top <= -0.5 * candidate.rest && fitted.tail.threshold(fitted.margin) > 0;
  return kInterest.at(candidate.family) * tightness * candidate.plainness *
         (candidate.bound.behaviour < 0 ? 1 : 0.4) * (past_zero ? 0.1 : 1);
}

}  // namespace

HeldOut add_bound_rules(TrainingSet& training, const MiningSettings& settings, monitor::RuleSet& rules) {
  const std::vector<Relation> relations = find_relations(training, settings, rules.vocabulary);
  if (rules.behaviours.names.empty())
    rules.behaviours = find_behaviours(training, settings, rules.vocabulary);
  std::vector<Candidate> candidates = list_candidates(training, relations, rules);
  measure_candidates(training, rules, candidates);

  const std::vector<Tail> tails = fit_tails(training, candidates, rules.vocabulary.tick, -1);
  const double prior = prior_margin(settings.false_alarm_budget, static_cast<int>(training.flights.size()));
  std::vector<FittedBound> bounds;
  bounds.reserve(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i)
    bounds.push_back({std::move(candidates[i]), tails[i], prior});
  bounds = worth_keeping(std::move(bounds), settings);

  HeldOut held_out;
  for (const FittedBound& fitted : bounds)
    held_out.freaks.insert(fitted.tail.freaks.begin(), fitted.tail.freaks.end());
  const Margins margins = choose_margins(cross_validate(training, bounds, rules.vocabulary.tick),
                                         held_out.freaks, settings.false_alarm_budget);
  held_out.alarms = margins.alarms;
  rules.calibration.margin = round_to_digits(margins.shared, 3);
  for (std::size_t i = 0; i < bounds.size(); ++i) bounds[i].margin = margins.by_bound[i];
  bounds = worth_keeping(std::move(bounds), settings);

  std::vector<std::optional<monitor::Rule>> learned = learn_on_ladders(training, settings, bounds, rules);
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    if (!learned[i]) continue;
    const Family family = bounds[i].candidate.family;
    monitor::Rule& rule = rules.rules.emplace_back(std::move(*learned[i]));
    rule.id = bounds[i].candidate.key;
    rule.evidence.score = score_of(bounds[i]);
    if (family == Family::Command || family == Family::Silence) rule.severity = monitor::Severity::Critical;
    if (family == Family::Silence && settings.silence == SilencePolicy::InFlight)
      restrict_to_flight(training, rule, rules.vocabulary);
  }
  return held_out;
}

}  // namespace tacit::mining
