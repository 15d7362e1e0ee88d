#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace tacit::testing::formula_test {

TEST(FormulaCommand, EvaluatesEachTraceOfAFile) {
  const Scratch scratch;
  const std::string file = scratch.write("a.trace", "1,0;0,1\n1,0;0,0\n---\n0,0\n---\n---\nlow,land\n");
  EXPECT_EQ(run_tacit({"formula", "eval", "G (low -> F land)", file}).out,
            "line 1: true\nline 2: false\nline 4: true (a negative trace)\n"
            "It holds on 1 of 2 positive traces and on 1 of 1 negative ones.\n");
  EXPECT_EQ(run_tacit({"formula", "eval", "low", file, "--json"}).out,
            R"({"formula":"low","size":1,"consistent":true,"positives":[true,true],"negatives":[false]})"
            "\n");
  const Outcome unknown = run_tacit({"formula", "eval", "F lamd", file});
  EXPECT_EQ(unknown.exit_code, 2);
  EXPECT_EQ(unknown.err, "tacit: " + file + " has no proposition \"lamd\"; the nearest is \"land\"\n");
}

TEST(FormulaCommand, PrintsAShortestWitness) {
  EXPECT_TRUE(run_tacit({"formula", "implies", "G a", "F a"}).out.starts_with("yes\n"));
  const Outcome outcome = run_tacit({"formula", "implies", "F x10 & G x2", "x10"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.out,
            "no\nA shortest trace that satisfies the first formula but not the second:\n"
            "  step 1: {x2}\n  step 2: {x2, x10}\nAs a .trace line over x2,x10: 1,0;1,1\n");
  EXPECT_EQ(run_tacit({"formula", "implies", "F a", "a", "--json"}).out,
            R"({"implies":false,"propositions":["a"],"witness":"0;1","steps":[[],["a"]]})"
            "\n");
}

TEST(FormulaCommand, PrintsTheMinimalAutomaton) {
  EXPECT_EQ(run_tacit({"formula", "dfa", "a U b"}).out,
            "3 states\nstate 0: initial, rejecting, open\n  to 0 on a & !b\n  to 1 on !a & !b\n  to 2 on b\n"
            "state 1: rejecting, violated\n  to 1 on true\nstate 2: accepting, satisfied\n  to 2 on true\n");
  EXPECT_EQ(run_tacit({"formula", "dfa", "F a", "--json"}).out,
            R"({"states":2,"propositions":["a"],"alphabet":["!a","a"],"initial":0,"accepting":[1],)"
            R"("verdicts":["open","satisfied"],"delta":[[0,1],[1,1]]})"
            "\n");
  EXPECT_NE(run_tacit({"formula", "dfa", "a U b", "--dot"}).out.find("0 -> 2 [label=\"b\"];"),
            std::string::npos);
}

TEST(FormulaCommand, RefusesBadAndOversizedFormulas) {
  const Outcome bad = run_tacit({"formula", "implies", "a", "a &"});
  EXPECT_EQ(bad.exit_code, 2);
  EXPECT_TRUE(bad.err.starts_with("tacit: second formula, column 4: ")) << bad.err;
  const Outcome deep = run_tacit({"formula", "dfa", std::string(50'000, 'X') + " a"});
  EXPECT_EQ(deep.exit_code, 2);
  EXPECT_NE(deep.err.find("the limit is"), std::string::npos) << deep.err;
}

}  // namespace tacit::testing::formula_test
