// Complete deterministic automata over the letters 0, 1, ….
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tacit::logic {

using Letters = std::vector<int>;

struct Dfa {
  int initial = 0;
  std::vector<bool> accepting;          ///< By state.
  std::vector<std::vector<int>> delta;  ///< By state, then letter.

  int states() const { return static_cast<int>(delta.size()); }
  int letters() const { return delta.empty() ? 0 : static_cast<int>(delta.front().size()); }
  bool accepts(const Letters& word) const;
  bool operator==(const Dfa&) const = default;
};

/// The smallest automaton of the same language, with states in breadth-first order.
Dfa minimize(const Dfa& dfa);

/// A shortest word that `smaller` accepts and `larger` does not; none if the inclusion holds.
std::optional<Letters> find_counterexample(const Dfa& smaller, const Dfa& larger);

/// What a prefix settles: every continuation is accepted, none is, or it is still open.
enum class Verdict { Open, Satisfied, Violated };

/// The verdict in each state.
std::vector<Verdict> verdicts(const Dfa& dfa);

/// All the letters that lead from one state to another, for people.
struct Transition {
  int from = 0;
  int to = 0;
  std::string label;
};

/// Graphviz source.
std::string draw(const Dfa& dfa, const std::vector<Transition>& transitions);

/// Graphviz source, with parallel edges merged.
std::string to_dot(const Dfa& dfa, const std::vector<std::string>& letter_names);

}  // namespace tacit::logic
