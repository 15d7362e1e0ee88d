// Which signal the broken rules of one incident point at.
#pragma once

#include <string>
#include <vector>

namespace tacit::monitor {

/// The signals of one broken rule, its subject first.
using Accusation = std::vector<std::string>;

/// A rule that breaks this soon tells of the vehicle as it took off, not of something that happened in
/// flight.
inline constexpr double kOutsetSeconds = 15;

/// Few signals such that each rule reads one of them, the likeliest first.
std::vector<std::string> covering_suspects(std::vector<Accusation> accusations);

}  // namespace tacit::monitor
