#pragma once

#include <string>
#include <string_view>

#include <boost/json/fwd.hpp>

namespace tacit::monitor {

/// Compact JSON that any parser reads: numbers in their shortest plain spelling (Boost.JSON writes 12.5 as
/// 1.25E1), NaN and infinities as null, and bytes that are not UTF-8 as U+FFFD.
std::string json_text(const boost::json::value& value);

/// Reads `json_text` back to the very same numbers, which Boost.JSON's own conversion can miss by a bit.
/// Throws std::invalid_argument with the byte and the cause.
boost::json::value parse_json(std::string_view text);

}  // namespace tacit::monitor
