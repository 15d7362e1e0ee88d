// Each piece of reasoning that lets the enumerator skip formulas, against the automata of logic/.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "learner/ltl/enumeration/dag.hpp"
#include "learner/ltl/enumeration/essentials.hpp"
#include "logic/syntax.hpp"
#include "tests/learner/brute_force.hpp"

namespace tacit::learner::enumeration::pruning_test {

using logic::Formula;

Node random_operator(int nodes, std::mt19937& random) {
  const auto op = static_cast<Op>(static_cast<unsigned>(Op::Not) + random() % 12);
  const int left = static_cast<int>(random() % nodes);
  return {op, left, logic::arity(op) == 2 ? static_cast<int>(random() % nodes) : -1};
}

Formula on_top_of(std::vector<Node> nodes, const Node& root) {
  nodes.push_back(root);
  return Formula::from_nodes(nodes);
}

bool valid(const Formula& formula, const logic::Alphabet& alphabet) {
  return logic::implies(Formula(), formula, alphabet);
}

TEST(Pruning, TruthTablesProveMostEquivalencesAndNoFalseOne) {
  std::mt19937 random(1);
  const logic::Alphabet alphabet = logic::Alphabet::numbered(2);
  int equivalences = 0;
  int proofs = 0;
  for (int round = 0; round < 300; ++round) {
    TruthTables tables(round % 2 == 0 ? best_simd() : Simd::Portable);
    std::vector<Node> nodes;
    for (int atom = 0; atom <= round % 3 / 2; ++atom) {
      nodes.push_back({Op::Atom, atom});
      tables.push_atom(~Row());
    }
    while (std::ssize(nodes) < 2 + round % 14) {
      tables.push(nodes.emplace_back(random_operator(static_cast<int>(nodes.size()), random)));
    }
    for (int pair = 0; pair < 60; ++pair) {
      const Node first = random_operator(static_cast<int>(nodes.size()), random);
      const Node second = random_operator(static_cast<int>(nodes.size()), random);
      const Formula claim = Formula::binary(Op::Iff, on_top_of(nodes, first), on_top_of(nodes, second));
      const bool equivalent = valid(claim, alphabet);
      ASSERT_TRUE(equivalent || !tables.equivalent(first, second)) << logic::to_string(claim, alphabet);
      ASSERT_TRUE(!tables.valid(first) || valid(on_top_of(nodes, first), alphabet));
      equivalences += equivalent ? 1 : 0;
      proofs += tables.equivalent(first, second) ? 1 : 0;
    }
  }
  EXPECT_GT(equivalences, 1000);
  EXPECT_GT(proofs, equivalences * 9 / 10);
}

TEST(Pruning, EveryOperatorOnADagIsAChoiceOrEquivalentToOne) {
  std::mt19937 random(2);
  const Control control;
  for (int round = 0; round < 40; ++round) {
    const LtlSample sample = testing::random_ltl_sample(random);
    LtlOptions options;
    options.operators.insert(options.operators.end(), {Op::WeakNext, Op::Iff, Op::WeakUntil, Op::Release});
    const Task task(sample, options, control);
    Dag dag(task);
    for (int choice = 0; dag.size() < 5 && choice < std::ssize(dag.choices());) {
      dag.push(Node(dag.choices()[choice]));
      dag.extend_choices(kMaxNodes);
      choice += choice < sample.alphabet.size() ? 1 : 1 + static_cast<int>(random() % 6);
    }
    for (int count = 0; count < 10; ++count) {
      const Formula wanted = on_top_of(dag.nodes(), random_operator(dag.size(), random));
      EXPECT_TRUE(std::ranges::any_of(dag.choices(), [&](const Node& choice) {
        return valid(Formula::binary(Op::Iff, wanted, on_top_of(dag.nodes(), choice)), sample.alphabet);
      })) << logic::to_string(wanted, sample.alphabet);
    }
  }
}

TEST(Pruning, EveryTighterFormulaMentionsTheEssentialPropositions) {
  std::mt19937 random(3);
  int needs = 0;
  for (int round = 0; round < 40; ++round) {
    const LtlSample sample = testing::random_ltl_sample(random);
    const std::vector<Formula> fitting = testing::descriptions(sample, {.max_size = 3});
    for (std::size_t index = 0; index < fitting.size(); index += 5) {
      const Essentials essentials(sample, fitting[index]);
      needs += essentials.all() != 0 ? 1 : 0;
      for (const Formula& formula : fitting) {
        Needs unmet = essentials.all();
        for (const logic::Proposition atom : formula.propositions()) unmet &= ~essentials.met_by(atom);
        EXPECT_TRUE(unmet == 0 || !logic::implies(formula, fitting[index], sample.alphabet));
      }
    }
  }
  EXPECT_GT(needs, 40);
}

}  // namespace tacit::learner::enumeration::pruning_test
