#include "learner/mining/signals/relations.hpp"

#include "learner/mining/signals/regression.hpp"
#include "learner/mining/signals/residuals.hpp"
#include "learner/mining/signals/signal_names.hpp"
#include "learner/mining/signals/units.hpp"
#include "learner/mining/tuning.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using telemetry::Feature;
using telemetry::Vocabulary;

std::vector<int> signals_with(const TrainingSet& training, std::initializer_list<Role> roles) {
  std::vector<int> signals;
  for (int signal = 0; signal < static_cast<int>(training.signals.size()); ++signal) {
    if (std::ranges::count(roles, training.signals[signal].role) > 0) signals.push_back(signal);
  }
  return signals;
}

/// The share of the column's variance that is gone once `predict` is taken from it.
template <typename Predict>
double share_explained(const Rows& rows, int column, const Predict& predict, double wrap = 0) {
  Moments values;
  double squares = 0;
  for (const std::vector<double>& row : rows) {
    const double error = row[column] - predict(row);
    if (!std::isfinite(error)) continue;
    values.add(row[column]);
    squares += std::pow(wrap > 0 ? std::remainder(error, wrap) : error, 2);
  }
  const double variance = values.deviation() * values.deviation();
  return variance > 0 ? 1 - squares / static_cast<double>(values.count()) / variance : 0;
}

void find_commands(const TrainingSet& training, const MiningSettings& settings, const Rows& levels,
                   Vocabulary& vocabulary, std::vector<Relation>& found) {
  for (const int signal : signals_with(training, {Role::Measurement, Role::Heading, Role::Relative})) {
    const std::string& name = training.signals[signal].name;
    const auto factor_of = [&](int command) {
      return unit_factor(vocabulary.signals[command].unit, vocabulary.signals[signal].unit);
    };
    const auto explained_by = [&](int command) {
      const double factor = factor_of(command).value_or(1);
      return share_explained(
          levels, signal, [&](const auto& row) { return factor * row[command]; },
          vocabulary.signals[signal].wrap);
    };
    int best =
        settings.stated(name) != nullptr ? find_signal(vocabulary, settings.stated(name)->command) : -1;
    for (const int command : signals_with(training, {Role::Command})) {
      const int match = best >= 0 ? 0 : SignalName(training.signals[command].name).commands(SignalName(name));
      if (factor_of(command) &&
          (match == 2 || (match == 1 && explained_by(command) > tuning::kLeastFollowed)))
        best = command;
    }
    if (best < 0) continue;
    const int measured = value_of(vocabulary, signal);
    const int error =
        difference_of(vocabulary, measured, value_of(vocabulary, best), factor_of(best).value_or(1));
    found.push_back({Relation::Kind::Command, error, std::clamp(explained_by(best), 0.0, 1.0)});
  }
}

/// The signed signals whose length is nearest to `signal`: the best pair, and a third if that helps.
std::pair<std::vector<int>, double> best_components(const Rows& levels, int signal,
                                                    const std::vector<int>& signed_signals) {
  std::pair<std::vector<int>, double> best{{}, 0};
  const auto attempt = [&](const std::vector<int>& parts) {
    const double explained = share_explained(levels, signal, [&](const std::vector<double>& row) {
      double squares = 0;
      for (const int part : parts) squares += row[part] * row[part];
      return std::sqrt(squares);
    });
    if (1 - explained < (parts.size() == 2 ? 1 : tuning::kThirdComponentGain) * (1 - best.second))
      best = {parts, explained};
  };
  for (std::size_t i = 0; i < signed_signals.size(); ++i) {
    for (std::size_t j = i + 1; j < signed_signals.size(); ++j)
      attempt({signed_signals[i], signed_signals[j]});
  }
  const std::vector<int> pair = best.first;
  for (const int third : signed_signals) {
    if (pair.size() == 2 && third != pair[0] && third != pair[1]) attempt({pair[0], pair[1], third});
  }
  return best;
}

void find_norms(TrainingSet& training, const Rows& levels, Vocabulary& vocabulary,
                std::vector<Relation>& found) {
  std::vector<int> lengths;
  std::vector<int> signed_signals;
  for (const int signal : signals_with(training, {Role::Measurement})) {
    const auto below_zero = std::ranges::count_if(levels, [&](const auto& row) { return row[signal] < 0; });
    const bool negative =
        static_cast<double>(below_zero) > tuning::kSignedShare * static_cast<double>(levels.size());
    (negative ? signed_signals : lengths).push_back(signal);
  }
  for (const int signal : lengths) {
    training.stop_if_asked();
    const auto [parts, explained] = best_components(levels, signal, signed_signals);
    if (explained < tuning::kLeastNormFit) continue;
    Feature norm{.kind = Feature::Kind::Magnitude};
    for (const int part : parts) norm.inputs.push_back(value_of(vocabulary, part));
    training.signals[parts[0]].role = training.signals[parts[1]].role = Role::Heading;
    const int length = value_of(vocabulary, signal);
    found.push_back(
        {Relation::Kind::Norm, difference_of(vocabulary, length, intern(vocabulary, norm)), explained});
  }
}

