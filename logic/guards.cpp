// Sets of letters as formulas, for people who read an automaton.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "logic/syntax.hpp"
#include "logic/translate.hpp"

namespace tacit::logic {
namespace {

/// The letters that agree with `valuation` on all propositions but the `free` ones.
struct Cube {
  std::uint64_t valuation = 0;
  std::uint64_t free = 0;

  template <typename Test>
  bool all_letters(const Test& test) const {
    for (std::uint64_t part = free;; part = (part - 1) & free) {
      if (!test((valuation & ~free) | part)) return false;
      if (part == 0) return true;
    }
  }
};

/// Covers ascending `letters` by growing a cube around each one that is still uncovered.
std::vector<Cube> cubes_of(const std::vector<std::uint64_t>& letters, std::size_t propositions) {
  const auto is_member = [&](std::uint64_t letter) { return std::ranges::binary_search(letters, letter); };
  std::vector<bool> covered(letters.size());
  std::vector<Cube> cubes;
  for (std::size_t index = 0; index < letters.size(); ++index) {
    if (covered[index]) continue;
    Cube& cube = cubes.emplace_back(Cube{letters[index]});
    for (std::size_t atom = 0; atom < propositions; ++atom) {
      const std::uint64_t bit = std::uint64_t{1} << atom;
      if (Cube{cube.valuation ^ bit, cube.free}.all_letters(is_member)) cube.free |= bit;
    }
    cube.all_letters([&](std::uint64_t letter) {
      covered[std::ranges::lower_bound(letters, letter) - letters.begin()] = true;
      return true;
    });
  }
  return cubes;
}

std::vector<std::string> atom_names(const FormulaAutomaton& automaton, const Alphabet& alphabet) {
  std::vector<std::string> names;
  names.reserve(automaton.propositions.size());
  for (const Proposition atom : automaton.propositions)
    names.push_back(to_string(Formula::atom(atom), alphabet));
  return names;
}

std::string cube_text(const Cube& cube, const std::vector<std::string>& atoms, bool among_others) {
  std::vector<std::string> literals;
  for (std::size_t atom = 0; atom < atoms.size(); ++atom) {
    if ((cube.free >> atom & 1) == 0)
      literals.push_back(((cube.valuation >> atom & 1) != 0 ? "" : "!") + atoms[atom]);
  }
  const std::string text = literals.empty() ? "true" : fmt::format("{}", fmt::join(literals, " & "));
  return among_others && literals.size() > 1 ? "(" + text + ")" : text;
}

}  // namespace

std::vector<std::string> letter_names(const FormulaAutomaton& automaton, const Alphabet& alphabet) {
  const std::vector<std::string> atoms = atom_names(automaton, alphabet);
  std::vector<std::string> names;
  names.reserve(automaton.letters.size());
  for (const std::uint64_t letter : automaton.letters) names.push_back(cube_text({letter}, atoms, false));
  return names;
}

std::vector<Transition> guarded_transitions(const FormulaAutomaton& automaton, const Alphabet& alphabet) {
  const std::vector<std::string> atoms = atom_names(automaton, alphabet);
  std::vector<Transition> transitions;
  for (int state = 0; state < automaton.dfa.states(); ++state) {
    std::map<int, std::vector<std::uint64_t>> letters_to;
    for (int letter = 0; letter < automaton.dfa.letters(); ++letter) {
      letters_to[automaton.dfa.delta[state][letter]].push_back(automaton.letters[letter]);
    }
    for (const auto& [target, letters] : letters_to) {
      const std::vector<Cube> cubes = cubes_of(letters, atoms.size());
      std::string label;
      for (const Cube& cube : cubes)
        label += (label.empty() ? "" : " | ") + cube_text(cube, atoms, cubes.size() > 1);
      transitions.push_back({state, target, std::move(label)});
    }
  }
  return transitions;
}

}  // namespace tacit::logic
