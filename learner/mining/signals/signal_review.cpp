#include "learner/mining/signals/signal_review.hpp"

#include <fnmatch.h>

#include <functional>
#include <numbers>
#include <numeric>

#include <fmt/format.h>

#include "learner/mining/signals/command_signals.hpp"
#include "learner/mining/signals/signal_names.hpp"
#include "learner/mining/tuning.hpp"
#include "telemetry/profiles/profile.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

constexpr double kNeverStale = 1e9;
constexpr std::size_t kLongestName = 200;

struct Ruling {
  Role role;
  std::string reason;
};

template <typename Measure>
std::vector<double> per_flight(const SignalFacts& facts, const Measure& measure) {
  std::vector<double> values;
  values.reserve(facts.flights.size());
  for (const SignalInFlight& flight : facts.flights)
    values.push_back(static_cast<double>(std::invoke(measure, flight)));
  return values;
}

template <typename Measure>
double over_flights(const SignalFacts& facts, const Measure& measure) {
  const std::vector<double> values = per_flight(facts, measure);
  return std::accumulate(values.begin(), values.end(), 0.0);
}

long changes_in(const SignalInFlight& flight) { return flight.rises + flight.falls; }

bool is_text(const SignalFacts& facts) {
  return 2 * over_flights(facts, &SignalInFlight::texts) > over_flights(facts, &SignalInFlight::updates);
}

double highest_but_freaks(std::vector<double> values) {
  std::ranges::sort(values, std::greater{});
  return values[std::ssize(values) <= tuning::kFewestToJudgeFreaks
                    ? 0
                    : 1 + values.size() / tuning::kFlightsPerFreak];
}

/// A full turn, if the values stay within one and either leap across it or are named as a direction.
double find_wrap(const SignalFacts& facts, const SignalName& name) {
  const double low =
      -highest_but_freaks(per_flight(facts, [](const auto& flight) { return -flight.values.low(); }));
  const double high =
      highest_but_freaks(per_flight(facts, [](const auto& flight) { return flight.values.high(); }));
  const bool leaps = over_flights(facts, &SignalInFlight::leaps) > 0;
  const auto within = [&](double turn) {
    const double slack = tuning::kTurnTolerance * turn;
    return low >= -turn / 2 - slack && high <= turn + slack && high - low <= turn + slack;
  };
  const auto fills = [&](double turn) {
    const double slack = tuning::kTurnTolerance * turn;
    return high - low > turn - 3 * slack && std::min(std::abs(low), std::abs(low + turn / 2)) < 2 * slack;
  };
  for (const auto& [turn, unit] :
       {std::pair{2 * std::numbers::pi, "rad"}, {360.0, "deg"}, {36000.0, "cdeg"}}) {
    if (!facts.unit.empty() && facts.unit != unit) continue;
    if (within(turn) && (name.is_direction() || (leaps && fills(turn)))) return turn;
  }
  return 0;
}

/// Whether it changes in flight, but only now and then, as the number of a mission's item does.
bool moves_in_steps(const SignalFacts& facts) {
  const double changes = over_flights(facts, changes_in);
  return changes > 0 && changes < over_flights(facts, &SignalInFlight::duration) / tuning::kShortestStep &&
         2 * changes < over_flights(facts, &SignalInFlight::updates) +
                           tuning::kFewestSteps * static_cast<double>(facts.flights.size());
}

Ruling stepped_or_ignored(const SignalFacts& facts, const char* reason) {
  if (is_text(facts) || !moves_in_steps(facts)) return {Role::Ignored, reason};
  return {Role::Stepped, "it moves in steps: laws use its levels and changes"};
}

Ruling rule_on_text(const SignalFacts& facts) {
  const bool long_text = std::ranges::any_of(
      facts.texts, [](const std::string& text) { return text.size() > tuning::kLongestModeName; });
  if (facts.texts.size() > kMostModes || long_text) return {Role::Ignored, "free text, not a few modes"};
  if (facts.texts.size() > 1 && over_flights(facts, changes_in) == 0)
    return {Role::Ignored, "an identifier: it differs only between flights"};
  if (facts.texts.size() == 1 && !SignalName(facts.name).is_mode()) return {Role::Ignored, "constant"};
  return {Role::Mode, "a mode"};
}

