// The wording of the families that compare a signal with others. A rule set may come from anywhere, so each
// gives no answer for a feature that is not built as its family builds them.
#pragma once

#include "monitor/families.hpp"

namespace tacit::monitor {

/// "roll is more than 25 away from roll_cmd".
std::optional<Clause> word_command(const Excess& excess);
/// "climb is more than 1.2 away from what pitch predicts (3 s average)".
std::optional<Clause> word_relation(const Excess& excess);
/// "climb is more than 0.9 away from its usual response to pitch_cmd (3 s average)".
std::optional<Clause> word_response(const Excess& excess);
/// "yaw moves opposite to what gyro_z predicts".
std::optional<Clause> word_reversal(const Excess& excess);

}  // namespace tacit::monitor
