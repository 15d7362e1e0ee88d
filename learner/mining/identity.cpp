#include "learner/mining/identity.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "learner/mining/tuning.hpp"
#include "logic/syntax.hpp"
#include "monitor/families.hpp"
#include "monitor/fingerprint.hpp"
#include "monitor/rule_set_fields.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using monitor::Gist;
using telemetry::Condition;
using telemetry::Feature;

/// Spells features and conditions by their definitions, as the JSON does, without weights and thresholds.
class GistWriter {
 public:
  explicit GistWriter(const telemetry::Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  /// Whole seconds, so that a slightly different tick changes nothing.
  long seconds(int ticks) const { return ticks == 1 ? 0 : std::lround(ticks * vocabulary_.tick); }

  std::string condition(int index, bool with_threshold) {
    const Condition& test = vocabulary_.conditions[index];
    const std::string text =
        feature(without_power(vocabulary_, test.feature)) + std::string(monitor::fields::name_of(test.test));
    if (const std::string* mode = mode_tested(vocabulary_, test)) return text + *mode;
    return with_threshold ? text + telemetry::number_text(test.threshold) : text;
  }

  std::vector<std::string> predictors;

 private:
  std::string feature(int index) {
    const Feature& own = vocabulary_.features[index];
    std::string text = fmt::format("{}:{}(", monitor::fields::name_of(own.kind), seconds(own.span));
    if (own.signal >= 0) text += vocabulary_.signals[own.signal].name;
    if (!own.inputs.empty()) text += feature(own.inputs.front());
    const int subject = subject_of(vocabulary_, index);
    for (const int input : own.inputs) {
      const int signal = subject_of(vocabulary_, input);
      if (signal >= 0 && signal != subject) predictors.push_back(vocabulary_.signals[signal].name);
    }
    return text + ")";
  }

  const telemetry::Vocabulary& vocabulary_;
};

std::vector<Gist::Axis> centre_of(const monitor::RuleSet& rules, int behaviour) {
  const monitor::Behaviours& behaviours = rules.behaviours;
  std::vector<Gist::Axis> centre;
  for (std::size_t axis = 0; behaviour >= 0 && axis < behaviours.features.size(); ++axis) {
    const int signal = subject_of(rules.vocabulary, behaviours.features[axis]);
    centre.push_back({signal < 0 ? "" : rules.vocabulary.signals[signal].name,
                      behaviours.centroids[behaviour][axis], behaviours.scales[axis]});
  }
  return centre;
}

/// The side of the average on which a behaviour lies, by signal.
std::string corner_of(const monitor::RuleSet& rules, int behaviour) {
  std::set<std::string> sides;
  const std::vector<Gist::Axis> centre = centre_of(rules, behaviour);
  for (std::size_t axis = 0; axis < centre.size(); ++axis) {
    double offset = centre[axis].centre;
    for (std::size_t other = 0; other < rules.behaviours.shares.size(); ++other)
      offset -= rules.behaviours.shares[other] * rules.behaviours.centroids[other][axis];
    if (std::abs(offset) > tuning::kNotableAxis * centre[axis].scale)
      sides.insert(centre[axis].signal + (offset > 0 ? "+" : "-"));
  }
  return behaviour < 0 ? "" : fmt::format("in {}", fmt::join(sides, " "));
}

}  // namespace

Gist gist_of(const monitor::RuleSet& rules, const monitor::Rule& rule) {
  const monitor::RuleFamily& family = family_of(rules, rule);
  Gist gist{.claim = family_name(rules, rule), .behaviour = centre_of(rules, rule.behaviour)};
  if (rule.kind == monitor::Rule::Kind::Ordering) gist.claim += " " + rules.enforced_text(rule);
  if (rule.is_over_phases()) return gist;

  GistWriter writer(rules.vocabulary);
  logic::Alphabet names;
  if (rule.kind == monitor::Rule::Kind::Flight || rule.derivation.window > monitor::kMaxWindow) {
    const logic::Formula shape =
        rule.enforced.renamed([&](int condition) { return names.add(writer.condition(condition, false)); });
    gist.claim += " " + logic::to_string(shape, names);
    for (const int mark : rule.course.scope.once) gist.claim += " with " + writer.condition(mark, false);
    return gist;
  }
  // The learned form, since the enforced one changes shape with how flights end.
  const logic::Formula shape = rule.learned.renamed(
      [&](int condition) { return names.add(writer.condition(condition, family.learns_window)); });
  if (family.learns_window) {
    const bool negated =
        std::ranges::count(rule.enforced.nodes(), logic::Op::Not, &logic::Formula::Node::op) > 0;
    gist.claim += fmt::format(" {} {}", negated ? "on" : "off", fmt::join(names.names(), " "));
  } else if (names.size() == 1) {
    gist.claim += fmt::format(" {} for {}", names.name(0), writer.seconds(rule.derivation.window));
  } else {
    gist.claim +=
        fmt::format(" {} for {}", logic::to_string(shape, names), writer.seconds(rule.derivation.window));
  }
  for (const std::string& predictor : writer.predictors) {
    if (std::ranges::count(gist.predictors, predictor) == 0) gist.predictors.push_back(predictor);
  }
  return gist;
}

void assign_ids(monitor::RuleSet& rules) {
  std::set<std::string> ids;
  for (monitor::Rule& rule : rules.rules) {
    const Gist gist = gist_of(rules, rule);
    std::string key =
        fmt::format("{} {} {}", gist.claim, gist.predictors.empty() ? "" : gist.predictors.front(),
                    corner_of(rules, rule.behaviour));
    while (!ids.insert(rule.id = "r" + monitor::fingerprint(key, 6)).second) key += '+';
  }
}

GistIndex::GistIndex(const monitor::RuleSet& rules) {
  for (const monitor::Rule& rule : rules.rules) {
    gists_.push_back(gist_of(rules, rule));
    behaviours_.push_back(rule.behaviour);
  }
  for (int behaviour = 0; behaviour < std::ssize(rules.behaviours.names); ++behaviour)
    centres_.push_back(centre_of(rules, behaviour));
}

/// The nearest on the axes that both have; -2, which no rule has, if none is near.
int GistIndex::behaviour_like(const std::vector<Gist::Axis>& centre) const {
  if (centre.empty()) return -1;
  int nearest = -2;
  double least = tuning::kSameBehaviour * tuning::kSameBehaviour;
  for (int behaviour = 0; behaviour < std::ssize(centres_); ++behaviour) {
    double squares = 0;
    int shared = 0;
    for (const Gist::Axis& axis : centres_[behaviour]) {
      const auto same = std::ranges::find(centre, axis.signal, &Gist::Axis::signal);
      if (same == centre.end()) continue;
      squares += std::pow((axis.centre - same->centre) / axis.scale, 2);
      ++shared;
    }
    if (shared == 0 || squares / shared >= least) continue;
    least = squares / shared;
    nearest = behaviour;
  }
  return nearest;
}

std::optional<std::size_t> GistIndex::find(const Gist& gist) const {
  const int behaviour = behaviour_like(gist.behaviour);
  std::optional<std::size_t> similar;
  for (std::size_t i = 0; i < gists_.size(); ++i) {
    const Gist& other = gists_[i];
    if (behaviours_[i] != behaviour || other.claim != gist.claim) continue;
    if (std::ranges::is_permutation(other.predictors, gist.predictors)) return i;
    // A fit's weaker terms come and go with the flights.
    if (!other.predictors.empty() && !gist.predictors.empty() && other.predictors[0] == gist.predictors[0])
      similar = i;
  }
  return similar;
}

}  // namespace tacit::mining
