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

std::string averaged_text(const Vocabulary& vocabulary, const Feature& mean) {
  return fmt::format(" ({} average)", ticks_text(vocabulary, mean.span));
}

std::string noun(const Vocabulary& vocabulary, const Feature& feature) {
  const auto input = [&] { return noun(vocabulary, vocabulary.features[feature.inputs.front()]); };
  if (feature.kind == Feature::Kind::Last) return vocabulary.signals[feature.signal].name;
  if (feature.kind == Feature::Kind::Change)
    return fmt::format("the change of {} over {}", input(), ticks_text(vocabulary, feature.span));
  if (feature.kind == Feature::Kind::Mean) return input() + averaged_text(vocabulary, feature);
  return feature.name;
}

std::vector<std::string> signals_behind(const Vocabulary& vocabulary, const std::vector<int>& features) {
  std::vector<std::string> names;
  for (const int feature : with_inputs(vocabulary, features)) {
    const int signal = vocabulary.features[feature].signal;
    if (signal >= 0) names.push_back(vocabulary.signals[signal].name);
  }
  return names;
}

/// The feature inside `abs`, or null.
const Feature* inside_size(const Vocabulary& vocabulary, const Feature& feature) {
  const bool is_size = feature.kind == Feature::Kind::Magnitude && feature.inputs.size() == 1;
  return is_size ? &vocabulary.features[feature.inputs.front()] : nullptr;
}

bool is_comparison(const Feature* feature) {
  return feature != nullptr && feature->kind == Feature::Kind::Sum && feature->inputs.size() > 1 &&
         feature->weights.front() == 1 && (feature->inputs.size() > 2 || feature->weights[1] != 1);
}

/// What a sum compares its first input with: another feature, or a prediction from several.
std::string reference(const Vocabulary& vocabulary, const Feature& sum) {
  if (sum.weights == std::vector<double>{1, -1} && sum.offset == 0) {
    const Feature& other = vocabulary.features[sum.inputs[1]];
    if (other.kind == Feature::Kind::Value) return other.name;
    if (other.kind == Feature::Kind::Magnitude && other.inputs.size() > 1)
      return "the magnitude of " + listed(signals_behind(vocabulary, other.inputs), "and");
  }
  const std::vector<std::string> names =
      signals_behind(vocabulary, {sum.inputs.begin() + 1, sum.inputs.end()});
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
    averaged = averaged_text(vocabulary, *feature);
    feature = &vocabulary.features[feature->inputs.front()];
  }
  if (!is_comparison(feature)) return {};
  const Feature* subject = &vocabulary.features[feature->inputs.front()];
  // Residuals compare slightly smoothed signals; a pilot need not hear of it.
  if (subject->kind == Feature::Kind::Mean) subject = &vocabulary.features[subject->inputs.front()];
  return Clause{noun(vocabulary, *subject), "be",
                fmt::format("more than {} {} {}{}", amount, side("away from", "above", "below"),
                            reference(vocabulary, *feature), averaged)};
}

/// The mean size of a residual, or the mean of a reversal, past a threshold.
std::optional<Clause> mean_clause(const Vocabulary& vocabulary, const Feature& mean,
                                  const std::string& amount) {
  const Feature& inner = vocabulary.features[mean.inputs.front()];
  if (is_comparison(inside_size(vocabulary, inner))) {
    std::optional<Clause> clause = size_clause(vocabulary, inner.inputs.front(), amount, nullptr);
    clause->rest += averaged_text(vocabulary, mean);
    return clause;
  }
  if (inner.kind != Feature::Kind::Sum || inner.weights != std::vector{0.5, -0.5}) return {};
  const Feature* residual = inside_size(vocabulary, vocabulary.features[inner.inputs.front()]);
  if (!is_comparison(residual)) return {};
  const Feature& change = vocabulary.features[residual->inputs.front()];
  if (change.kind != Feature::Kind::Change) return {};
  return Clause{noun(vocabulary, vocabulary.features[change.inputs.front()]), "move",
                fmt::format("opposite to {} (by over {} in {})", reference(vocabulary, *residual), amount,
                            ticks_text(vocabulary, change.span))};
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
    case Feature::Kind::Mean:
      return mean_clause(vocabulary, feature, amount);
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
  if (rest == "on") return subject + " is off";
  return fmt::format("{} {} {}", subject, verb == "be" ? "is not" : "does not " + verb, rest);
}

std::string Clause::never(bool lasting) const {
  const std::string form = verb != "be" ? "never " + verb + "s" : lasting ? "never stays" : "is never";
  return fmt::format("{} {} {}", subject, form, rest);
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
      // A flag's condition goes by the flag's own name.
      if (condition.name == feature.name) return {subject, "be", "on"};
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
