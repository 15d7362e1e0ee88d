// One condition in a pilot's words.
#pragma once

#include <string>
#include <vector>

#include "telemetry/symbols/feature.hpp"

namespace tacit::monitor {

/// `roll` `is` `more than 25 deg below roll_cmd`.
struct Clause {
  std::string subject;
  std::string verb = "be";  ///< In its plain form.
  std::string rest;

  std::string present() const;
  std::string negated() const;
  /// With `lasting`, these two say "stay" for "be".
  std::string never(bool lasting = false) const;
  std::string past(bool lasting) const;
};

/// With the tick's `features`, a distance is told as "above" or "below" rather than "away from".
Clause clause_of(const telemetry::Vocabulary& vocabulary, const telemetry::Condition& condition,
                 const std::vector<double>* features = nullptr);

/// `a, b or c`.
std::string listed(const std::vector<std::string>& items, const std::string& conjunction);

}  // namespace tacit::monitor
