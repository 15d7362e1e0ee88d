// The default feed's payload.
#pragma once

#include <string>
#include <string_view>

#include "telemetry/sample.hpp"

namespace tacit::telemetry {

/// The key that carries Sample::flying. It is no signal.
inline constexpr std::string_view kFlyingKey = "$flying";

/// A JSON object from which the default feed decodes the same time, values and `flying`.
std::string sample_json(const Sample& sample);

}  // namespace tacit::telemetry
