#include <algorithm>

#include <gtest/gtest.h>

#include "learner/dfa/encoding.hpp"
#include "learner/dfa/learn.hpp"
#include "learner/dfa/share.hpp"
#include "learner/dfa/trim.hpp"
#include "learner/samples/reader.hpp"
#include "learner/samples/writer.hpp"
#include "tests/learner/brute_force.hpp"

namespace tacit::learner {
namespace {

bool strictly_within(const logic::Dfa& smaller, const logic::Dfa& larger) {
  return !logic::find_counterexample(smaller, larger) && logic::find_counterexample(larger, smaller);
}

bool in_breadth_first_order(const logic::Dfa& dfa) {
  int reached = 1;
  for (int state = 0; state < reached; ++state) {
    for (const int target : dfa.delta[state]) {
      if (target > reached) return false;
      if (target == reached) ++reached;
    }
  }
  return reached == dfa.states();
}

std::vector<DfaOptions> every_dfa_method(int states) {
  std::vector<DfaOptions> methods;
  for (const auto algorithm :
       {DfaAlgorithm::Symbolic, DfaAlgorithm::SemiSymbolic, DfaAlgorithm::Counterexample}) {
    for (const auto heuristics : {DfaHeuristics::None, DfaHeuristics::Paper, DfaHeuristics::All}) {
      methods.push_back({states, algorithm, heuristics});
    }
  }
  return methods;
}

DfaSample noise_sample() {
  std::mt19937 random(1);
  DfaSample sample{{"a", "b", "c", "d"}, std::vector(30, logic::Letters(10)), {}};
  for (logic::Letters& word : sample.positives) {
    for (int& letter : word) letter = static_cast<int>(random() % 4);
  }
  return sample;
}

TEST(DfaLearner, BruteForceFindsNothingTighter) {
  std::mt19937 random(7);
  for (int round = 0; round < 40; ++round) {
    const DfaSample sample = testing::random_dfa_sample(random);
    const int states = round < 4 ? 1 + round % 2 : 3;
    const std::vector<logic::Dfa> rivals = testing::descriptions(sample, states);
    for (const DfaOptions& options : every_dfa_method(states)) {
      SCOPED_TRACE(::testing::Message()
                   << to_words_text(sample) << "algorithm " << static_cast<int>(options.algorithm)
                   << ", heuristics " << static_cast<int>(options.heuristics));
      const DfaResult result = learn_dfa(sample, options);
      EXPECT_TRUE(result.complete);
      EXPECT_EQ(result.proved_size, states);
      EXPECT_LE(result.dfa.states(), states);
      EXPECT_EQ(result.consistent, !rivals.empty());
      EXPECT_EQ(result.consistent, testing::describes(result.dfa, sample));
      for (const logic::Dfa& rival : rivals) ASSERT_FALSE(strictly_within(rival, result.dfa));
    }
  }
}

// A good first guess leaves the solver little to find, so this asks the encodings themselves.
TEST(DfaEncoding, HasOneModelForEachStrictlyTighterAutomaton) {
  const std::vector<logic::Dfa> all = testing::descriptions({{"a", "b"}, {}, {}}, 3);
  std::mt19937 random(9);
  for (int round = 0; round < 16; ++round) {
    const logic::Dfa hypothesis = logic::minimize(all[random() % all.size()]);
    const auto counts = [&](const logic::Dfa& dfa) {
      return in_breadth_first_order(dfa) && strictly_within(dfa, hypothesis);
    };
    const Control control;
    sat::Budget budget(control);
    sat::Solver solver(budget);
    DfaEncoding encoding(solver, 3, 2);
    encoding.break_symmetry();
    encoding.require_subset_of(hypothesis);
    if (round % 2 == 0) {
      encoding.require_other_language_than(hypothesis);
    } else {
      encoding.require_missing_word_of(hypothesis);
    }
    long models = 0;
    for (; solver.solve(); ++models) {
      ASSERT_TRUE(counts(encoding.decode()));
      encoding.discard(encoding.decode());
    }
    EXPECT_EQ(models, std::ranges::count_if(all, counts));
  }
}

// Too large for brute force: but if an answer is minimal, no other method's can lie strictly within it.
TEST(DfaLearner, NoMethodBeatsAnother) {
  std::mt19937 random(8);
  for (int round = 0; round < 10; ++round) {
    const DfaSample sample = testing::random_dfa_sample(random);
    std::vector<logic::Dfa> answers;
    for (const DfaOptions& options : every_dfa_method(5)) {
      if (options.heuristics != DfaHeuristics::None) answers.push_back(learn_dfa(sample, options).dfa);
    }
    for (const logic::Dfa& one : answers) {
      for (const logic::Dfa& other : answers)
        ASSERT_FALSE(strictly_within(one, other)) << to_words_text(sample);
    }
  }
}

TEST(DfaLearner, LearnsExactlyASingleWordThatFits) {
  const DfaResult result = learn_dfa(parse_words_file("abba\n", "test").sample, {.max_states = 6});
  const logic::Dfa expected{
      0, {false, false, false, false, false, true}, {{1, 2}, {2, 3}, {2, 2}, {2, 4}, {5, 2}, {2, 2}}};
  EXPECT_EQ(result.dfa, expected);
}

TEST(DfaLearner, RecoversAMissionFromItsPhases) {
  // Take off, climb, cruise with any number of orbits, glide, land.
  const DfaSample flights = parse_words_file("tcrgl\ntcrorgl\ntcrororgl\ntcrorororgl\n", "test").sample;
  const DfaResult result = learn_dfa(flights, {.max_states = 7});
  const DfaSample unseen =
      parse_words_file("tcrororororgl\n---\ntrgl\ntcrl\ntcrg\ntcrogl\nctrgl\ntcrglt\n", "test").sample;
  EXPECT_TRUE(result.complete);
  EXPECT_TRUE(testing::describes(result.dfa, unseen));
}

TEST(DfaLearner, RecoversAnAutomatonWithoutASinkFromLongWords) {
  const logic::Dfa truth = logic::minimize(
      {0, {false, true, false, false, true}, {{1, 2, 0}, {3, 1, 4}, {4, 0, 3}, {2, 3, 1}, {0, 4, 3}}});
  std::mt19937 random(3);
  DfaSample sample{{"a", "b", "c"}, {}, {}};
  for (logic::Letters word(9); sample.positives.size() < 300;) {
    for (int& letter : word) letter = static_cast<int>(random() % 3);
    if (truth.accepts(word)) sample.positives.push_back(word);
  }
  EXPECT_EQ(learn_dfa(sample, {.max_states = truth.states()}).dfa, truth);
}

TEST(DfaShare, AveragesOverTheLengthsOfTheWords) {
  const logic::Dfa only_a{0, {true, false}, {{0, 1}, {1, 1}}};
  EXPECT_DOUBLE_EQ(accepted_share(only_a, {{0}, {0}, {0, 0, 0}}), (0.5 + 0.125) / 2);
}

TEST(DfaLearner, StopsAtTheSamePointWhenItsConflictsAreSpent) {
  const DfaSample sample = noise_sample();
  const DfaOptions options{.max_states = 7, .max_conflicts = 300};
  const DfaResult first = learn_dfa(sample, options);
  const DfaResult second = learn_dfa(sample, options);
  EXPECT_FALSE(first.complete);
  EXPECT_GT(first.proved_size, 1);
  EXPECT_TRUE(testing::describes(first.dfa, sample));
  EXPECT_EQ(first.dfa, second.dfa);
  EXPECT_EQ(first.iterations, second.iterations);
}

TEST(DfaLearner, AcceptsTheSampleEvenIfItHasNoTime) {
  const DfaSample sample = noise_sample();
  const DfaResult result =
      learn_dfa(sample, {.max_states = 7}, {.deadline = std::chrono::steady_clock::now()});
  EXPECT_FALSE(result.complete);
  EXPECT_EQ(result.proved_size, 0);
  EXPECT_TRUE(testing::describes(result.dfa, sample));
}

TEST(DfaLearner, CopesWithNoWordsAndNoLetters) {
  EXPECT_FALSE(learn_dfa({{"a"}, {}, {}}, {.max_states = 3}).dfa.accepts({0}));
  EXPECT_TRUE(learn_dfa({{}, {{}}, {}}, {.max_states = 3}).dfa.accepts({}));
}

TEST(DfaLearner, RefusesALetterOutsideTheAlphabet) {
  EXPECT_THROW(learn_dfa({{"a"}, {{0, 1}}, {}}, {}), std::invalid_argument);
}

TEST(DfaTrim, AddsASinkOnlyIfThereIsRoom) {
  const logic::Dfa everything{0, {true}, {{0, 0}}};
  EXPECT_EQ(trim(everything, {{0, 0}}, 1), everything);
  EXPECT_EQ(trim(everything, {{0, 0}}, 2), (logic::Dfa{0, {true, false}, {{0, 1}, {1, 1}}}));
}

}  // namespace
}  // namespace tacit::learner
