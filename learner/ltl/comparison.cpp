#include "learner/ltl/comparison.hpp"

#include <algorithm>

namespace tacit::learner {
namespace {

/// The propositions that `formula` mentions, and those that they constrain.
std::vector<bool> involved_propositions(const logic::Formula& formula, const logic::Alphabet& alphabet) {
  std::vector<bool> involved(alphabet.size());
  for (const logic::Proposition proposition : formula.propositions()) involved[proposition] = true;
  for (const logic::Alphabet::Group& group : alphabet.groups()) {
    if (std::ranges::none_of(group.members, [&](int member) { return involved[member]; })) continue;
    for (const logic::Proposition member : group.members) involved[member] = true;
  }
  return involved;
}

/// A longer word gets the source over and over.
void copy_column(const logic::Word& source, logic::Proposition proposition, logic::Word& word) {
  if (source.length() == word.length()) {
    std::copy_n(source.column(proposition), word.blocks(), word.column(proposition));
    return;
  }
  for (int position = 0; position < word.length(); ++position) {
    word.set(position, proposition, source.holds(position % source.length(), proposition));
  }
}

}  // namespace

std::optional<logic::Word> Comparison::model(const logic::Formula& formula, long max_steps) {
  std::optional<logic::Word> word = logic::find_model(formula, sample_->alphabet, lengths_, max_steps);
  if (!word || sample_->positives.empty()) return word;
  const logic::Word& background = sample_->positives[turn_++ % sample_->positives.size()];
  const std::vector<bool> involved = involved_propositions(formula, sample_->alphabet);
  for (logic::Proposition proposition = 0; proposition < sample_->alphabet.size(); ++proposition) {
    if (!involved[proposition]) copy_column(background, proposition, *word);
  }
  return word;
}

std::optional<logic::Word> Comparison::counterexample(const logic::Formula& stronger,
                                                      const logic::Formula& weaker) {
  using logic::Formula;
  return model(Formula::unary(logic::Op::Not, Formula::binary(logic::Op::Implies, stronger, weaker)));
}

}  // namespace tacit::learner
