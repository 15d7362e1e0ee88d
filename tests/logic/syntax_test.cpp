#include "logic/syntax.hpp"

#include <gtest/gtest.h>

#include "logic/evaluate.hpp"
#include "tests/logic/oracles.hpp"

namespace tacit::logic::syntax_test {

/// The formula as it is printed, or the error.
std::string reprinted(const std::string& text) {
  Alphabet alphabet;
  try {
    const Formula formula = parse_formula(text, alphabet);
    return to_string(formula, alphabet);
  } catch (const std::invalid_argument& error) {
    EXPECT_EQ(alphabet.size(), 0) << "a bad formula must leave the alphabet alone";
    return error.what();
  }
}

TEST(Syntax, BindsAsDocumented) {
  EXPECT_EQ(reprinted("!a U X b & c | d -> e <-> f"), "((((!a U X b) & c) | d) -> e) <-> f");
  EXPECT_EQ(reprinted("a <-> b -> c | d & e U f"), "a <-> (b -> (c | (d & (e U f))))");
  EXPECT_EQ(reprinted("a U b W c R d"), "a U (b W (c R d))");
  EXPECT_EQ(reprinted("a -> b -> c"), "a -> (b -> c)");
  EXPECT_EQ(reprinted("(a & b) & (c & d)"), "a & b & (c & d)");
  EXPECT_EQ(reprinted("G(WX(!(true)))|false"), "G WX !true | false");
}

TEST(Syntax, ReadsOtherSpellings) {
  EXPECT_EQ(reprinted("~a && b || c => d <=> e"), reprinted("!a & b | c -> d <-> e"));
  EXPECT_EQ(reprinted("¬a ∧ b ∨\u00A0c →\r\n\td ↔ e"), reprinted("!a & b | c -> d <-> e"));
  EXPECT_EQ(reprinted("GF(GPS.fix) & XGx10 & Flaps"), "G F GPS.fix & X G x10 & Flaps");
}

TEST(Syntax, CountsASharedSubformulaOnce) {
  Alphabet alphabet;
  EXPECT_EQ(parse_formula("F a -> (F a U a)", alphabet).size(), 4);
}

TEST(Syntax, ReadsBackWhatItPrints) {
  std::mt19937 random(1);
  Alphabet alphabet({"a", "roll > 25", "U", "true", "GF", "Gx1", "", R"(say "no\")", "q[0]", "höhe", "7up"});
  for (int round = 0; round < 1000; ++round) {
    const Formula formula = testing::random_formula(random, 11, 1 + round % 20);
    ASSERT_TRUE(parse_formula(to_string(formula, alphabet), alphabet) == formula)
        << to_string(formula, alphabet);
  }
}

TEST(Syntax, NamesTheColumnAndTheCause) {
  EXPECT_EQ(reprinted(""), "column 1: expected a proposition or a formula, but found the end");
  EXPECT_EQ(reprinted("¬a & | b"), "column 6: expected a proposition or a formula, but found '|'");
  EXPECT_EQ(reprinted("a b"), "column 3: expected an operator such as &, |, -> or U, but found 'b'");
  EXPECT_EQ(reprinted("G (a & (b)"), "column 3: this parenthesis is never closed");
  EXPECT_EQ(reprinted("a)"), "column 2: this parenthesis closes nothing");
  EXPECT_EQ(reprinted("F \"a"), "column 3: this quotation mark is never closed");
  EXPECT_EQ(reprinted("roll > 25"), "column 6: unexpected '>'; a name that holds it goes in double quotes");
}

TEST(Syntax, TakesAnyDepthUpToItsLimitOnLength) {
  constexpr std::size_t kDepth = kMaxFormulaBytes / 2 - 1;
  EXPECT_EQ(reprinted(std::string(kDepth, '(') + "a" + std::string(kDepth, ')')), "a");
  const std::string negations = std::string(kMaxFormulaBytes - 1, '!') + "a";
  EXPECT_TRUE(reprinted(negations) == negations);
  Alphabet alphabet;
  EXPECT_TRUE(satisfies(Word(1, 1), parse_formula(negations, alphabet)));
  EXPECT_EQ(reprinted("!" + negations), "the formula is 100001 bytes long; the limit is 100000");
}

}  // namespace tacit::logic::syntax_test
