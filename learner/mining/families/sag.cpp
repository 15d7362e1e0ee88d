// "voltage never falls more than 0.3 V further within 15 s than current explains", and the same of a rise. A
// battery's voltage steps with its load, through its resistance, and runs down with the charge that the load
// draws.
#include "learner/mining/families/family.hpp"
#include "learner/mining/signals/regression.hpp"
#include "learner/mining/signals/signal_names.hpp"
#include "learner/mining/statistics.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using telemetry::Feature;

/// The currents, or without one, every other effort.
std::vector<Subject> loads_of(const Fleet& fleet) {
  std::vector<Subject> loads = subjects(fleet, {Role::Measurement});
  const auto is_current = [](const Subject& subject) { return SignalName(subject.name).is_current(); };
  const bool has_current = std::ranges::any_of(loads, is_current);
  std::erase_if(loads, [&](const Subject& subject) {
    return has_current ? !is_current(subject) : !SignalName(subject.name).is_effort();
  });
  return loads;
}

std::vector<Subject> voltages_of(const Fleet& fleet) {
  // A few flights show one battery at one temperature.
  if (std::ssize(fleet.training.flights) < tuning::kFewestFineFlights) return {};
  std::vector<Subject> voltages = subjects(fleet, {Role::Measurement, Role::Drifting});
  std::erase_if(voltages,
                [](const Subject& subject) { return !SignalName(subject.name).is_battery_voltage(); });
  return voltages;
}

/// How much further the voltage has fallen than its loads explain.
Feature sag_of(const Fleet& fleet, const Subject& voltage) {
  telemetry::Vocabulary& vocabulary = fleet.vocabulary();
  const int span = fleet.span(tuning::kSagSpan);
  const auto slow_change = [&](int value) {
    return change_of(vocabulary, mean_of(vocabulary, value, fleet.ticks(tuning::kSagSmoothing)), span);
  };
  std::vector<int> features{slow_change(voltage.value)};
  std::vector<int> predictors;
  for (const Subject& load : loads_of(fleet))
    features.insert(features.end(), {slow_change(load.value), mean_of(vocabulary, load.value, span)});
  for (int column = 1; column < std::ssize(features); ++column) predictors.push_back(column);
  const Regression regression(fleet.training.sample(vocabulary, features, tuning::kRowsForEchoes));
  const LinearFit fit = regression.fit(0, predictors, 2, tuning::kLeastEchoGain).value_or(LinearFit());

  Feature sag{.kind = Feature::Kind::Sum,
              .name = "sag(" + voltage.name + ")",
              .inputs = {features.front()},
              .weights = {-1},
              .offset = round_to_digits(fit.offset, 3)};
  for (std::size_t i = 0; i < fit.columns.size(); ++i) {
    sag.inputs.push_back(features[fit.columns[i]]);
    sag.weights.push_back(fit.weights[i]);
  }
  return sag;
}

void bound_voltage(const Fleet& fleet, Proposals& proposals, int feature, int sag, double interest) {
  BoundGroup group(fleet, proposals,
                   {.group = fleet.vocabulary().features[sag].name,
                    .reference = sag,
                    .interest = interest,
                    .width = tuning::kLevelWidth});
  // Few flights run a battery down to where its voltage drops away.
  group.next.finish = [](monitor::Rule& rule) {
    rule.assurance.tentative = rule.evidence.flights < tuning::kSureProportionFlights;
  };
  group.add(feature, 0);
  group.add(feature, tuning::kLevelWindow);
}

}  // namespace

void propose_sags(const Fleet& fleet, Proposals& proposals) {
  for (const Subject& voltage : voltages_of(fleet)) {
    const int sag = intern(fleet.vocabulary(), sag_of(fleet, voltage));
    bound_voltage(fleet, proposals, sag, sag, tuning::kBalanceInterest);
  }
}

/// No battery gains under a steady load, so a rise is the sensor's. An old or empty battery recovers much
/// more than the usual one when its load goes, so a change of load excuses several times its usual effect.
void propose_rises(const Fleet& fleet, Proposals& proposals) {
  telemetry::Vocabulary& vocabulary = fleet.vocabulary();
  for (const Subject& voltage : voltages_of(fleet)) {
    const Feature sag = sag_of(fleet, voltage);
    Feature rise{.kind = Feature::Kind::Sum,
                 .name = "rise(" + voltage.name + ")",
                 .inputs = sag.inputs,
                 .offset = -sag.offset};
    for (const double weight : sag.weights) rise.weights.push_back(-weight);
    for (std::size_t i = 1; i < sag.inputs.size(); ++i) {
      if (vocabulary.features[sag.inputs[i]].kind != Feature::Kind::Change) continue;
      rise.inputs.push_back(size_of(vocabulary, sag.inputs[i]));
      rise.weights.push_back(-tuning::kRecoverySlack * std::abs(sag.weights[i]));
    }
    // Without a step of the load to read, every landing would be a rise.
    if (rise.inputs.size() == sag.inputs.size()) continue;
    const int powered = fleet.under_power(intern(vocabulary, std::move(rise)));
    bound_voltage(fleet, proposals, powered, intern(vocabulary, sag), tuning::kEchoInterest);
  }
}

}  // namespace tacit::mining
