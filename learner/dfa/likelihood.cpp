#include "learner/dfa/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace tacit::learner {
namespace {

/// Keeps weights and logarithms finite.
constexpr double kLeastChance = 1e-250;

}  // namespace

Likelihood::Likelihood(const std::vector<logic::Letters>& words, int letters, int states, bool sink)
    : letters_(letters), states_(states), sink_(sink), weight_(states) {
  for (const logic::Letters& word : words)
    words_of_length_.resize(std::max(words_of_length_.size(), word.size() + 1));
  std::vector<int> reached(words.size());
  std::map<std::pair<int, int>, int> children;
  for (std::size_t length = 0; length < words_of_length_.size(); ++length) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (words[i].size() == length) {
        ++words_of_length_[length];
        ends_.push_back(reached[i]);
      } else if (words[i].size() > length) {
        const auto [child, added] =
            children.try_emplace({reached[i], words[i][length]}, static_cast<int>(prefixes_.size()));
        if (added) prefixes_.push_back({reached[i], words[i][length]});
        reached[i] = child->second;
      }
    }
  }
  state_after_.resize(prefixes_.size());
}

void Likelihood::run_sample(const TransitionTable& table) {
  const int letters = letters_;  // A copy, which the stores below cannot be taken to change.
  const auto transition_to = [&](const Prefix& prefix) {
    return state_after_[prefix.parent] * letters + prefix.letter;
  };
  for (std::size_t i = 1; i < prefixes_.size(); ++i) state_after_[i] = table[transition_to(prefixes_[i])];
  words_ending_in_.assign(states_, 0);
  for (const int prefix : ends_) ++words_ending_in_[state_after_[prefix]];
  taken_.assign(table.size(), sink_ ? 0 : 1);
  for (std::size_t i = 1; sink_ && i < prefixes_.size(); ++i) taken_[transition_to(prefixes_[i])] = 1;
  live_.clear();
  for (int transition = 0; transition < std::ssize(table); ++transition) {
    if (taken_[transition] != 0) live_.push_back(transition);
  }
}

void Likelihood::run_random_words(const TransitionTable& table) {
  sources_.clear();
  for (const int transition : live_) sources_.push_back(transition / letters_);
  chance_.assign(words_of_length_.size() * states_, 0);
  chance_[0] = 1;
  const double per_letter = 1.0 / letters_;
  for (std::size_t row = 0; row + states_ < chance_.size(); row += states_) {
    for (std::size_t i = 0; i < live_.size(); ++i) {
      chance_[row + states_ + table[live_[i]]] += chance_[row + sources_[i]] * per_letter;
    }
  }
}

double Likelihood::operator()(const TransitionTable& table) {
  run_sample(table);
  run_random_words(table);
  double score = 0;
  for (int state = 0; state < states_; ++state) {
    double expected = 0;
    for (std::size_t length = 0; length < words_of_length_.size(); ++length) {
      expected += words_of_length_[length] * chance_[length * states_ + state];
    }
    weight_[state] = words_ending_in_[state] / std::max(expected, kLeastChance);
    if (weight_[state] > 0) score += words_ending_in_[state] * std::log(weight_[state]);
  }
  for (std::size_t length = 0; length < words_of_length_.size(); ++length) {
    if (words_of_length_[length] == 0) continue;
    double total = kLeastChance;
    for (int state = 0; state < states_; ++state) total += weight_[state] * chance_[length * states_ + state];
    score -= words_of_length_[length] * std::log(total);
  }
  return score;
}

}  // namespace tacit::learner
