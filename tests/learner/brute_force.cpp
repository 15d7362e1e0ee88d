#include "tests/learner/brute_force.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "logic/evaluate.hpp"

namespace tacit::testing {
namespace {

using learner::LtlOptions;
using learner::LtlSample;
using logic::Formula;
using logic::Op;

/// Puts every possible node after `nodes`, in every order.
void grow_formulas(std::vector<Formula::Node>& nodes, int propositions, int max_size,
                   const std::vector<Op>& operators, std::set<Formula>& found) {
  const int count = static_cast<int>(nodes.size());
  if (count > 0) found.insert(Formula::from_nodes(nodes));
  if (count == max_size) return;
  const auto with = [&](Formula::Node node) {
    if (std::ranges::count(nodes, node) > 0) return;
    nodes.push_back(node);
    grow_formulas(nodes, propositions, max_size, operators, found);
    nodes.pop_back();
  };
  for (int proposition = 0; proposition < propositions; ++proposition) with({Op::Atom, proposition});
  for (const Op op : operators) {
    for (int left = 0; left < count; ++left) {
      if (logic::arity(op) == 1) with({op, left});
      for (int right = 0; logic::arity(op) == 2 && right < count; ++right) with({op, left, right});
    }
  }
}

int random_below(std::mt19937& random, int limit) { return static_cast<int>(random() % limit); }

logic::Word random_possible_word(std::mt19937& random, const logic::Alphabet& alphabet) {
  std::vector<logic::Proposition> all(alphabet.size());
  for (int proposition = 0; proposition < alphabet.size(); ++proposition) all[proposition] = proposition;
  const std::vector<std::uint64_t> letters = alphabet.letters(all);
  logic::Word word(1 + random_below(random, 5), alphabet.size());
  for (int position = 0; position < word.length(); ++position) {
    const std::uint64_t letter = letters[random() % letters.size()];
    for (const int proposition : all) word.set(position, proposition, (letter >> proposition & 1) != 0);
  }
  return word;
}

template <typename Sample, typename Draw>
void draw_examples(std::mt19937& random, int most_positives, Sample& sample, const Draw& draw) {
  for (int count = 1 + random_below(random, most_positives); count > 0; --count)
    sample.positives.push_back(draw());
  for (int count = random_below(random, 3) == 0 ? 2 : 0; count > 0; --count) {
    const auto word = draw();
    if (std::ranges::count(sample.positives, word) == 0) sample.negatives.push_back(word);
  }
}

}  // namespace

const std::vector<Formula>& all_formulas(int propositions, int max_size, const std::vector<Op>& operators) {
  static std::map<std::tuple<int, int, std::vector<Op>>, std::vector<Formula>> cache;
  const auto [entry, added] = cache.try_emplace({propositions, max_size, operators});
  if (added) {
    std::set<Formula> found;
    std::vector<Formula::Node> nodes;
    grow_formulas(nodes, propositions, max_size, operators, found);
    entry->second.assign(found.begin(), found.end());
    std::ranges::stable_sort(entry->second, {}, &Formula::size);
  }
  return entry->second;
}

bool describes(const Formula& formula, const LtlSample& sample) {
  const auto holds = [&](const logic::Word& word) { return logic::satisfies(word, formula); };
  return std::ranges::all_of(sample.positives, holds) && std::ranges::none_of(sample.negatives, holds);
}

std::vector<Formula> descriptions(const LtlSample& sample, const LtlOptions& options) {
  std::vector<Formula> found;
  for (const Formula& formula : all_formulas(sample.alphabet.size(), options.max_size, options.operators)) {
    if (describes(formula, sample)) found.push_back(formula);
  }
  return found;
}

std::vector<Formula> minimal_formulas(const LtlSample& sample, const LtlOptions& options) {
  const logic::Lengths lengths = learner::compared_lengths(sample, options);
  const auto implies = [&](const Formula& a, const Formula& b) {
    return logic::implies(a, b, sample.alphabet, lengths);
  };
  std::vector<Formula> minimal;
  if (sample.negatives.empty()) minimal.emplace_back();
  for (const Formula& formula : descriptions(sample, options)) {
    if (std::ranges::any_of(minimal, [&](const Formula& kept) { return implies(kept, formula); })) continue;
    std::erase_if(minimal, [&](const Formula& kept) { return implies(formula, kept); });
    minimal.push_back(formula);
  }
  return minimal;
}

std::optional<Formula> find_tighter(const Formula& formula, const LtlSample& sample,
                                    const LtlOptions& options) {
  const logic::Lengths lengths = learner::compared_lengths(sample, options);
  for (const Formula& other : descriptions(sample, options)) {
    if (!logic::implies(other, formula, sample.alphabet, lengths)) continue;
    const std::optional<logic::Word> missing =
        logic::find_counterexample(formula, other, sample.alphabet, lengths);
    if (missing && (options.horizon == 0 || missing->length() <= options.horizon)) return other;
  }
  return std::nullopt;
}

LtlSample random_ltl_sample(std::mt19937& random) {
  using Kind = logic::Alphabet::Group::Kind;
  LtlSample sample{logic::Alphabet::numbered(2 + random_below(random, 2)), {}, {}};
  if (const int kind = random_below(random, 6); kind <= static_cast<int>(Kind::OneHot)) {
    sample.alphabet.constrain({static_cast<Kind>(kind), {sample.alphabet.size() - 1, 0}});
  }
  draw_examples(random, 4, sample, [&] { return random_possible_word(random, sample.alphabet); });
  return sample;
}

bool describes(const logic::Dfa& dfa, const learner::DfaSample& sample) {
  const auto accepts = [&](const logic::Letters& word) { return dfa.accepts(word); };
  return std::ranges::all_of(sample.positives, accepts) && std::ranges::none_of(sample.negatives, accepts);
}

std::vector<logic::Dfa> descriptions(const learner::DfaSample& sample, int states) {
  const int letters = static_cast<int>(sample.alphabet.size());
  logic::Dfa dfa{0, std::vector<bool>(states), std::vector(states, std::vector<int>(letters))};
  std::vector<logic::Dfa> found;
  // The transition table counts up like an odometer.
  for (int digit = 0; digit < states * letters;) {
    for (int accepting = 0; accepting < 1 << states; ++accepting) {
      for (int state = 0; state < states; ++state) dfa.accepting[state] = (accepting >> state & 1) != 0;
      if (describes(dfa, sample)) found.push_back(dfa);
    }
    for (digit = 0; digit < states * letters; ++digit) {
      int& target = dfa.delta[digit / letters][digit % letters];
      target = (target + 1) % states;
      if (target != 0) break;
    }
  }
  return found;
}

learner::DfaSample random_dfa_sample(std::mt19937& random) {
  learner::DfaSample sample{{"a", "b"}, {}, {}};
  draw_examples(random, 6, sample, [&] {
    logic::Letters word(random_below(random, 7));
    for (int& letter : word) letter = random_below(random, 2);
    return word;
  });
  return sample;
}

}  // namespace tacit::testing
