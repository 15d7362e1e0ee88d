#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "learner/ltl/learn.hpp"
#include "logic/evaluate.hpp"
#include "logic/syntax.hpp"
#include "tests/learner/brute_force.hpp"

namespace tacit::learner::enumerator_test {

using logic::Formula;
using logic::Op;

Formula parse(const std::string& text, logic::Alphabet alphabet) {
  return logic::parse_formula(text, alphabet);
}

bool same_language(const Formula& first, const Formula& second, const LtlSample& sample,
                   const LtlOptions& options) {
  const logic::Lengths lengths = compared_lengths(sample, options);
  return logic::implies(first, second, sample.alphabet, lengths) &&
         logic::implies(second, first, sample.alphabet, lengths);
}

Formula conjunction(const std::vector<Formula>& formulas) {
  Formula all;
  for (const Formula& formula : formulas) all = Formula::binary(Op::And, all, formula);
  return all;
}

/// Every other problem compares on the sample's lengths; every third has a random choice of all operators.
LtlOptions varied_options(int round, std::mt19937& random) {
  LtlOptions options;
  options.sample_lengths = round % 2 == 1;
  if (round % 3 != 2) return options;
  options.operators.clear();
  for (int op = static_cast<int>(Op::Not); op <= static_cast<int>(Op::Release); ++op) {
    if (random() % 2 == 0) options.operators.push_back(static_cast<Op>(op));
  }
  return options;
}

/// Uniform words that satisfy `law`.
LtlSample sample_of(const std::string& law, int propositions, int count, int length) {
  std::mt19937 random(7);
  LtlSample sample{logic::Alphabet::numbered(propositions)};
  const Formula formula = parse(law, sample.alphabet);
  while (std::ssize(sample.positives) < count) {
    logic::Word word(length, propositions);
    for (int cell = 0; cell < length * propositions; ++cell)
      word.set(cell % length, cell / length, random() % 2 == 0);
    if (logic::satisfies(word, formula)) sample.positives.push_back(word);
  }
  return sample;
}

void expect_minimal(const LtlSample& sample, const LtlOptions& options) {
  const LtlResult result = learn_ltl(sample, options);
  SCOPED_TRACE(logic::to_string(result.formula, sample.alphabet));
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.proved_size, options.max_size);
  const std::vector<Formula> minimal = testing::minimal_formulas(sample, options);
  ASSERT_EQ(result.consistent, !minimal.empty());
  if (!result.consistent) return;
  EXPECT_EQ(std::ranges::count_if(minimal,
                                  [&](const Formula& expected) {
                                    return expected.size() == result.formula.size() &&
                                           same_language(expected, result.formula, sample, options);
                                  }),
            1);

  LtlOptions every = options;
  every.all = true;
  const LtlResult all = learn_ltl(sample, every);
  ASSERT_EQ(all.formulas.size(), minimal.size());
  for (const Formula& expected : minimal) {
    EXPECT_TRUE(std::ranges::any_of(all.formulas,
                                    [&](const Formula& found) {
                                      return found.size() == expected.size() &&
                                             same_language(found, expected, sample, options);
                                    }))
        << "missing " << logic::to_string(expected, sample.alphabet);
  }
}

TEST(Enumerator, AgreesWithBruteForce) {
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    LtlOptions options = varied_options(round, random);
    options.max_size = std::min(4, 1 + round / 4);
    expect_minimal(testing::random_ltl_sample(random), options);
  }
}

TEST(Enumerator, AgreesWithBruteForceOnWordsLongerThanARegister) {
  std::mt19937 random(2);
  for (const int length : {15, 16, 63, 64, 65, 128, 700}) {
    SCOPED_TRACE(length);
    LtlSample sample{logic::Alphabet::numbered(2)};
    for (int count = 0; count < 3; ++count) {
      // Runs as long as the word, so that carries must cross from one register to the next.
      logic::Word word(length + count / 2, 2);
      for (int position = 0; position < length - 1; ++position) word.set(position, 0);
      word.set(length - 1, 1);
      word.set(static_cast<int>(random() % length), count % 2);
      sample.positives.push_back(word);
    }
    expect_minimal(sample, {.sample_lengths = length % 2 == 0});
  }
}

/// A formula of just that size, with much sharing.
Formula random_dag(int size, int propositions, const std::vector<Op>& operators, std::mt19937& random) {
  std::vector<Formula::Node> nodes;
  nodes.reserve(size);
  for (int atom = 0; atom < propositions; ++atom) nodes.push_back({Op::Atom, atom});
  while (Formula::from_nodes(nodes).size() < size) {
    const int count = static_cast<int>(nodes.size());
    Formula::Node node{operators[random() % operators.size()],
                       count - 1 - static_cast<int>(random() % 4 == 0), static_cast<int>(random() % count)};
    if (logic::arity(node.op) == 2 && random() % 2 == 0) std::swap(node.left, node.right);
    nodes.push_back(node);
    if (Formula::from_nodes(nodes).size() > size) nodes.resize(propositions);
  }
  return Formula::from_nodes(nodes);
}

