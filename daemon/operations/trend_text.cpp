#include "daemon/operations/trend_text.hpp"

#include <cmath>

#include <fmt/chrono.h>
#include <fmt/format.h>

#include "monitor/calibration_text.hpp"
#include "monitor/families.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::daemon {
namespace {

std::string flight_and_day(const FlightRecord& flight) {
  if (!flight.is_dated()) return fmt::format("flight {}", flight.id);
  return fmt::format("flight {} on {:%F}", flight.id, fmt::gmtime(static_cast<std::time_t>(flight.start)));
}

}  // namespace

std::string trend_text(const monitor::RuleSet& rules, const mining::Gauge& gauge, const mining::Wear& wear,
                       const FlightRecord& first, long flights, std::optional<double> others) {
  const telemetry::Vocabulary& vocabulary = rules.vocabulary;
  const mining::Ramp& ramp = wear.ramp;
  // To two digits of the change, which is all that its scatter allows.
  const double step = std::pow(10.0, std::floor(std::log10(std::abs(ramp.now - ramp.before))) - 1);
  const auto amount = [&](double value) {
    return telemetry::everyday_amount(std::round(value / step) * step,
                                      vocabulary.features[gauge.feature].unit);
  };
  const telemetry::Signal& subject = vocabulary.signals[subject_of(vocabulary, gauge.feature)];
  std::string lead = gauge.rule->family == "balance"
                         ? fmt::format("{} is working {} harder than it did", everyday_name(subject),
                                       amount(ramp.now - ramp.before))
                         : everyday_name(subject) + " is slowly changing";
  return fmt::format(
      "{}: {} has {} from {} to {} over {}, since {}. That is {:.0f}% of the way to its bound, {}.{}",
      as_sentence_about(subject, std::move(lead)), quantity_in(rules, *gauge.rule, gauge.feature),
      ramp.pace > 0 ? "risen" : "fallen", amount(ramp.before), amount(ramp.now),
      monitor::counted(flights, "flight"), flight_and_day(first), 100 * wear.headroom_used,
      amount(gauge.threshold),
      others ? fmt::format(" The rest of the fleet is at {}.", amount(*others)) : "");
}

}  // namespace tacit::daemon
