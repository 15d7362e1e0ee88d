#pragma once

#include <string>
#include <string_view>

#include "monitor/rule_set.hpp"

namespace tacit::monitor {

/// `1 flight`, `3 flights`.
std::string counted(long count, std::string_view noun);

/// What is known of a rule set's false alarms, as the end of a sentence.
std::string calibration_text(const Calibration& calibration);

}  // namespace tacit::monitor
