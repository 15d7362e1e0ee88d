#include "monitor/families.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "monitor/feature_wording.hpp"
#include "monitor/health_wording.hpp"
#include "monitor/law_wording.hpp"
#include "monitor/relation_wording.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/naming.hpp"
#include "telemetry/symbols/opposite.hpp"

namespace tacit::monitor {
namespace {

using enum RuleFamily::Plot;

constexpr RuleFamily kFamilies[] = {
    {.name = "command",
     .severity = Severity::Critical,
     .wording = word_command,
     .folds = true,
     .quantity = "how far {subject} is from {others}"},
    {.name = "relation",
     .wording = word_relation,
     .folds = true,
     .quantity = "how far {subject} is from what it should be, given {others}"},
    {.name = "coupling",
     .wording = word_relation,
     .folds = true,
     .quantity = "how far {subject} is from what it should be, given {others}"},
    {.name = "response",
     .wording = word_response,
     .folds = true,
     .quantity = "how far {subject} is from its usual response to {others}",
     .blame_on_others = 0.2},
    {.name = "reversal",
     .wording = word_reversal,
     .folds = true,
     .quantity = "how far {subject} moves opposite to {others}"},
    {.name = "balance",
     .wording = word_balance,
     .folds = true,
     .quantity = "how much harder {subject} works than the others"},
    {.name = "sag",
     .wording = word_sag,
     .folds = true,
     .quantity = "the sag of {subject}",
     .blame_on_others = 0.2},
    {.name = "rise",
     .wording = word_rise,
     .folds = true,
     .quantity = "the unexplained rise of {subject}",
     .blame_on_others = 0.2},
    {.name = "discord",
     .wording = word_discord,
     .folds = true,
     .quantity = "how much {subject} moves against {others}"},
    {.name = "lag",
     .wording = word_lag,
     .folds = true,
     .quantity = "how clearly {subject} trails {others}",
     .blame_on_others = 0.2},
    {.name = "gain",
     .wording = word_gain,
     .folds = true,
     .quantity = "how weakly {subject} responds to {others}",
     .blame_on_others = 0.3},
    {.name = "jitter", .wording = word_jitter, .folds = true, .quantity = "the jitter of {subject}"},
    {.name = "noise",
     .wording = word_noise,
     .folds = true,
     .quantity = "the noise of {subject}, against its usual"},
    {.name = "ringing",
     .wording = word_ringing,
     .folds = true,
     .quantity = "the oscillation of {subject}, against its usual"},
    {.name = "unrest",
     .wording = word_unrest,
     .folds = true,
     .quantity = "the jitter of {subject} beside that of {others}"},
    {.name = "level", .folds = true},
    {.name = "jump", .folds = true, .quantity = "the jumps of {subject}"},
    {.name = "swing", .folds = true, .quantity = "the swings of {subject}"},
    {.name = "stuck", .folds = true, .quantity = "how long {subject} has been stuck"},
    {.name = "missing", .folds = true, .quantity = "how long {subject} has been missing"},
    {.name = "silence",
     .severity = Severity::Critical,
     .folds = true,
     .quantity = "how long the vehicle has been silent"},
    {.name = "duration", .learns_window = true, .folds = true},
    {.name = "law", .wording = word_symbol, .plot = WholeFlight},
    {.name = "stay", .wording = word_symbol, .learns_window = true},
    {.name = "course", .plot = WholeFlight},
    {.name = "order", .plot = WholeFlight},
    {.name = "phases", .plot = WholeFlight},
    {.name = "hand"},
};

Clause worded(const RuleFamily& family, const telemetry::Vocabulary& vocabulary,
              const telemetry::Condition& test, const std::vector<double>* features) {
  if (const int inner = without_power(vocabulary, test.feature); inner != test.feature) {
    telemetry::Condition plain = test;
    plain.feature = inner;
    Clause clause = worded(family, vocabulary, plain, features);
    clause.rest += " under power";
    return clause;
  }
  const telemetry::Feature& feature = vocabulary.features[test.feature];
  if (family.wording != nullptr) {
    const std::string amount = telemetry::everyday_amount(test.threshold, feature.unit, 9);
    if (std::optional<Clause> clause = family.wording({vocabulary, test, feature, amount, features}))
      return *clause;
  }
  return clause_of(vocabulary, test, features);
}

}  // namespace

const RuleFamily& family_named(std::string_view name) {
  static constexpr RuleFamily kUnknown{.name = "other"};
  const auto* found = std::ranges::find(kFamilies, name, &RuleFamily::name);
  return found == std::end(kFamilies) ? kUnknown : *found;
}

const RuleFamily& family_of(const RuleSet& rules, const Rule& rule) {
  return family_named(family_name(rules, rule));
}

Clause clause_in(const RuleSet& rules, const Rule& rule, logic::Proposition condition,
                 const std::vector<double>* features) {
  return worded(family_of(rules, rule), rules.vocabulary, rules.vocabulary.conditions[condition], features);
}

std::string quantity_in(const RuleSet& rules, const Rule& rule, int feature) {
  feature = without_power(rules.vocabulary, feature);
  const std::string_view form = family_of(rules, rule).quantity;
  if (form.empty()) return noun_of(rules.vocabulary, rules.vocabulary.features[feature]);
  const Parties parties(rules.vocabulary, feature);
  return fmt::format(fmt::runtime(form), fmt::arg("subject", parties.subject),
                     fmt::arg("others", parties.others));
}

Clause opposite_clause_in(const RuleSet& rules, const Rule& rule, logic::Proposition condition) {
  if (const auto opposite = opposite_of(rules.vocabulary.conditions[condition]))
    return worded(family_of(rules, rule), rules.vocabulary, *opposite, nullptr);
  Clause clause = clause_in(rules, rule, condition);
  clause.rest = clause.rest == "on" ? "off" : "not " + clause.rest;
  return clause;
}

}  // namespace tacit::monitor
