// The text payloads that are not JSON. Each function adds to `records`, with views into `text`, and throws
// MalformedInput.
#pragma once

#include <string_view>

#include "telemetry/formats/records.hpp"

namespace tacit::telemetry {

/// `alt:42,mode=AUTO`: one record. Pairs end at a comma, a semicolon, an ampersand or a line end.
void parse_pairs(std::string_view text, Records& records);

/// InfluxDB line protocol: a record a line, with the names of Telegraf's JSON output, which are `name`,
/// `tags.KEY`, `fields.KEY` and `timestamp`.
void parse_influx(std::string_view text, Records& records);

/// One value, in quotes or not: a record with the one field `name`.
void parse_bare_value(std::string_view text, std::string_view name, Records& records);

}  // namespace tacit::telemetry
