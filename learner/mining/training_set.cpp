#include "learner/mining/training_set.hpp"

#include <fnmatch.h>

#include <map>

#include "learner/mining/spikes.hpp"
#include "learner/mining/tuning.hpp"
#include "monitor/rule_set_limits.hpp"
#include "telemetry/formats/time_text.hpp"

namespace tacit::mining {
namespace {

double choose_tick(const std::vector<SignalReview>& signals) {
  std::vector<double> intervals;
  for (const SignalReview& signal : signals) {
    if (signal.used && signal.interval > 0) intervals.push_back(signal.interval);
  }
  if (intervals.empty()) return 1;
  std::ranges::sort(intervals);
  return std::clamp(
      round_to_digits(
          intervals[static_cast<std::size_t>(tuning::kTickQuantile * static_cast<double>(intervals.size()))],
          2),
      tuning::kShortestTick, monitor::kLongestTick);
}

bool is_stated(const std::string& name, const MiningSettings& settings) {
  const auto reads = [&](const StatedDifference& difference) {
    return difference.first == name || difference.second == name;
  };
  const auto names = [&](const StatedSignal& signal) {
    return signal.command == name ||
           (signal.name == name && !(signal.cuts.thresholds.empty() && signal.cuts.bins.empty()));
  };
  return std::ranges::any_of(settings.differences, reads) || std::ranges::any_of(settings.signals, names);
}

void blank_absurd_cells(std::vector<std::vector<double>>& rows, std::size_t column) {
  std::vector<double> known;
  for (const std::vector<double>& row : rows) {
    if (std::isfinite(row[column])) known.push_back(row[column]);
  }
  const double low = quantile(known, tuning::kBodyQuantile);
  const double high = quantile(known, 1 - tuning::kBodyQuantile);
  const double reach = high > low ? tuning::kAbsurd * (high - low) : std::numeric_limits<double>::max();
  for (std::vector<double>& row : rows) {
    if (!(row[column] >= low - reach && row[column] <= high + reach)) row[column] = telemetry::kMissing;
  }
}

/// Whether the record at this tick, which is not the first, arrived and equals the one before.
bool repeats_at(const TickedFlight& flight, int tick) {
  const std::size_t width = flight.values.size() / flight.links.size();
  const double* row = flight.values.data() + tick * width;
  return flight.links[tick] == telemetry::Tick::Link::Heard &&
         std::equal(row, row + width, row - width,
                    [](double a, double b) { return a == b || std::isnan(a) || std::isnan(b); });
}

bool has_repeat(const TickedFlight& flight) {
  for (int tick = 1; tick < flight.ticks(); ++tick) {
    if (repeats_at(flight, tick)) return true;
  }
  return false;
}

/// Whether, in the usual flight, hardly any record stays the same for several ticks.
bool records_never_repeat(const TrainingSet& training) {
  if (std::ranges::count(training.signals, Role::Measurement, &SignalReview::role) <
      tuning::kSignalsToTellRepeats)
    return false;
  std::vector<double> shares;
  for (const TickedFlight& flight : training.flights) {
    int run = 0;
    int frozen = 0;
    for (int tick = 1; tick < flight.ticks(); ++tick) {
      run = repeats_at(flight, tick) ? run + 1 : 0;
      frozen += run >= tuning::kTicksOfRepeat ? 1 : 0;
    }
    shares.push_back(static_cast<double>(frozen) / std::max(1, flight.ticks()));
  }
  return quantile(shares, tuning::kRepeatQuantile) < tuning::kMostRepeats;
}

void weigh_cut_flights(TrainingSet& training) {
  std::vector<double> whole;
  for (const TickedFlight& flight : training.flights) {
    if (!flight.cut) whole.push_back(flight.ticks());
  }
  for (TickedFlight& flight : training.flights) {
    if (flight.cut && !whole.empty())
      flight.share = std::min(1.0, flight.ticks() / std::max(1.0, median(whole)));
  }
}

std::set<std::string> unknown_names(const MiningSettings& settings,
                                    const std::vector<SignalReview>& signals) {
  std::set<std::string> names(settings.ignore.begin(), settings.ignore.end());
  names.insert(settings.phase_signal);
  for (const StatedSignal& signal : settings.signals) names.insert({signal.name, signal.command});
  for (const StatedDifference& difference : settings.differences)
    names.insert({difference.first, difference.second});
  std::erase_if(names, [&](const std::string& name) {
    return name.empty() || std::ranges::any_of(signals, [&](const SignalReview& signal) {
             return signal.name == name || fnmatch(name.c_str(), signal.name.c_str(), 0) == 0;
           });
  });
  return names;
}

}  // namespace

std::pair<double, double> TickedFlight::ends_of(int signal) const {
  const auto first_known = [&](int tick, int step) {
    for (; tick >= 0 && tick < ticks(); tick += step) {
      const double value = values[values.size() / links.size() * tick + signal];
      if (!std::isnan(value)) return value;
    }
    return telemetry::kMissing;
  };
  return {first_known(0, 1), first_known(ticks() - 1, -1)};
}

long TrainingSet::ticks() const {
  long count = 0;
  for (const TickedFlight& flight : flights) count += flight.ticks();
  return count;
}

double TrainingSet::experience() const {
  return std::min(1.0, static_cast<double>(flights.size()) / kFlightsForExperience);
}

void TrainingSet::stop_if_asked() const {
  if (control.stopped()) throw Stopped{};
}

std::vector<std::vector<double>> TrainingSet::sample(const telemetry::Vocabulary& vocabulary,
                                                     const std::vector<int>& features, long most) const {
  const telemetry::FeatureEngine engine(vocabulary, features);
  const long stride = ticks() / most + 1;
  std::vector<std::vector<double>> rows;
  long count = 0;
  for (const TickedFlight& flight : flights) {
    stop_if_asked();
    flight.play(engine, [&](const telemetry::Tick& tick, const std::vector<double>& values) {
      if (++count % stride != 0 || tick.link == telemetry::Tick::Link::Silent) return;
      std::vector<double>& row = rows.emplace_back(features.size());
      for (std::size_t i = 0; i < features.size(); ++i) row[i] = values[features[i]];
    });
  }
  for (std::size_t column = 0; column < features.size(); ++column) blank_absurd_cells(rows, column);
  return rows;
}

TickedFlight resample(const telemetry::Vocabulary& vocabulary, const telemetry::Recording& flight) {
  TickedFlight ticked{.start = flight.empty() ? 0 : flight.start()};
  telemetry::Ticker ticker(vocabulary);
  SpikeFinder spikes(vocabulary);
  const telemetry::TickSink keep = [&](const telemetry::Tick& tick) {
    spikes.tick(tick.values);
    ticked.links.push_back(tick.link);
    ticked.values.insert(ticked.values.end(), tick.values.begin(), tick.values.end());
  };
  flight.replay([&](const telemetry::Sample& sample) {
    ticker.observe(sample, keep);
    for (const int signal : std::span(ticker.signals_of_fields()).first(sample.fields.size())) {
      if (signal >= 0) spikes.sample(signal, ticker.latest()[signal]);
    }
  });
  spikes.show_in(ticked.values);
  ticked.values.shrink_to_fit();
  return ticked;
}

TrainingSet prepare(const std::vector<TrainingFlight>& flights, const MiningSettings& settings,
                    telemetry::Vocabulary& vocabulary, const learner::Control& control) {
  TrainingSet training{.control = control};
  SignalSurvey survey;
  for (const TrainingFlight& flight : flights) {
    training.stop_if_asked();
    survey.add(flight.load());
    survey.excuse(flight.withheld);
  }
  training.ends_by_disarming =
      2 * survey.flights_with_arming() > survey.flights() &&
      2 * std::ranges::count(flights, true, &TrainingFlight::faded) <= survey.flights();
  training.signals = review_signals(survey, settings);
  training.unknown_names = unknown_names(settings, training.signals);
  std::erase_if(training.signals, [&](const SignalReview& signal) {
    return !signal.used && !is_stated(signal.name, settings);
  });
  vocabulary.tick = settings.tick > 0 ? settings.tick : choose_tick(training.signals);
  for (SignalReview& signal : training.signals) {
    signal.signal.stale_after =
        std::max(signal.signal.stale_after, round_to_digits(tuning::kLeastFreshTicks * vocabulary.tick, 3));
    vocabulary.signals.push_back(signal.signal);
  }

  const auto resample_one = [&](const TrainingFlight& flight) {
    training.stop_if_asked();
    TickedFlight ticked = resample(vocabulary, flight.load());
    ticked.id = flight.id;
    ticked.vouched = flight.vouched;
    ticked.cut = flight.cut || (flight.faded && training.ends_by_disarming);
    return ticked;
  };
  for (const TrainingFlight& flight : flights) training.flights.push_back(resample_one(flight));
  vocabulary.repeats_are_silence = records_never_repeat(training);
  for (std::size_t i = 0; vocabulary.repeats_are_silence && i < flights.size(); ++i) {
    if (has_repeat(training.flights[i])) training.flights[i] = resample_one(flights[i]);
  }

  weigh_cut_flights(training);

  std::vector<double> starts;
  starts.reserve(training.flights.size());
  for (const TickedFlight& flight : training.flights) starts.push_back(flight.start);
  const std::vector<int> folds = assign_folds(starts, tuning::kFolds);
  for (std::size_t i = 0; i < folds.size(); ++i) {
    training.flights[i].fold = folds[i];
    training.folds = std::max(training.folds, folds[i] + 1);
  }
  return training;
}

std::vector<int> assign_folds(const std::vector<double>& starts, int most_folds) {
  constexpr double kDay = 86'400;
  std::map<double, int> days;
  for (const double start : starts) days[std::floor(start / kDay)] = 0;
  const bool by_day = static_cast<int>(days.size()) >= tuning::kDaysToFoldByDay &&
                      telemetry::is_calendar_time(days.begin()->first * kDay);
  int groups = 0;
  for (auto& day : days) day.second = groups++;
  if (!by_day) groups = static_cast<int>(starts.size());

  std::vector<int> folds;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const int group = by_day ? days[std::floor(starts[i] / kDay)] : static_cast<int>(i);
    folds.push_back(group * std::min(groups, most_folds) / groups);
  }
  return folds;
}

bool is_fine_grained(const TrainingSet& training, const telemetry::Vocabulary& vocabulary) {
  return vocabulary.tick <= tuning::kLongestFineTick &&
         std::ssize(training.flights) >= tuning::kFewestFineFlights;
}

int ticks_in(double seconds, const telemetry::Vocabulary& vocabulary) {
  return static_cast<int>(std::clamp<double>(std::round(seconds / vocabulary.tick), 1, monitor::kMaxWindow));
}

}  // namespace tacit::mining
