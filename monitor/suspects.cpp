#include "monitor/suspects.hpp"

#include <algorithm>
#include <map>

namespace tacit::monitor {
namespace {

/// The signal that the rules accuse most. A rule about one signal is sure of it; a relation suspects its
/// subject more than each predictor. Empty if no rule reads a signal.
std::string prime_suspect(const std::vector<Accusation>& accusations) {
  std::map<std::string_view, double> weights;
  std::string_view best;
  for (const Accusation& signals : accusations) {
    for (const std::string& signal : signals) {
      const double weight = weights[signal] += signals.size() == 1         ? 1.5
                                               : &signal == signals.data() ? 1
                                                                           : 0.7;
      if (best.empty() || weight > weights[best]) best = signal;
    }
  }
  return std::string(best);
}

}  // namespace

std::vector<std::string> covering_suspects(std::vector<Accusation> accusations) {
  std::vector<std::string> suspects;
  for (std::string next = prime_suspect(accusations); !next.empty(); next = prime_suspect(accusations)) {
    std::erase_if(accusations,
                  [&](const Accusation& signals) { return std::ranges::count(signals, next) > 0; });
    suspects.push_back(std::move(next));
  }
  return suspects;
}

}  // namespace tacit::monitor
