#include "monitor/ordering_idioms.hpp"

#include <fmt/format.h>

#include "logic/syntax.hpp"

namespace tacit::monitor {
namespace {

constexpr std::pair<std::string_view, std::string_view> kIdioms[] = {
    {"a", "a flight starts in {0}"},
    {"!a", "a flight never starts in {0}"},
    {"F a", "every flight reaches {0}"},
    {"G !a", "no flight reaches {0}"},
    {"!F a", "no flight reaches {0}"},
    {"F G a", "a flight ends in {0}"},
    {"G F a", "a flight ends in {0}"},
    {"F G !a", "a flight never ends in {0}"},
    {"G F !a", "a flight never ends in {0}"},
    {"!F G a", "a flight never ends in {0}"},
    {"!G F a", "a flight never ends in {0}"},
    {"!(a -> G a)", "a flight starts in {0}, and goes on from there"},
    {"G (a -> G a)", "nothing comes after {0}"},
    {"a U G !a", "a flight never comes back to {0}, nor ends in it"},
    {"F a -> a", "{0} comes only in flights that start in it"},
    {"a U b", "a flight reaches {1}, with nothing but {0} before it"},
    {"!a U b", "a flight reaches {1} before any {0}"},
    {"F a U b", "a flight reaches {1}, and has {0} just before that or later, unless it starts in {1}"},
    {"a U G b", "a flight ends in {1}, with nothing but {0} before it"},
    {"a -> F b", "a flight that starts in {0} reaches {1}"},
    {"F a -> F b", "a flight that reaches {0} also reaches {1}"},
    {"G (a -> F b)", "{0} is always followed, sooner or later, by {1}"},
    {"G (a -> X b)", "{0} is always followed directly by {1}"},
};

}  // namespace

std::string phase_text(const Phases& phases, int phase) {
  return phases.signal < 0 ? '"' + phases.names[phase] + '"' : phases.names[phase];
}

std::optional<std::string> ordering_idiom(const logic::Formula& formula, const Phases& phases) {
  const std::vector<logic::Proposition> mentioned = formula.propositions();
  if (mentioned.empty() || mentioned.size() > 2) return {};
  for (const auto& [shape, sentence] : kIdioms) {
    logic::Alphabet letters;
    const logic::Formula pattern = logic::parse_formula(shape, letters);
    for (const auto& [a, b] :
         {std::pair{mentioned.front(), mentioned.back()}, {mentioned.back(), mentioned.front()}}) {
      if (letters.size() != std::ssize(mentioned)) continue;
      if (pattern.renamed([a = a, b = b](int letter) { return letter == 0 ? a : b; }) == formula)
        return fmt::format(fmt::runtime(sentence), phase_text(phases, a), phase_text(phases, b));
    }
  }
  return {};
}

}  // namespace tacit::monitor