// Beyond the reach of brute force. The sample all but spells out the planted formula's language, so if
// pruning lost that language, nothing else would fit.
TEST(Enumerator, NeverPrunesAPlantedFormula) {
  std::mt19937 random(6);
  for (int round = 0; round < 150; ++round) {
    LtlSample sample{testing::random_ltl_sample(random).alphabet};
    LtlOptions options{.max_size = 5 + round % 3, .all = true, .cover = false};
    if (round % 4 == 0)
      options.operators = {Op::Not, Op::WeakNext, Op::Next, Op::Iff, Op::WeakUntil, Op::Release};
    const Formula planted = random_dag(options.max_size, sample.alphabet.size(), options.operators, random);
    const std::vector<logic::Proposition> atoms =
        sample.alphabet.size() == 2 ? std::vector{0, 1} : std::vector{0, 1, 2};
    const std::vector<std::uint64_t> letters = sample.alphabet.letters(atoms);
    for (int count = 0; count < 300; ++count) {
      std::vector<std::uint64_t> valuations(1 + count % 7);
      for (std::uint64_t& valuation : valuations) valuation = letters[random() % letters.size()];
      const logic::Word word = sample.alphabet.spell(atoms, valuations);
      (logic::satisfies(word, planted) ? sample.positives : sample.negatives).push_back(word);
    }
    if (sample.positives.empty() || sample.negatives.empty()) continue;
    EXPECT_TRUE(std::ranges::any_of(learn_ltl(sample, options).formulas, [&](const Formula& found) {
      return logic::implies(found, planted, sample.alphabet);
    })) << logic::to_string(planted, sample.alphabet);
  }
}

TEST(Enumerator, GivesOneAnswerWithAnyInstructionsAndThreads) {
  std::mt19937 random(3);
  for (int round = 0; round < 8; ++round) {
    SCOPED_TRACE(round);
    const LtlSample sample =
        round == 0 ? sample_of("x0 U x1", 2, 40, 70) : testing::random_ltl_sample(random);
    LtlOptions options{
        .max_size = round % 4 == 3 ? 6 : 7, .sample_lengths = round % 2 == 0, .all = round % 4 == 3};
    const LtlResult expected = learn_ltl(sample, options);
    options.simd = false;
    options.threads = 2 + round % 3;
    const LtlResult found = learn_ltl(sample, options);
    EXPECT_EQ(found.formula, expected.formula);
    EXPECT_EQ(found.formulas, expected.formulas);
    EXPECT_EQ(found.cover, expected.cover);
    EXPECT_EQ(found.iterations, expected.iterations);
  }
}

// The descent under a ceiling and the search for all formulas prune differently, and must still agree.
TEST(Enumerator, DescendsToOneOfAllMinimalFormulas) {
  std::mt19937 random(8);
  for (int round = 0; round < 8; ++round) {
    const LtlSample sample = testing::random_ltl_sample(random);
    LtlOptions options{.max_size = 7,
                       .operators = {Op::Not, Op::Or, Op::Next, Op::Always, Op::Until},
                       .sample_lengths = round % 2 == 0,
                       .cover = false};
    const LtlResult one = learn_ltl(sample, options);
    options.all = true;
    EXPECT_EQ(std::ranges::count(learn_ltl(sample, options).formulas, one.formula), one.consistent ? 1 : 0)
        << logic::to_string(one.formula, sample.alphabet);
  }
}

TEST(Enumerator, FindsTheLawBehindASample) {
  for (const char* law : {"G !x0", "F x0", "G (x1 -> G x0)", "F x1 -> (x0 U x1)"}) {
    const LtlSample sample = sample_of(law, 2, 1000, 6);
    const LtlResult result = learn_ltl(sample, {.max_size = 6});
    EXPECT_TRUE(logic::implies(result.formula, parse(law, sample.alphabet), sample.alphabet))
        << law << " gave " << logic::to_string(result.formula, sample.alphabet);
  }
}

TEST(Enumerator, SeesNoRuleInTheLengthOfTracesWhenAskedNotTo) {
  const LtlSample sample = sample_of("true", 1, 200, 3);
  const Formula long_enough = parse("X X (x0 -> x0)", sample.alphabet);
  EXPECT_TRUE(logic::implies(learn_ltl(sample, {}).formula, long_enough, sample.alphabet));
  EXPECT_EQ(learn_ltl(sample, {.sample_lengths = true}).formula, Formula());
}

