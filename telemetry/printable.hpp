// Users' text, made safe to show.
#pragma once

#include <string>
#include <string_view>

namespace tacit::telemetry {

/// `text` with each byte that is not part of a UTF-8 character replaced by U+FFFD.
std::string valid_utf8(std::string_view text);

/// Valid UTF-8 with control characters spelled out, so that it cannot forge a log line or drive a terminal.
std::string printable(std::string_view text);

}  // namespace tacit::telemetry
