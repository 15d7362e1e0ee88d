// The start of the descent. Any formula that fits the sample would do for minimality, but a descent from
// `true` tends to end at something like "the trace has six steps". So it starts from the small formula that
// accepts the fewest words of the sample's lengths.
#pragma once

#include "learner/ltl/enumeration/evidence.hpp"

namespace tacit::learner::enumeration {

/// Searches the sizes up to `max_size` for as long as that stays cheap, by a count of work and not by the
/// clock, except that it leaves half the time until a deadline to the proof. `true` if nothing tighter fits,
/// even if there are negative words.
logic::Formula tightest_small_formula(const Task& task, Evidence& evidence, int max_size);

}  // namespace tacit::learner::enumeration
