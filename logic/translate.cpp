#include "logic/translate.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <unordered_map>

#include <fmt/format.h>

#include "logic/backward.hpp"

namespace tacit::logic {
namespace {

/// The backward automaton in full, with its letters in the given order.
Dfa tabulate(BackwardAutomaton& backward, const std::vector<int>& letter_order) {
  Dfa dfa;
  for (int state = 0; state < backward.states(); ++state) {
    const std::vector<int> targets = backward.successors(state);
    dfa.accepting.push_back(backward.accepting(state));
    std::vector<int>& row = dfa.delta.emplace_back();
    row.reserve(targets.size());
    for (const int letter : letter_order) row.push_back(targets[letter]);
  }
  return dfa;
}

/// A prefix is known by the backward states whose suffixes complete it to an accepted word. Every backward
/// state is reachable, so different sets are different languages and the result is minimal (Brzozowski).
Dfa reverse(const Dfa& reversed, int max_states, BackwardAutomaton& budget) {
  std::unordered_map<std::vector<bool>, int> numbers{{reversed.accepting, 0}};
  std::vector<const std::vector<bool>*> sets{&numbers.begin()->first};
  std::vector<bool> after(reversed.states());
  Dfa dfa;
  for (std::size_t next = 0; next < sets.size(); ++next) {
    budget.spend((reversed.states() + 16L) * reversed.letters());
    const std::vector<bool>& completing = *sets[next];
    dfa.accepting.push_back(completing[reversed.initial]);
    std::vector<int>& row = dfa.delta.emplace_back();
    for (int letter = 0; letter < reversed.letters(); ++letter) {
      for (int state = 0; state < reversed.states(); ++state)
        after[state] = completing[reversed.delta[state][letter]];
      const auto [entry, added] = numbers.try_emplace(after, sets.size());
      if (added) sets.push_back(&entry->first);
      row.push_back(entry->second);
    }
    if (std::ssize(sets) > max_states) {
      throw std::length_error(fmt::format("the automaton is too large; the limit is {} states", max_states));
    }
  }
  return dfa;
}

}  // namespace

FormulaAutomaton translate(const Formula& formula, const Alphabet& alphabet, int max_states) {
  BackwardAutomaton backward(formula, alphabet, max_states);
  std::vector<int> order(backward.letters().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int letter) { return backward.letters()[letter].valuation; });
  FormulaAutomaton automaton{reverse(minimize(tabulate(backward, order)), max_states, backward),
                             backward.propositions()};
  for (const int letter : order) automaton.letters.push_back(backward.letters()[letter].valuation);
  return automaton;
}

}  // namespace tacit::logic
