// The wording of the families that watch how a part works and how a signal moves, rather than what it reads.
#pragma once

#include "monitor/families.hpp"

namespace tacit::monitor {

using Wording = std::optional<Clause>(const Excess&);

Wording word_balance, word_sag, word_rise, word_discord, word_lag, word_gain, word_jitter, word_noise,
    word_ringing, word_unrest;

}  // namespace tacit::monitor
