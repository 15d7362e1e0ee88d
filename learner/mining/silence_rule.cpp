#include "learner/mining/silence_rule.hpp"

#include "learner/mining/windows.hpp"
#include "monitor/sentences.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

constexpr int kFewestEnds = 3;
/// How many times the spread of the ends must fit between them and the usual value in flight.
constexpr double kLeastSeparation = 2;

struct Airborne {
  int signal = -1;
  double sign = 1;
  double threshold = 0;
  double separation = kLeastSeparation;
};

Airborne separate_ends(const TrainingSet& training, int signal) {
  std::vector<double> ends;
  std::vector<double> usual;
  for (const TickedFlight& flight : training.flights) {
    std::vector<double> values;
    for (std::size_t i = signal; i < flight.values.size(); i += training.signals.size()) {
      if (!std::isnan(flight.values[i])) values.push_back(flight.values[i]);
    }
    if (values.empty()) continue;
    ends.push_back(values.back());
    usual.push_back(median(std::move(values)));
  }
  if (std::ssize(ends) < kFewestEnds) return {};
  // A log in twenty may have been cut off in the air.
  const double cut_off = ends.size() < 20 ? 0 : 0.05;
  const double low = quantile(ends, cut_off);
  const double high = quantile(ends, 1 - cut_off);
  const double in_flight = median(usual);
  const double sign = in_flight > high ? 1 : -1;
  const double edge = sign > 0 ? high : -low;
  const double gap = sign * in_flight - edge;
  if (gap <= 0) return {};
  return {signal, sign, sign * round_up(edge + gap / 2, decimal_step(gap, 2)),
          gap / (high - low + gap / 100)};
}

}  // namespace

void restrict_to_flight(const TrainingSet& training, monitor::Rule& rule, telemetry::Vocabulary& vocabulary) {
  if (training.ends_by_disarming) return;
  Airborne best;
  for (int signal = 0; signal < std::ssize(training.signals); ++signal) {
    if (training.signals[signal].role != Role::Measurement && training.signals[signal].role != Role::Flag)
      continue;
    const Airborne airborne = separate_ends(training, signal);
    if (airborne.separation > best.separation) best = airborne;
  }
  const int silent = rule.enforced.propositions().front();
  if (best.signal < 0) {
    rule.enforced = monitor::never_ends(silent);
    rule.window = 2;
    rule.severity = monitor::Severity::Notice;
    return;
  }
  using telemetry::Condition;
  const int last = value_of(vocabulary, best.signal, telemetry::Feature::Kind::Last);
  const int aloft =
      intern(vocabulary, Condition{.feature = last,
                                   .test = best.sign > 0 ? Condition::Test::Above : Condition::Test::Below,
                                   .threshold = best.threshold});
  rule.enforced = never_throughout(
      logic::Formula::binary(logic::Op::And, logic::Formula::atom(silent), logic::Formula::atom(aloft)), 1);
}

}  // namespace tacit::mining
