#include "learner/ltl/sat_learner.hpp"

#include <algorithm>

#include <gtest/gtest.h>

#include "learner/samples/reader.hpp"
#include "learner/samples/writer.hpp"
#include "logic/syntax.hpp"
#include "tests/learner/brute_force.hpp"

namespace tacit::learner {
namespace {

class SatAlgorithm : public ::testing::TestWithParam<LtlAlgorithm> {
 protected:
  static LtlOptions sized(int max_size) { return {.max_size = max_size, .algorithm = GetParam()}; }

  static std::string learned(std::string_view traces, const LtlOptions& options) {
    const LtlSample sample = parse_trace_file(traces, "test").sample;
    return logic::to_string(learn_with_sat(sample, options).formula, sample.alphabet);
  }

  static void expect_minimal_on_random_samples(int count, const LtlOptions& options) {
    std::mt19937 random(count);
    for (int round = 0; round < count; ++round) {
      const LtlSample sample = testing::random_ltl_sample(random);
      const LtlResult result = learn_with_sat(sample, options);
      SCOPED_TRACE(
          to_trace_text(sample, options.operators, logic::to_string(result.formula, sample.alphabet)));
      EXPECT_TRUE(result.complete);
      EXPECT_EQ(result.proved_size, options.max_size);
      EXPECT_LE(result.formula.size(), options.max_size);
      EXPECT_EQ(result.consistent, testing::describes(result.formula, sample));
      if (!result.consistent) {
        EXPECT_TRUE(testing::descriptions(sample, options).empty());
        continue;
      }
      LtlOptions promised = options;
      promised.horizon = result.horizon;
      const auto tighter = testing::find_tighter(result.formula, sample, promised);
      EXPECT_FALSE(tighter) << logic::to_string(*tighter, sample.alphabet);
    }
  }
};

TEST_P(SatAlgorithm, BruteForceFindsNothingTighter) { expect_minimal_on_random_samples(24, sized(4)); }

TEST_P(SatAlgorithm, IsMinimalOnTheLengthsOfTheSample) {
  LtlOptions options = sized(4);
  options.sample_lengths = true;
  expect_minimal_on_random_samples(12, options);
}

TEST_P(SatAlgorithm, IsMinimalWithinAHorizon) {
  LtlOptions options = sized(4);
  options.horizon = 2;
  expect_minimal_on_random_samples(11, options);
}

TEST_P(SatAlgorithm, IsMinimalWithOtherOperators) {
  LtlOptions options = sized(4);
  for (const std::string_view list : {"WX,W,R,<->", "!,|,U,X", "!,->,G", "prop"}) {
    options.operators = parse_operators(list);
    expect_minimal_on_random_samples(7, options);
  }
}

TEST_P(SatAlgorithm, FindsEveryMinimalLanguageOnce) {
  std::mt19937 random(5);
  for (int round = 0; round < 8; ++round) {
    const LtlSample sample = testing::random_ltl_sample(random);
    LtlOptions options = sized(round < 2 ? 4 : 3);
    options.all = true;
    options.sample_lengths = round % 2 == 1;
    SCOPED_TRACE(to_trace_text(sample, options.operators));
    const logic::Lengths lengths = compared_lengths(sample, options);
    const std::vector<logic::Formula> found = learn_with_sat(sample, options).formulas;
    const std::vector<logic::Formula> expected = testing::minimal_formulas(sample, options);
    EXPECT_EQ(found.size(), expected.size());
    for (const logic::Formula& formula : expected) {
      const auto same = [&](const logic::Formula& other) {
        return other.size() == formula.size() && logic::implies(formula, other, sample.alphabet, lengths) &&
               logic::implies(other, formula, sample.alphabet, lengths);
      };
      EXPECT_EQ(std::ranges::count_if(found, same), 1) << logic::to_string(formula, sample.alphabet);
    }
  }
}

// The two answers differ only on words of eleven positions or more.
TEST_P(SatAlgorithm, SeesDifferencesBeyondWhatItUnrollsUnlessGivenAHorizon) {
  const std::string trace = "0;0;0;0;0;0;0;0;0;1\n";
  const std::string exact = "X X X X X X X X X G x0";
  LtlOptions options = sized(11);
  options.operators = {logic::Op::Next, logic::Op::Always};
  EXPECT_EQ(learned(trace, options), exact);
  options.horizon = 8;
  EXPECT_EQ(learned(trace, options),
            GetParam() == LtlAlgorithm::Counterexample ? exact : "X X X X X X X X X x0");
}

TEST_P(SatAlgorithm, AnswersTrueWhenNothingTighterFits) { EXPECT_EQ(learned("0\n1\n", sized(2)), "true"); }

TEST_P(SatAlgorithm, ReturnsItsBestWhenStopped) {
  const LtlSample sample = parse_trace_file("1,0;1,1;1,0\n1,1;1,0\n", "test").sample;
  std::stop_source source;
  Control control{.stop = source.get_token()};
  control.on_progress = [&](const Progress& progress) {
    if (progress.size == 3) source.request_stop();
  };
  const LtlResult result = learn_with_sat(sample, sized(20), control);
  EXPECT_FALSE(result.complete);
  EXPECT_EQ(result.proved_size, 2);
  EXPECT_EQ(logic::to_string(result.formula, sample.alphabet), "G x0");
}

INSTANTIATE_TEST_SUITE_P(Ltl, SatAlgorithm,
                         ::testing::Values(LtlAlgorithm::SemiSymbolic, LtlAlgorithm::Counterexample,
                                           LtlAlgorithm::Symbolic),
                         [](const auto& entry) {
                           return entry.param == LtlAlgorithm::SemiSymbolic ? "SemiSymbolic"
                                  : entry.param == LtlAlgorithm::Symbolic   ? "Symbolic"
                                                                            : "Counterexample";
                         });

}  // namespace
}  // namespace tacit::learner
