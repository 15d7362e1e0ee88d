#include "logic/inclusion.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "logic/backward.hpp"

namespace tacit::logic {
namespace {

/// How a state was reached: by reading `letter` in the entry `from`.
struct Arrival {
  int state = 0;
  int from = -1;
  int letter = 0;
};

using Valuations = std::vector<std::uint64_t>;

/// The automaton reads backwards, so the way back from an accepting state spells the word forwards.
std::optional<Valuations> shortest_word(BackwardAutomaton& automaton) {
  std::vector<Arrival> arrivals(1);
  for (int state = 0; state < automaton.states(); ++state) {
    const int known = automaton.states();
    const auto edges = automaton.edges(state);
    arrivals.resize(automaton.states());
    for (const BackwardAutomaton::Edge& edge : edges) {
      if (edge.target < known) continue;
      arrivals[edge.target] = {edge.target, state, edge.letter};
      if (!automaton.accepting(edge.target)) continue;
      Valuations word;
      for (int at = edge.target; at != 0; at = arrivals[at].from) {
        word.push_back(automaton.letters()[arrivals[at].letter].valuation);
      }
      return word;
    }
  }
  return std::nullopt;
}

/// The states that the words of each length reach. The sequence repeats itself, usually after a few
/// letters, so a length of a million costs no more than one of ten.
class Layers {
 public:
  explicit Layers(BackwardAutomaton& automaton) : automaton_(automaton), layers_{{Arrival{}}} {}

  std::optional<Valuations> word_of_length(int length) {
    while (period_ == 0 && std::ssize(layers_) <= length) extend();
    const std::vector<Arrival>& last = layer(length);
    const auto end =
        std::ranges::find_if(last, [&](const Arrival& at) { return automaton_.accepting(at.state); });
    if (end == last.end()) return std::nullopt;
    Valuations word;
    word.reserve(length);
    for (long entry = end - last.begin(); length > 0; --length) {
      const Arrival& arrival = layer(length)[entry];
      word.push_back(automaton_.letters()[arrival.letter].valuation);
      entry = arrival.from;
    }
    return word;
  }

 private:
  const std::vector<Arrival>& layer(int length) const {
    const int newest = static_cast<int>(layers_.size()) - 1;
    return layers_[length <= newest ? length : newest - period_ + 1 + (length - newest - 1) % period_];
  }

  void extend() {
    const int length = static_cast<int>(layers_.size());
    std::vector<Arrival> next;
    for (int entry = 0; entry < std::ssize(layers_.back()); ++entry) {
      const auto edges = automaton_.edges(layers_.back()[entry].state);
      automaton_.spend(std::ssize(edges) + 16);
      reached_at_.resize(automaton_.states());
      for (const BackwardAutomaton::Edge& edge : edges) {
        if (std::exchange(reached_at_[edge.target], length) != length) {
          next.push_back({edge.target, entry, edge.letter});
        }
      }
    }
    std::ranges::sort(next, {}, &Arrival::state);
    // Brent's cycle search, and the usual case of a period of one.
    for (const int earlier :
         {length - 1, static_cast<int>(std::bit_floor(static_cast<unsigned>(length - 1)))}) {
      if (period_ == 0 && std::ranges::equal(next, layers_[earlier], {}, &Arrival::state, &Arrival::state)) {
        period_ = length - earlier;
      }
    }
    layers_.push_back(std::move(next));
  }

  BackwardAutomaton& automaton_;
  std::vector<std::vector<Arrival>> layers_;
  std::vector<int> reached_at_;
  int period_ = 0;
};

}  // namespace

std::optional<Word> find_model(const Formula& formula, const Alphabet& alphabet, const Lengths& lengths,
                               long max_steps) {
  BackwardAutomaton automaton(formula, alphabet, BackwardAutomaton::kMaxStates, max_steps);
  std::optional<Valuations> word = shortest_word(automaton);
  if (word && !lengths.empty() && !std::ranges::binary_search(lengths, static_cast<int>(word->size()))) {
    Layers layers(automaton);
    word.reset();
    for (auto length = lengths.begin(); !word && length != lengths.end(); ++length) {
      word = layers.word_of_length(*length);
    }
  }
  if (!word) return std::nullopt;
  return alphabet.spell(automaton.propositions(), *word);
}

std::optional<Word> find_counterexample(const Formula& stronger, const Formula& weaker,
                                        const Alphabet& alphabet, const Lengths& lengths) {
  return find_model(Formula::unary(Op::Not, Formula::binary(Op::Implies, stronger, weaker)), alphabet,
                    lengths);
}

bool implies(const Formula& stronger, const Formula& weaker, const Alphabet& alphabet,
             const Lengths& lengths) {
  return !find_counterexample(stronger, weaker, alphabet, lengths);
}

long double precise_share(const Formula& formula, const Alphabet& alphabet, const Lengths& lengths) {
  BackwardAutomaton automaton(formula, alphabet);
  for (int state = 0; state < automaton.states(); ++state) automaton.edges(state);
  std::vector<long double> shares(automaton.states());
  std::vector<long double> next(shares.size());
  shares[0] = 1;
  long double sum = 0;
  int reached = 0;
  for (const int length : lengths) {
    for (; reached < length; ++reached) {
      std::ranges::fill(next, 0);
      for (int state = 0; state < automaton.states(); ++state) {
        if (shares[state] < std::numeric_limits<long double>::min()) continue;
        for (const auto& edge : automaton.edges(state)) next[edge.target] += shares[state] * edge.share;
      }
      if (next == shares) reached = lengths.back();
      shares.swap(next);
    }
    for (int state = 0; state < automaton.states(); ++state) {
      if (automaton.accepting(state)) sum += shares[state];
    }
  }
  return lengths.empty() ? 0 : std::min(1.0L, sum / static_cast<long double>(lengths.size()));
}

double accepted_share(const Formula& formula, const Alphabet& alphabet, const Lengths& lengths) {
  return static_cast<double>(precise_share(formula, alphabet, lengths));
}

}  // namespace tacit::logic
