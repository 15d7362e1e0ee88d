// A score for transition tables that a local search can climb.
//
// Counting accepted words gives no slope: one wrong transition sends some word to every state, and then all
// states must accept. So each state gets a weight instead, by how many more of the sample's words end there
// than chance would have it. The score is the log-likelihood of the sample under those weights, against that
// of words drawn at random.
#pragma once

#include <vector>

#include "logic/dfa.hpp"

namespace tacit::learner {

/// The next state, at `state * letters + letter`.
using TransitionTable = std::vector<int>;

class Likelihood {
 public:
  /// With `sink`, a transition that no word takes counts as leading to one more, rejecting, state.
  Likelihood(const std::vector<logic::Letters>& words, int letters, int states, bool sink);

  double operator()(const TransitionTable& table);
  int states() const { return states_; }
  /// The transitions that count in the table last scored.
  const std::vector<int>& live() const { return live_; }
  /// The steps that the last score took.
  long work() const { return std::ssize(prefixes_) + std::ssize(words_of_length_) * std::ssize(live_); }

 private:
  struct Prefix {
    int parent = 0;
    int letter = 0;
  };

  void run_sample(const TransitionTable& table);
  void run_random_words(const TransitionTable& table);

  int letters_;
  int states_;
  bool sink_;
  std::vector<Prefix> prefixes_{1};  ///< Shortest first.
  std::vector<int> ends_;            ///< Each word's prefix.
  std::vector<int> words_of_length_{0};

  std::vector<int> state_after_;
  std::vector<int> taken_;
  std::vector<int> live_;
  std::vector<int> sources_;  ///< The state that each live transition leaves.
  std::vector<int> words_ending_in_;
  std::vector<double> chance_;  ///< That a random word ends in a state, at `length * states + state`.
  std::vector<double> weight_;
};

}  // namespace tacit::learner
