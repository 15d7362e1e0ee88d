// One record of telemetry, as every reader and decoder delivers it.
#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

namespace tacit::telemetry {

inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

/// A finite number (booleans are 0 and 1), or a text, or neither: then the value is reported missing.
struct Field {
  std::string_view name;
  double number = kMissing;
  std::string_view text;
  std::string_view unit;  ///< Empty if unknown.

  bool missing() const { return std::isnan(number) && text.empty(); }
};

/// A view, valid only during the call that receives it. Signals that it does not mention keep their values.
struct Sample {
  std::string_view vehicle;
  double time = 0;  ///< Seconds on the telemetry's own clock.
  std::span<const Field> fields;
  std::optional<bool> flying;  ///< Set if this record tells whether the vehicle is armed or flying.
};

using SampleSink = std::function<void(const Sample&)>;

}  // namespace tacit::telemetry
