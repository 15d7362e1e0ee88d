#include "daemon/operations/evaluation.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>

#include "daemon/operations/flight_check.hpp"
#include "daemon/operations/known_conditions.hpp"
#include "daemon/operations/relearn.hpp"
#include "daemon/operations/training_flights.hpp"
#include "learner/mining/miner.hpp"
#include "telemetry/formats/time_text.hpp"

namespace tacit::daemon {
namespace {

Trial::Outcome outcome_of(const Trial& trial, bool checked) {
  using enum Trial::Outcome;
  const bool faulty = !trial.label.fault.empty();
  if (!trial.first_alert) return !checked ? Unchecked : faulty ? Missed : Quiet;
  return faulty && trial.first_alert->time >= trial.label.onset.value_or(trial.start) ? Caught : FalseAlarm;
}

}  // namespace

void Evaluation::add(const LogFlight& flight, const Label& label) {
  if (trials_.empty() || trials_.back().source != flight.source) {
    Trial& trial = trials_.emplace_back(Trial{flight.source, label, flight.samples.start()});
    if (label.onset) trial.label.onset = label.onset_in(trial.start);
  }
  trials_.back().seconds += flight.seconds();
  trials_.back().flights.push_back(store_.add_flight("default", flight.source, flight.samples, flight.end));
}

std::vector<int> Evaluation::folds(int most) const {
  if (std::ranges::all_of(trials_, [](const Trial& trial) { return trial.label.group.empty(); })) {
    std::vector<double> starts;
    starts.reserve(trials_.size());
    for (const Trial& trial : trials_) starts.push_back(trial.start);
    return mining::assign_folds(starts, most);
  }
  const auto group = [](const Trial& trial) {
    return trial.label.group.empty() ? trial.source : trial.label.group;
  };
  std::map<std::string, int> by_group;
  for (const Trial& trial : trials_) by_group[group(trial)];
  int next = 0;
  for (auto& [name, fold] : by_group) fold = next++ % most;
  std::vector<int> by_trial;
  by_trial.reserve(trials_.size());
  for (const Trial& trial : trials_) by_trial.push_back(by_group[group(trial)]);
  return by_trial;
}

std::vector<mining::TrainingFlight> Evaluation::normal_parts(const Trial& trial) const {
  const double onset = trial.label.fault.empty() ? std::numeric_limits<double>::max()
                                                 : trial.label.onset.value_or(trial.start);
  std::vector<mining::TrainingFlight> parts;
  for (const std::int64_t id : trial.flights) {
    const FlightRecord flight = *store_.flight(id);
    if (std::min(flight.end, onset) - flight.start < kShortestFlight) continue;
    const bool ends_at_gap = flight.ended == telemetry::FlightEnd::Gap && flight.end < onset;
    parts.push_back({id, false, [this, id, onset] { return store_.samples(id).before(onset); }, ends_at_gap});
  }
  return parts;
}

std::vector<FlightVerdict> Evaluation::judge(Trial& trial,
                                             const std::shared_ptr<const monitor::CompiledRules>& rules,
                                             const LearningSettings& settings,
                                             std::vector<std::string>& defects) {
  std::vector<FlightVerdict> verdicts;
  bool checked = false;
  for (const std::int64_t id : trial.flights) {
    const LogFlight flight{trial.source, store_.samples(id), *store_.flight(id)->ended};
    const FlightVerdict& verdict =
        verdicts.emplace_back(check_flight(rules, flight, settings.flights, defects));
    checked = checked || !verdict.unchecked();
    const auto alarm = std::ranges::find_if(verdict.alerts, &monitor::Alert::is_alarm);
    if (!trial.first_alert && alarm != verdict.alerts.end()) trial.first_alert = *alarm;
    trial.noticed = trial.noticed || !std::ranges::all_of(verdict.alerts, &monitor::Alert::is_alarm);
    if (flight.seconds() >= kLongEnoughToMend) defects = standing_signals(verdict.alerts);
    if (inject_ && rules && trial.label.fault.empty() && verdict.alerts.empty())
      score_injections(rules, flight.samples, settings.mining, id, injected_);
  }
  trial.outcome = outcome_of(trial, checked);
  return verdicts;
}

void Evaluation::run_in_order(const Settings& settings, const std::function<void(int, int)>& on_log) {
  // A daemon relearns by the clock. Here it does after any alert, and whenever a tenth more flights have
  // come.
  constexpr double kGrowth = 1.1;
  if (std::ranges::all_of(trials_,
                          [](const Trial& trial) { return telemetry::is_calendar_time(trial.start); }))
    std::ranges::stable_sort(trials_, {}, &Trial::start);
  Store service(":memory:", Store::Access::Create);
  std::shared_ptr<const monitor::CompiledRules> rules;
  std::vector<std::string> defects;
  int flown = 0;
  int learned_at = 0;
  for (Trial& trial : trials_) {
    on_log(++flown, static_cast<int>(trials_.size()));
    const std::vector<FlightVerdict> verdicts = judge(trial, rules, settings.learning, defects);
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      const std::int64_t own = trial.flights[i];
      const std::int64_t id =
          service.add_flight("default", trial.source, store_.samples(own), *store_.flight(own)->ended);
      for (const monitor::Alert& alert : verdicts[i].alerts) service.put_alert(alert, id, alert.known);
    }
    const bool quiet =
        std::ranges::all_of(verdicts, [](const FlightVerdict& verdict) { return verdict.alerts.empty(); });
    if (&trial == &trials_.back() || (quiet && flown < kGrowth * learned_at)) continue;
    learned_at = flown;
    if (relearn(service, "default", settings).kind == RelearnOutcome::Kind::Activated)
      rules = monitor::compile(*service.active_rules("default"));
  }
}

void Evaluation::run(const LearningSettings& settings, int most_folds,
                     const std::function<void(int, int)>& on_fold) {
  const std::vector<int> fold_of = trials_.empty() ? std::vector{0} : folds(most_folds);
  const int count = std::ranges::max(fold_of) + 1;
  if (count < 2)
    throw std::invalid_argument("leaving flights out takes two logs or more, of different groups");
  for (int fold = 0; fold < count; ++fold) {
    on_fold(fold + 1, count);
    std::vector<mining::TrainingFlight> training;
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      if (fold_of[i] != fold) std::ranges::move(normal_parts(trials_[i]), std::back_inserter(training));
    }
    if (std::ssize(training) > settings.mining.max_flights)
      training.erase(training.begin(), training.end() - settings.mining.max_flights);
    if (training.empty()) continue;
    monitor::RuleSet learned = mining::mine(training, settings.mining)->rules;
    if (learned.rules.empty()) continue;
    const auto rules = monitor::compile(std::move(learned));

    for (std::size_t i = 0; i < trials_.size(); ++i) {
      std::vector<std::string> no_defects;
      if (fold_of[i] == fold) judge(trials_[i], rules, settings, no_defects);
    }
  }
}

}  // namespace tacit::daemon