Ruling rule_on_number(const SignalFacts& facts, const SignalName& name, double wrap, bool commands) {
  const double rises = over_flights(facts, &SignalInFlight::rises);
  const double falls = over_flights(facts, &SignalInFlight::falls);
  const bool binary =
      std::ranges::all_of(facts.numbers, [](double value) { return value == 0 || value == 1; });
  const bool whole =
      std::ranges::all_of(facts.numbers, [](double value) { return value == std::round(value); });
  if (facts.numbers.size() == 1 && binary && name.is_warning())
    return {Role::Flag, "a warning that normal flights never changed"};
  if (name.is_mode() && whole && facts.numbers.size() <= kMostModes && !binary)
    return {Role::Mode, "a numbered mode"};
  if (rises + falls == 0) {
    if (commands) return {Role::Command, "a command"};
    return {Role::Ignored, facts.numbers.size() == 1
                               ? "constant"
                               : "a setting or identifier: it differs only between flights"};
  }
  if (binary) return {Role::Flag, "a flag"};
  if (name.is_position()) return {Role::Ignored, "a position: it depends on the mission"};
  if (name.is_surroundings()) return {Role::Ignored, "it describes the surroundings, not the vehicle"};
  if (commands) return {Role::Command, "a command"};
  if (wrap > 0) return {Role::Heading, "an angle that wraps: its changes are used, not its level"};

  if (name.is_magnetic()) return {Role::Heading, "it turns with the vehicle: only its smoothness is used"};

  // A counter falls only when it overflows.
  const double overflows = std::min(falls, over_flights(facts, &SignalInFlight::leaps));
  if (rises >= tuning::kFewestSteps && falls - overflows <= tuning::kMostCounterFalls * rises &&
      falls <= tuning::kMostOverflows * rises)
    return stepped_or_ignored(facts, "a counter or clock: it only counts up");
  const double offset =
      median(per_flight(facts, [](const auto& flight) { return std::abs(flight.values.mean()); }));
  const double spread =
      quantile(per_flight(facts, [](const auto& flight) { return flight.values.deviation(); }),
               tuning::kWideSpreadQuantile);
  if (offset > tuning::kPositionOffset * spread)
    return {Role::Ignored, "a position or near constant: it barely moves for its size"};
  if (falls >= tuning::kFewestSteps && rises <= tuning::kMostDriftRises * falls)
    return {Role::Drifting, "it runs down during a flight: only its jumps are used"};
  if (median(per_flight(facts, changes_in)) < tuning::kFewestSteps)
    return stepped_or_ignored(facts, "it barely varies within a flight");
  if (name.is_absolute() || offset > tuning::kAbsoluteOffset * spread)
    return {Role::Relative, "its level depends on the place or the weather: its changes are used"};
  return {Role::Measurement, "a measurement"};
}

Ruling rule_on(const SignalFacts& facts, int flights, double wrap, bool commands,
               const MiningSettings& settings) {
  const SignalName name(facts.name);
  for (const std::string& pattern : settings.ignore) {
    if (fnmatch(pattern.c_str(), facts.name.c_str(), 0) == 0)
      return {Role::Ignored, "ignored by the configuration"};
  }
  if (facts.flights.empty()) return {Role::Ignored, "it never has a value"};
  if (facts.name.empty() || facts.name.size() > kLongestName)
    return {Role::Ignored, fmt::format("its name is empty or over {} bytes long", kLongestName)};
  const StatedSignal* stated = settings.stated(facts.name);
  if (stated != nullptr && stated->role && (!is_text(facts) || *stated->role == Role::Ignored))
    return {*stated->role, "as the configuration says"};
  if (static_cast<double>(facts.flights.size()) < tuning::kLeastPresence * flights)
    return {Role::Ignored, "fewer than a third of the flights have it"};
  if (name.is_clock()) return {Role::Ignored, "a clock"};
  if (name.is_identifier() && !name.is_mode()) return stepped_or_ignored(facts, "an identifier or counter");
  return is_text(facts) ? rule_on_text(facts) : rule_on_number(facts, name, wrap, commands);
}

