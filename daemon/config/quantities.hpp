// Numbers with units, as people write them. Both functions throw std::invalid_argument.
#pragma once

#include <cstddef>
#include <string_view>

namespace tacit::daemon {

/// `500ms`, `5s`, `10m`, `2h`, `30d`: in seconds.
double parse_duration(std::string_view text);

/// `512B`, `64kB`, `256MB`, `2GB`, `1GiB`: in bytes.
std::size_t parse_size(std::string_view text);

}  // namespace tacit::daemon
