#include "learner/mining/windows.hpp"

#include <map>
#include <set>

#include "learner/ltl/learn.hpp"
#include "monitor/behaviour_tracker.hpp"
#include "telemetry/symbols/history.hpp"

namespace tacit::mining {
namespace {

using telemetry::Condition;

/// No value satisfies two of the bins or modes.
bool are_disjoint(const std::vector<Condition>& conditions) {
  const auto overlap = [](const Condition& a, const Condition& b) {
    const double inside =
        a.test == Condition::Test::Below ? std::nextafter(a.threshold, -HUGE_VAL) : a.threshold;
    return b.holds(inside, false);
  };
  for (const Condition& a : conditions) {
    if (a.hysteresis > 0) return false;
    for (const Condition& b : conditions) {
      if (&a != &b && overlap(a, b)) return false;
    }
  }
  return true;
}

void constrain(logic::Alphabet& alphabet, std::vector<int> members, const std::vector<Condition>& all) {
  std::vector<Condition> conditions;
  conditions.reserve(members.size());
  for (const int member : members) conditions.push_back(all[member]);
  const Condition& first = conditions.front();
  const bool alike = std::ranges::all_of(conditions, [&](const Condition& c) {
    return c.test == first.test && c.hysteresis == first.hysteresis;
  });
  if (alike && (first.test == Condition::Test::Above || first.test == Condition::Test::Below)) {
    std::ranges::sort(members, {}, [&](int member) {
      return (first.test == Condition::Test::Above ? -1 : 1) * all[member].threshold;
    });
    alphabet.constrain({logic::Alphabet::Group::Kind::Ladder, members});
  } else if (are_disjoint(conditions)) {
    alphabet.constrain({logic::Alphabet::Group::Kind::Exclusive, members});
  }
}

}  // namespace

logic::Alphabet alphabet_of(const telemetry::Vocabulary& vocabulary, const std::vector<int>& conditions) {
  logic::Alphabet alphabet;
  std::vector<Condition> local;
  std::map<std::pair<int, bool>, std::vector<int>> groups;
  for (const int index : conditions) {
    const Condition& condition = local.emplace_back(vocabulary.conditions[index]);
    groups[{condition.feature, condition.test == Condition::Test::Above}].push_back(
        alphabet.add(condition.name));
  }
  for (const auto& group : groups) {
    if (group.second.size() > 1) constrain(alphabet, group.second, local);
  }
  return alphabet;
}

logic::Word to_word(const Window& window, int length) {
  logic::Word word(length, static_cast<int>(window.size()));
  for (int proposition = 0; proposition < word.propositions(); ++proposition)
    *word.column(proposition) = window[proposition];
  return word;
}

std::vector<Window> windows_of(const TickedFlight& flight, const monitor::RuleSet& rules,
                               const std::vector<int>& conditions, int length, int behaviour) {
  std::vector<int> wanted = behaviour < 0 ? std::vector<int>{} : rules.behaviours.features;
  for (const int condition : conditions) wanted.push_back(rules.vocabulary.conditions[condition].feature);
  const std::uint64_t mask = telemetry::window_mask(length);
  std::vector<telemetry::History> histories(conditions.size());
  monitor::Run run;
  Window window(conditions.size());
  std::set<Window> distinct;
  flight.play({rules.vocabulary, wanted}, [&](const telemetry::Tick&, const std::vector<double>& features) {
    run.push(behaviour < 0 ? -1 : monitor::nearest_behaviour(rules.behaviours, features));
    std::uint64_t known = mask;
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      histories[i].push(rules.vocabulary.conditions[conditions[i]], features);
      window[i] = histories[i].truth & mask;
      known &= histories[i].known;
    }
    if (known == mask && run.value == behaviour && run.ticks >= length) distinct.insert(window);
  });
  return {distinct.begin(), distinct.end()};
}

std::vector<logic::Formula> minimal_formulas(const TrainingSet& training, const MiningSettings& settings,
                                             const telemetry::Vocabulary& vocabulary,
                                             const monitor::Derivation& derivation,
                                             const std::vector<Window>& windows) {
  if (windows.empty()) return {};
  learner::LtlSample sample{.alphabet = alphabet_of(vocabulary, derivation.propositions)};
  for (const Window& window : windows) sample.positives.push_back(to_word(window, derivation.window));
  const learner::LtlOptions options{.max_size = derivation.size_bound,
                                    .algorithm = settings.algorithm,
                                    .operators = derivation.operators,
                                    .sample_lengths = true,
                                    .all = true,
                                    .cover = false};
  std::vector<logic::Formula> formulas = learn_ltl(sample, options, training.control).formulas;
  training.stop_if_asked();
  std::erase(formulas, logic::Formula());
  for (logic::Formula& formula : formulas)
    formula = formula.renamed([&](int local) { return derivation.propositions[local]; });
  return formulas;
}

bool implies_on(const logic::Formula& stronger, const logic::Formula& weaker,
                const telemetry::Vocabulary& vocabulary, int length) {
  const std::vector<int> conditions = logic::Formula::binary(logic::Op::And, stronger, weaker).propositions();
  const auto local = [&](int condition) {
    return static_cast<int>(std::ranges::find(conditions, condition) - conditions.begin());
  };
  return logic::implies(stronger.renamed(local), weaker.renamed(local), alphabet_of(vocabulary, conditions),
                        {length});
}

logic::Formula never_throughout(const logic::Formula& body, int length) {
  return logic::Formula::unary(length == 1 ? logic::Op::Always : logic::Op::Eventually,
                               logic::Formula::unary(logic::Op::Not, body));
}

}  // namespace tacit::mining
