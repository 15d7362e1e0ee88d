#include "logic/dfa.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

namespace tacit::logic {
namespace {

/// The states from which a state with the given acceptance can be reached.
std::vector<bool> can_reach(const Dfa& dfa, bool accepting) {
  std::vector<std::vector<int>> sources(dfa.states());
  std::vector<bool> reaches(dfa.states());
  std::vector<int> pending;
  for (int state = 0; state < dfa.states(); ++state) {
    for (const int target : dfa.delta[state]) sources[target].push_back(state);
    reaches[state] = dfa.accepting[state] == accepting;
    if (reaches[state]) pending.push_back(state);
  }
  for (std::size_t next = 0; next < pending.size(); ++next) {
    for (const int source : sources[pending[next]]) {
      if (!reaches[source]) pending.push_back(source);
      reaches[source] = true;
    }
  }
  return reaches;
}

std::string dot_escaped(const std::string& text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '"' || character == '\\') escaped += '\\';
    if (character == '&' && text.find(';') != std::string::npos) {
      escaped += "&amp;";  // Graphviz would read `&lt;` as an entity.
    } else {
      escaped += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
    }
  }
  return escaped;
}

}  // namespace

bool Dfa::accepts(const Letters& word) const {
  int state = initial;
  for (const int letter : word) state = delta[state][letter];
  return accepting[state];
}

std::optional<Letters> find_counterexample(const Dfa& smaller, const Dfa& larger) {
  struct Visit {
    int first, second, from, letter;
  };
  std::vector<Visit> visits{{smaller.initial, larger.initial, -1, 0}};
  std::vector<bool> seen(static_cast<std::size_t>(smaller.states()) * larger.states());
  const auto first_visit = [&](std::size_t first, std::size_t second) {
    const bool known = seen[first * larger.states() + second];
    seen[first * larger.states() + second] = true;
    return !known;
  };
  first_visit(smaller.initial, larger.initial);
  for (int next = 0; next < std::ssize(visits); ++next) {
    const Visit visit = visits[next];
    if (smaller.accepting[visit.first] && !larger.accepting[visit.second]) {
      Letters word;
      for (int at = next; at != 0; at = visits[at].from) word.push_back(visits[at].letter);
      std::ranges::reverse(word);
      return word;
    }
    for (int letter = 0; letter < smaller.letters(); ++letter) {
      const int first = smaller.delta[visit.first][letter];
      const int second = larger.delta[visit.second][letter];
      if (first_visit(first, second)) visits.push_back({first, second, next, letter});
    }
  }
  return std::nullopt;
}

std::vector<Verdict> verdicts(const Dfa& dfa) {
  const std::vector<bool> can_accept = can_reach(dfa, true);
  const std::vector<bool> can_reject = can_reach(dfa, false);
  std::vector<Verdict> result(dfa.states(), Verdict::Open);
  for (int state = 0; state < dfa.states(); ++state) {
    if (!can_accept[state]) result[state] = Verdict::Violated;
    if (!can_reject[state]) result[state] = Verdict::Satisfied;
  }
  return result;
}

std::string draw(const Dfa& dfa, const std::vector<Transition>& transitions) {
  std::string dot = "digraph dfa {\n  rankdir=LR;\n  start [shape=point];\n";
  for (int state = 0; state < dfa.states(); ++state) {
    dot += fmt::format("  {} [shape={}];\n", state, dfa.accepting[state] ? "doublecircle" : "circle");
  }
  dot += fmt::format("  start -> {};\n", dfa.initial);
  for (const auto& [from, to, label] : transitions) {
    dot += fmt::format("  {} -> {} [label=\"{}\"];\n", from, to, dot_escaped(label));
  }
  return dot + "}\n";
}

std::string to_dot(const Dfa& dfa, const std::vector<std::string>& letter_names) {
  std::vector<Transition> transitions;
  for (int state = 0; state < dfa.states(); ++state) {
    std::map<int, std::vector<std::string>> names_to;
    for (int letter = 0; letter < dfa.letters(); ++letter) {
      names_to[dfa.delta[state][letter]].push_back(letter_names[letter]);
    }
    for (const auto& [target, names] : names_to) {
      transitions.push_back({state, target, fmt::format("{}", fmt::join(names, ", "))});
    }
  }
  return draw(dfa, transitions);
}

}  // namespace tacit::logic
