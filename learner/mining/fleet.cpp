#include "learner/mining/fleet.hpp"

#include "learner/mining/signals/behaviours.hpp"
#include "learner/mining/signals/labels.hpp"
#include "learner/mining/signals/phase_words.hpp"
#include "learner/mining/signals/propositions.hpp"
#include "learner/mining/signals/signal_names.hpp"
#include "learner/mining/tuning.hpp"
#include "monitor/rule_set_limits.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {

namespace {

void note_familiar_modes(const Fleet& fleet) {
  monitor::Calibration& calibration = fleet.rules.calibration;
  const auto pilots = std::ranges::find_if(fleet.training.signals, [](const SignalReview& signal) {
    return signal.role == Role::Mode && SignalName(signal.name).is_flight_mode();
  });
  if (pilots == fleet.training.signals.end()) return;
  calibration.mode_signal = pilots->name;
  const auto signal = static_cast<std::size_t>(pilots - fleet.training.signals.begin());
  const std::vector<std::string>& modes = fleet.vocabulary().signals[signal].modes;
  std::vector<int> flights(modes.size());
  for (const TickedFlight& flight : fleet.training.flights) {
    std::vector<bool> seen(modes.size());
    for (std::size_t i = signal; i < flight.values.size(); i += fleet.training.signals.size()) {
      if (flight.values[i] >= 0) seen[static_cast<std::size_t>(flight.values[i])] = true;
    }
    for (std::size_t mode = 0; mode < modes.size(); ++mode) flights[mode] += seen[mode] ? 1 : 0;
  }
  for (std::size_t mode = 0; mode < modes.size(); ++mode) {
    if (flights[mode] >= tuning::kFamiliarFlights) calibration.familiar_modes.push_back(modes[mode]);
  }
}

}  // namespace

int Fleet::span(double seconds) const {
  return static_cast<int>(std::clamp<double>(std::round(seconds / vocabulary().tick), 1, monitor::kMaxSpan));
}

int Fleet::under_power(int feature) const {
  if (!power) return feature;
  return intern(vocabulary(), telemetry::Feature{.kind = telemetry::Feature::Kind::Powered,
                                                 .inputs = {feature, power->effort},
                                                 .offset = power->idle});
}

Fleet read_signals(TrainingSet& training, const MiningSettings& settings, monitor::RuleSet& rules) {
  Fleet fleet{training, settings, rules};
  fleet.motors = find_motors(training, rules.vocabulary);
  fleet.power = find_power(training, rules.vocabulary);
  label_signals(settings, fleet.motors, rules.vocabulary);
  fleet.conditions = discrete_conditions(training, settings, rules.vocabulary);
  fleet.relations = find_relations(training, settings, rules.vocabulary);
  fleet.echoes = find_echoes(training, rules.vocabulary);
  if (rules.behaviours.names.empty())
    rules.behaviours = find_behaviours(training, settings, rules.vocabulary);
  if (rules.phases.names.empty()) rules.phases = choose_phases(training, settings, rules);
  fleet.symbols = find_symbols(training, fleet.conditions, rules);
  fleet.kinds = find_kinds(training, fleet.symbols, rules.vocabulary);
  note_familiar_modes(fleet);
  return fleet;
}

}  // namespace tacit::mining
