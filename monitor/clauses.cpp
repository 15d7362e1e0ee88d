#include "monitor/clauses.hpp"

#include <optional>

#include <fmt/format.h>

#include "telemetry/symbols/feature_engine.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

using telemetry::Condition;
using telemetry::Feature;
using telemetry::Vocabulary;

std::string ticks_text(const Vocabulary& vocabulary, int ticks) {
  return telemetry::quantity_text(ticks * vocabulary.tick, "s");
}

std::string noun(const Vocabulary& vocabulary, const Feature& feature) {
  const auto input = [&] { return noun(vocabulary, vocabulary.features[feature.inputs.front()]); };
  if (feature.kind == Feature::Kind::Last) return vocabulary.signals[feature.signal].name;
  if (feature.kind == Feature::Kind::Change)
    return fmt::format("the change of {} over {}", input(), ticks_text(vocabulary, feature.span));
  if (feature.kind == Feature::Kind::Mean)
    return fmt::format("{}, averaged over {},", input(), ticks_text(vocabulary, feature.span));
  return feature.name;
}

/// What a sum compares its first input with: another feature, or a prediction from several.
std::string reference(const Vocabulary& vocabulary, const Feature& sum) {
  if (sum.weights == std::vector<double>{1, -1} && sum.offset == 0) {
    const Feature& other = vocabulary.features[sum.inputs[1]];
    if (other.kind == Feature::Kind::Value || other.kind == Feature::Kind::Magnitude) return other.name;
  }
  std::vector<std::string> names;
  for (const int feature : with_inputs(vocabulary, {sum.inputs.begin() + 1, sum.inputs.end()})) {
    const int signal = vocabulary.features[feature].signal;
    if (signal >= 0) names.push_back(vocabulary.signals[signal].name);
  }
  return fmt::format("what {} {}", listed(names, "and"), names.size() == 1 ? "predicts" : "predict");
}

/// The size of a change or of a residual, past a threshold.
std::optional<Clause> size_clause(const Vocabulary& vocabulary, int inner, const std::string& amount,
                                  const std::vector<double>* features) {
  const auto side = [&](const char* unknown, const char* up, const char* down) {
    return features == nullptr ? unknown : (*features)[inner] > 0 ? up : down;
  };
  const Feature* feature = &vocabulary.features[inner];
  if (feature->kind == Feature::Kind::Change) {
    return Clause{noun(vocabulary, vocabulary.features[feature->inputs.front()]),
                  side("change", "rise", "fall"),
                  fmt::format("by more than {} within {}", amount, ticks_text(vocabulary, feature->span))};
  }
  std::string averaged;
  if (feature->kind == Feature::Kind::Mean) {
    averaged = fmt::format(", on average over {}", ticks_text(vocabulary, feature->span));
    feature = &vocabulary.features[feature->inputs.front()];
  }
  if (feature->kind != Feature::Kind::Sum || feature->inputs.size() < 2 || feature->weights.front() != 1)
    return {};
  const Feature* subject = &vocabulary.features[feature->inputs.front()];
  // Residuals compare slightly smoothed signals; a pilot need not hear of it.
  if (subject->kind == Feature::Kind::Mean) subject = &vocabulary.features[subject->inputs.front()];
  return Clause{noun(vocabulary, *subject), "be",
                fmt::format("more than {} {} {}{}", amount, side("away from", "above", "below"),
                            reference(vocabulary, *feature), averaged)};
}

std::optional<Clause> excess_clause(const Vocabulary& vocabulary, const Feature& feature,
                                    const std::string& amount, const std::vector<double>* features) {
  switch (feature.kind) {
    case Feature::Kind::StuckFor:
      return Clause{vocabulary.signals[feature.signal].name, "be",
                    "stuck at one value for more than " + amount};
    case Feature::Kind::MissingFor:
      return Clause{vocabulary.signals[feature.signal].name, "be", "missing for more than " + amount};
    case Feature::Kind::SilentFor:
      return Clause{"the vehicle", "be", "silent for more than " + amount};
    case Feature::Kind::Roughness:
      return Clause{noun(vocabulary, vocabulary.features[feature.inputs.front()]),
                    feature.span == 1  ? "jump"
                    : feature.lag == 1 ? "jitter"
                                       : "swing",
                    "by more than " + amount};
    case Feature::Kind::Magnitude:
      if (feature.inputs.size() == 1)
        return size_clause(vocabulary, feature.inputs.front(), amount, features);
      return {};
    default:
      return {};
  }
}

std::string equality_text(const Vocabulary& vocabulary, const Feature& feature, const Condition& condition) {
  if (feature.kind != Feature::Kind::Value || vocabulary.signals[feature.signal].modes.empty()) {
    return telemetry::quantity_text(condition.threshold, feature.unit);
  }
  const std::vector<std::string>& modes = vocabulary.signals[feature.signal].modes;
  const bool known = condition.threshold >= 0 && condition.threshold < static_cast<double>(modes.size());
  return known ? modes[static_cast<std::size_t>(condition.threshold)] : "anything but " + listed(modes, "or");
}

}  // namespace

std::string Clause::present() const {
  return fmt::format("{} {} {}", subject, verb == "be" ? "is" : verb + "s", rest);
}

std::string Clause::negated() const {
  return fmt::format("{} {} {}", subject, verb == "be" ? "is not" : "does not " + verb, rest);
}

std::string Clause::never() const {
  return fmt::format("{} {} {}", subject, verb == "be" ? "is never" : "never " + verb + "s", rest);
}

std::string Clause::past(bool lasting) const {
  const std::string form = verb == "be"      ? (lasting ? "stayed" : "was")
                           : verb == "rise"  ? "rose"
                           : verb == "fall"  ? "fell"
                           : verb == "swing" ? "swung"
                                             : verb + (verb.ends_with('e') ? "d" : "ed");
  return fmt::format("{} {} {}", subject, form, rest);
}

Clause clause_of(const Vocabulary& vocabulary, const Condition& condition,
                 const std::vector<double>* features) {
  const Feature& feature = vocabulary.features[condition.feature];
  const std::string amount = telemetry::quantity_text(condition.threshold, feature.unit, 9);
  const std::string subject = noun(vocabulary, feature);
  switch (condition.test) {
    case Condition::Test::Above:
      return excess_clause(vocabulary, feature, amount, features)
          .value_or(Clause{subject, "be", "above " + amount});
    case Condition::Test::AtLeast:
      return {subject, "be", "at least " + amount};
    case Condition::Test::Below:
      return {subject, "be", "below " + amount};
    case Condition::Test::AtMost:
      return {subject, "be", "at most " + amount};
    case Condition::Test::Within:
      return {subject, "be",
              fmt::format("between {} and {}", telemetry::number_text(condition.threshold, 9),
                          telemetry::quantity_text(condition.upper, feature.unit, 9))};
    case Condition::Test::Equals:
      break;
  }
  return {subject, "be", equality_text(vocabulary, feature, condition)};
}

std::string listed(const std::vector<std::string>& items, const std::string& conjunction) {
  if (items.size() < 2) return items.empty() ? "" : items.front();
  return fmt::format("{} {} {}", fmt::join(items.begin(), items.end() - 1, ", "), conjunction, items.back());
}

}  // namespace tacit::monitor
