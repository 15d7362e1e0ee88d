// Samples as the text that learner/samples/reader.hpp reads back unchanged, whatever their names hold.
#pragma once

#include <string>
#include <vector>

#include "learner/dfa/learn.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::learner {

/// A `.trace` file. The alphabet's groups go in a sixth section, after the one for `formula`.
std::string to_trace_text(const LtlSample& sample, const std::vector<logic::Op>& operators,
                          const std::string& formula = {});

/// A `.words` file. Unless every letter is one character, spaces stand between them.
std::string to_words_text(const DfaSample& sample);

}  // namespace tacit::learner
