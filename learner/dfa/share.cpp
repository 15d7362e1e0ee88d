#include "learner/dfa/share.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace tacit::learner {
namespace {

struct LengthShare {
  long words = 0;
  double share = 0;
};

std::map<std::size_t, LengthShare> shares_by_length(const logic::Dfa& dfa,
                                                    const std::vector<logic::Letters>& words) {
  std::map<std::size_t, LengthShare> lengths;
  for (const logic::Letters& word : words) ++lengths[word.size()].words;
  std::vector<double> accepted(dfa.accepting.begin(), dfa.accepting.end());  // By the state started from.
  std::vector<double> longer(accepted.size());
  std::size_t reached = 0;
  for (auto& [length, entry] : lengths) {
    for (; reached < length; ++reached) {
      for (int state = 0; state < dfa.states(); ++state) {
        longer[state] = 0;
        for (const int target : dfa.delta[state]) longer[state] += accepted[target] / dfa.letters();
      }
      accepted.swap(longer);
    }
    entry.share = std::min(1.0, accepted[dfa.initial]);
  }
  return lengths;
}

}  // namespace

double accepted_share(const logic::Dfa& dfa, const std::vector<logic::Letters>& words) {
  const auto lengths = shares_by_length(dfa, words);
  double mean = 0;
  for (const auto& [length, entry] : lengths) mean += entry.share / static_cast<double>(lengths.size());
  return mean;
}

double surprise(const logic::Dfa& dfa, const std::vector<logic::Letters>& words) {
  double sum = 0;
  for (const auto& [length, entry] : shares_by_length(dfa, words)) {
    sum -= static_cast<double>(entry.words) *
           std::log(std::max(entry.share, std::numeric_limits<double>::min()));
  }
  return sum;
}

}  // namespace tacit::learner
