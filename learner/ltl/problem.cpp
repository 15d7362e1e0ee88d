#include "learner/ltl/problem.hpp"

#include <set>

namespace tacit::learner {

logic::Lengths compared_lengths(const LtlSample& sample, const LtlOptions& options) {
  if (!options.sample_lengths) return {};
  std::set<int> lengths;
  for (const logic::Word& word : sample.positives) lengths.insert(word.length());
  return {lengths.begin(), lengths.end()};
}

}  // namespace tacit::learner