/// The levels and changes of all signals over one span, each predicted from those of other signals.
class LinearSearch {
 public:
  LinearSearch(const TrainingSet& training, Vocabulary& vocabulary, int span)
      : training_(training), vocabulary_(vocabulary) {
    for (const int signal :
         signals_with(training, {Role::Measurement, Role::Heading, Role::Relative, Role::Command})) {
      const int value = value_of(vocabulary, signal);
      const bool wraps = vocabulary.signals[signal].wrap > 0;
      const Role role = training.signals[signal].role;
      if (role == Role::Heading && !wraps) continue;
      // A change over n ticks is the integral of a rate over n + 1 samples.
      if (!wraps && role != Role::Relative)
        columns_.push_back({mean_of(vocabulary, value, span + 1), signal, false});
      if (role != Role::Command) columns_.push_back({change_of(vocabulary, value, span), signal, true});
    }
    // An equation is told of the first signal that finds it, and a pilot wants to hear of the effect.
    std::ranges::stable_partition(columns_, [&](const Column& column) {
      return !SignalName(training.signals[column.signal].name).is_actuator();
    });
    for (const Column& column : columns_) features_.push_back(column.feature);
    regression_.emplace(training.sample(vocabulary, features_, tuning::kRowsToFit));
  }

  void find(Relation::Kind kind, std::vector<Relation>& found) {
    const int terms = std::min(tuning::kMostTerms,
                               1 + static_cast<int>(training_.flights.size()) / tuning::kFlightsPerTerm);
    for (int target = 0; target < static_cast<int>(columns_.size()); ++target) {
      const Column& column = columns_[target];
      if (column.change == (kind == Relation::Kind::Level) ||
          training_.signals[column.signal].role == Role::Command)
        continue;
      training_.stop_if_asked();
      std::set<int> excluded{column.signal};
      // A second opinion without the strongest predictor, which may be a mere copy that fails along with it.
      for (int rank = 0; rank < tuning::kAlternatives; ++rank) {
        const std::optional<LinearFit> fit = regression_->fit(target, columns_without(excluded), terms);
        if (!fit || 1 - fit->explained > tuning::kMostUnexplainedForSign * training_.experience()) break;
        const bool loose = 1 - fit->explained > tuning::kMostUnexplained * training_.experience();
        if (loose && (rank > 0 || !column.change)) break;
        excluded.insert(columns_[fit->columns.front()].signal);
        std::set<int> columns(fit->columns.begin(), fit->columns.end());
        columns.insert(target);
        // Solving one equation for another of its terms says nothing new.
        if (equations_.insert(columns).second)
          found.push_back({kind, residual_of(vocabulary_, *regression_, features_, target, *fit),
                           fit->explained, loose, rank});
      }
    }
  }

 private:
  struct Column {
    int feature;
    int signal;
    bool change;
  };

  std::vector<int> columns_without(const std::set<int>& signals) const {
    std::vector<int> allowed;
    for (int i = 0; i < static_cast<int>(columns_.size()); ++i) {
      if (!signals.contains(columns_[i].signal)) allowed.push_back(i);
    }
    return allowed;
  }

  const TrainingSet& training_;
  Vocabulary& vocabulary_;
  std::vector<Column> columns_;
  std::vector<int> features_;  ///< By column.
  std::optional<Regression> regression_;
  std::set<std::set<int>> equations_;
};

}  // namespace

std::optional<int> stated_difference(const StatedDifference& difference, Vocabulary& vocabulary) {
  const int first = find_signal(vocabulary, difference.first);
  const int second = find_signal(vocabulary, difference.second);
  if (first < 0 || second < 0) return {};
  const int minuend = value_of(vocabulary, first);
  Feature named = vocabulary.features[difference_of(vocabulary, minuend, value_of(vocabulary, second))];
  if (!difference.name.empty()) named.name = difference.name;
  return intern(vocabulary, std::move(named));
}

std::vector<Relation> find_relations(TrainingSet& training, const MiningSettings& settings,
                                     Vocabulary& vocabulary) {
  std::vector<int> values;
  values.reserve(vocabulary.signals.size());
  for (int signal = 0; signal < static_cast<int>(vocabulary.signals.size()); ++signal)
    values.push_back(value_of(vocabulary, signal));
  const Rows levels = training.sample(vocabulary, values, tuning::kRowsToCompare);

  std::vector<Relation> found;
  for (const StatedDifference& difference : settings.differences) {
    if (const std::optional<int> feature = stated_difference(difference, vocabulary))
      found.push_back({Relation::Kind::Stated, *feature, 1});
  }
  find_commands(training, settings, levels, vocabulary, found);
  find_norms(training, levels, vocabulary, found);
  const int second = ticks_in(tuning::kSlowChange, vocabulary);
  LinearSearch slow(training, vocabulary, second);
  slow.find(Relation::Kind::Level, found);
  slow.find(Relation::Kind::Change, found);
  if (second > 1) LinearSearch(training, vocabulary, 1).find(Relation::Kind::Step, found);
  return found;
}

}  // namespace tacit::mining
