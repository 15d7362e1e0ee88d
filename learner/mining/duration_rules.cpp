#include "learner/mining/duration_rules.hpp"

#include "learner/mining/condition_tracks.hpp"
#include "learner/mining/margins.hpp"
#include "learner/mining/windows.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using logic::Formula;
using logic::Op;

int longest_run(const Track& track, Truth truth) {
  int longest = 0;
  int run = 0;
  for (const Truth now : track) longest = std::max(longest, run = now == truth ? run + 1 : 0);
  return longest;
}

/// The longest run of `truth` in each fold.
std::vector<int> runs_by_fold(const TrainingSet& training, const std::vector<std::vector<Track>>& tracks,
                              std::size_t condition, Truth truth) {
  std::vector<int> runs(training.folds);
  for (std::size_t flight = 0; flight < tracks.size(); ++flight) {
    int& longest = runs[training.flights[flight].fold];
    longest = std::max(longest, longest_run(tracks[flight][condition], truth));
  }
  std::ranges::sort(runs, std::greater{});
  return runs;
}

class DurationLearner {
 public:
  DurationLearner(const TrainingSet& training, const MiningSettings& settings, monitor::RuleSet& rules)
      : training_(training),
        settings_(settings),
        rules_(rules),
        margin_(prior_margin(settings.false_alarm_budget, static_cast<int>(training.flights.size()))) {}

  /// `runs` descends. The learned window is one tick more than the longest run; the enforced one is longer
  /// still.
  void add(int condition, bool truth, const std::vector<int>& runs) {
    const int window = enforced_window(runs.front());
    const bool steady = runs.size() < 2 || runs.front() < enforced_window(runs[1]);
    if (window > monitor::kMaxWindow || !steady) return;
    monitor::Rule rule{.id = (truth ? "lasts " : "lapses ") + rules_.vocabulary.conditions[condition].name,
                       .window = window};
    rule.derivation = {.propositions = {condition},
                       .operators = {Op::Not, Op::Eventually, Op::Always},
                       .window = runs.front() + 1,
                       .size_bound = 3};
    rule.evidence = {.score = 0.1, .longest_run = round_to_digits(runs.front() * rules_.vocabulary.tick, 6)};
    const Formula atom = Formula::atom(condition);
    const auto shape = [&](int length) {
      return truth ? never_throughout(atom, length)
                   : Formula::unary(length == 1 ? Op::Always : Op::Eventually, atom);
    };
    rule.enforced = shape(window);

    std::set<Window> windows;
    for (const TickedFlight& flight : training_.flights) {
      const std::vector<Window> own = windows_of(flight, rules_, {condition}, rule.derivation.window, -1);
      windows.insert(own.begin(), own.end());
      rule.evidence.flights += own.empty() ? 0 : 1;
      rule.evidence.windows += own.empty() ? 0 : std::max(0, flight.ticks() - runs.front());
    }
    for (const Formula& formula : minimal_formulas(training_, settings_, rules_.vocabulary, rule.derivation,
                                                   {windows.begin(), windows.end()})) {
      if (!implies_on(formula, shape(rule.derivation.window), rules_.vocabulary, rule.derivation.window))
        continue;
      rule.learned = formula;
      rules_.rules.push_back(std::move(rule));
      return;
    }
  }

 private:
  int enforced_window(int longest) const {
    return longest == 0
               ? 1
               : longest + static_cast<int>(std::ceil(margin_ * (longest + ticks_in(1, rules_.vocabulary))));
  }

  const TrainingSet& training_;
  const MiningSettings& settings_;
  monitor::RuleSet& rules_;
  double margin_;
};

}  // namespace

void add_duration_rules(const TrainingSet& training, const MiningSettings& settings,
                        const std::vector<int>& conditions, monitor::RuleSet& rules) {
  const std::vector<std::vector<Track>> tracks = track_conditions(training, rules.vocabulary, conditions);
  DurationLearner learner(training, settings, rules);
  std::set<int> modes;
  std::set<int> modes_with_rare_values;
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    const telemetry::Condition condition = rules.vocabulary.conditions[conditions[i]];
    const std::vector<int> runs = runs_by_fold(training, tracks, i, Truth::True);
    if (condition.test == telemetry::Condition::Test::Equals) {
      modes.insert(condition.feature);
      if (runs.size() > 1 && runs[1] == 0) modes_with_rare_values.insert(condition.feature);
      continue;
    }
    learner.add(conditions[i], true, runs);
    learner.add(conditions[i], false, runs_by_fold(training, tracks, i, Truth::False));
  }
  for (const int mode : modes) {
    if (modes_with_rare_values.contains(mode)) continue;
    learner.add(intern(rules.vocabulary,
                       telemetry::Condition{
                           .feature = mode, .test = telemetry::Condition::Test::Equals, .threshold = -1}),
                true, {0});
  }
}

}  // namespace tacit::mining