TEST(Enumerator, PrintsTheMostReadableOfEquivalentFormulas) {
  for (const char* law : {"G !x0", "x0 & !x1", "G (x0 | x1)"}) {
    const LtlSample sample = sample_of(law, 2, 500, 4);
    EXPECT_EQ(logic::to_string(learn_ltl(sample, {.sample_lengths = true}).formula, sample.alphabet), law);
  }
}

TEST(Enumerator, CoverHasTheSameConjunctionAndNothingToSpare) {
  std::mt19937 random(4);
  std::size_t dropped = 0;
  for (int round = 0; round < 20; ++round) {
    const LtlSample sample = testing::random_ltl_sample(random);
    const LtlOptions options{.sample_lengths = round % 2 == 0, .all = true};
    const LtlResult result = learn_ltl(sample, options);
    const logic::Lengths lengths = compared_lengths(sample, options);
    for (const Formula& formula : result.formulas) {
      EXPECT_TRUE(logic::implies(conjunction(result.cover), formula, sample.alphabet, lengths));
    }
    for (const Formula& member : result.cover) {
      EXPECT_EQ(std::ranges::count(result.formulas, member), 1);
      std::vector<Formula> rest = result.cover;
      std::erase(rest, member);
      EXPECT_TRUE(rest.empty() || !logic::implies(conjunction(rest), member, sample.alphabet, lengths));
    }
    dropped += result.formulas.size() - result.cover.size();
  }
  EXPECT_GT(dropped, 20U);
}

TEST(Enumerator, FindsTheTightestRungOfEachOfManyLadders) {
  constexpr int kSignals = 25;
  constexpr int kRungs = 8;
  std::mt19937 random(5);
  LtlSample sample{logic::Alphabet::numbered(kSignals * kRungs),
                   std::vector(100, logic::Word(6, kSignals * kRungs))};
  std::vector<Formula> expected;
  for (int signal = 0; signal < kSignals; ++signal) {
    logic::Alphabet::Group ladder{logic::Alphabet::Group::Kind::Ladder};
    for (int rung = 0; rung < kRungs; ++rung) ladder.members.push_back(signal * kRungs + rung);
    const int always = 1 + signal % (kRungs - 1);
    for (logic::Word& word : sample.positives) {
      for (int position = 0; position < word.length(); ++position) {
        for (int rung = always - static_cast<int>(random() % 4 == 0); rung < kRungs; ++rung) {
          word.set(position, ladder.members[rung]);
        }
      }
    }
    expected.push_back(Formula::unary(Op::Always, Formula::atom(ladder.members[always])));
    sample.alphabet.constrain(ladder);
  }
  LtlResult result = learn_ltl(sample, {.max_size = 2,
                                        .operators = {Op::Next, Op::Eventually, Op::Always},
                                        .sample_lengths = true,
                                        .all = true});
  std::ranges::sort(result.formulas);
  EXPECT_EQ(result.formulas, expected);
  EXPECT_EQ(result.cover.size(), expected.size());
  EXPECT_TRUE(learn_ltl(sample, {.max_size = 3, .sample_lengths = true}).complete);
}

TEST(Enumerator, ReturnsItsBestWhenStopped) {
  const LtlSample sample = sample_of("G (x1 -> G x0)", 2, 300, 6);
  for (const int threads : {1, 3}) {
    std::stop_source source;
    std::vector<int> sizes;
    const Control control{.stop = source.get_token(), .on_progress = [&](const Progress& progress) {
                            sizes.push_back(progress.size);
                            if (progress.size == 7) source.request_stop();
                          }};
    const LtlResult result = learn_ltl(sample, {.max_size = 40, .threads = threads}, control);
    EXPECT_FALSE(result.complete);
    EXPECT_EQ(result.proved_size, 6);
    EXPECT_TRUE(std::ranges::is_sorted(sizes));
    EXPECT_TRUE(logic::implies(result.formula, parse("G (x1 -> G x0)", sample.alphabet), sample.alphabet));
  }
}

TEST(Enumerator, StopsInTheMiddleOfASize) {
  const LtlSample sample = sample_of("F x0", 3, 50, 5);
  for (const bool all : {false, true}) {
    const Control control{.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(200)};
    const LtlResult result = learn_ltl(sample, {.max_size = 20, .all = all, .threads = 2}, control);
    EXPECT_FALSE(result.complete);
    EXPECT_TRUE(testing::describes(result.formula, sample));
  }
}

TEST(Enumerator, RefusesAWordThatTheAlphabetRulesOut) {
  LtlSample sample = sample_of("F (x0 & x1)", 2, 1, 3);
  sample.alphabet.constrain({logic::Alphabet::Group::Kind::Exclusive, {0, 1}});
  EXPECT_THROW(learn_ltl(sample, {}), std::invalid_argument);
}

}  // namespace tacit::learner::enumerator_test