/// A signal that is sent only when it changes keeps its value.
double find_staleness(const SignalFacts& facts, Role role) {
  const double interval = median(per_flight(facts, &SignalInFlight::interval));
  const double longest =
      quantile(per_flight(facts, &SignalInFlight::long_interval), tuning::kSlowFlightQuantile);
  const bool discrete =
      role == Role::Flag || role == Role::Mode || role == Role::Command || role == Role::Stepped;
  const double repeats = over_flights(facts, &SignalInFlight::updates) - over_flights(facts, changes_in);
  if (discrete &&
      (interval > tuning::kOnChangeInterval || repeats <= 2.0 * static_cast<double>(facts.flights.size())) &&
      longest > tuning::kOnChangePause)
    return kNeverStale;
  return round_to_digits(std::max(tuning::kShortestStaleness, tuning::kStaleIntervals * longest), 2);
}

SignalReview review(const SignalFacts& facts, int flights, bool commands, const MiningSettings& settings) {
  SignalReview result{.name = facts.name, .signal = {.name = facts.name, .unit = facts.unit}};
  const StatedSignal none;
  const StatedSignal& stated = settings.stated(facts.name) != nullptr ? *settings.stated(facts.name) : none;
  const bool numeric = !facts.flights.empty() && !is_text(facts);
  if (numeric) result.signal.wrap = stated.wrap.value_or(find_wrap(facts, SignalName(facts.name)));
  Ruling ruling = rule_on(facts, flights, result.signal.wrap, commands, settings);
  if (ruling.role == Role::Measurement && result.signal.wrap > 0) ruling.role = Role::Heading;
  result.role = ruling.role;
  result.reason = std::move(ruling.reason);
  result.used = result.role != Role::Ignored;
  if (facts.flights.empty()) return result;

  if (!stated.unit.empty()) result.signal.unit = stated.unit;
  if (result.signal.unit.empty()) result.signal.unit = telemetry::autopilot_unit(facts.name);
  result.interval = median(per_flight(facts, &SignalInFlight::interval));
  result.signal.stale_after = stated.stale_after.value_or(find_staleness(facts, result.role));
  if (result.role == Role::Flag || result.role == Role::Mode) {
    result.signal.wrap = 0;
  }
  if (result.role == Role::Mode) {
    std::set<std::string> modes = facts.texts;
    for (const double number : facts.numbers) modes.insert(telemetry::number_text(number));
    result.signal.modes.assign(modes.begin(), modes.end());
  }
  return result;
}

/// Keeps the signals that most flights have and that are updated most often; stated ones first. Those that
/// move in steps would always come last, and cost little, so they are counted apart.
void keep_within_limit(std::vector<SignalReview>& reviews, const SignalSurvey& survey,
                       const MiningSettings& settings, bool stepped) {
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < reviews.size(); ++i) {
    if (reviews[i].used && (reviews[i].role == Role::Stepped) == stepped) used.push_back(i);
  }
  std::ranges::stable_sort(used, std::greater{}, [&](std::size_t i) {
    const SignalFacts& facts = survey.signals()[i];
    const double busy =
        std::min(over_flights(facts, changes_in) / (1 + over_flights(facts, &SignalInFlight::duration)), 1.0);
    const bool essential = settings.stated(facts.name) != nullptr || reviews[i].role == Role::Mode;
    return std::tuple(essential, facts.flights.size(), std::round(tuning::kBusynessSteps * busy));
  });
  for (std::size_t rank = settings.max_signals; rank < used.size(); ++rank) {
    SignalReview& excess = reviews[used[rank]];
    excess.used = false;
    excess.role = Role::Ignored;
    excess.reason = fmt::format("past the limit of {} signals (learning.max_signals)", settings.max_signals);
  }
}

}  // namespace

std::vector<SignalReview> review_signals(const SignalSurvey& survey, const MiningSettings& settings) {
  std::vector<SignalReview> reviews;
  const std::vector<bool> commands = find_commands(survey.signals());
  for (const SignalFacts& facts : survey.signals())
    reviews.push_back(review(facts, survey.flights_for(facts.name), commands[reviews.size()], settings));
  for (const bool stepped : {false, true}) keep_within_limit(reviews, survey, settings, stepped);
  return reviews;
}

std::vector<SignalReview> review_signals(std::span<const telemetry::Recording> flights,
                                         const MiningSettings& settings) {
  SignalSurvey survey;
  for (const telemetry::Recording& flight : flights) survey.add(flight);
  return review_signals(survey, settings);
}

}  // namespace tacit::mining
