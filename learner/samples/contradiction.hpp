#pragma once

#include <map>
#include <string>

#include "learner/samples/text.hpp"

namespace tacit::learner {

/// Throws, naming both lines, if a `TraceFile` or `WordsFile` has a word that is both positive and negative.
template <typename File>
void refuse_contradiction(const File& file, const SampleText& text) {
  const auto& [alphabet, positives, negatives] = file.sample;
  std::map<typename decltype(file.sample.negatives)::value_type, int> negative_line;
  for (std::size_t i = 0; i < negatives.size(); ++i)
    negative_line.emplace(negatives[i], file.negative_lines[i]);
  for (std::size_t i = 0; i < positives.size(); ++i) {
    const auto twin = negative_line.find(positives[i]);
    if (twin == negative_line.end()) continue;
    throw text.error(twin->second, "this negative example is also a positive one, on line " +
                                       std::to_string(file.positive_lines[i]) + "; remove one of the two");
  }
}

}  // namespace tacit::learner
