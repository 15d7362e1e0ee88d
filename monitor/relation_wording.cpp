#include "monitor/relation_wording.hpp"

#include <fmt/format.h>

#include "monitor/feature_wording.hpp"

namespace tacit::monitor {
namespace {

using telemetry::Feature;
using telemetry::Vocabulary;

/// A sum, and the sizes and means that are taken of it.
struct Residual {
  const Feature* sum = nullptr;
  const Feature* mean = nullptr;
  int signed_feature = -1;  ///< The last one whose sign is known, if no mean of sizes hides it.
};

Residual unwrap(const Vocabulary& vocabulary, const Feature& outer) {
  Residual residual;
  const Feature* feature = &outer;
  for (; feature->inputs.size() == 1; feature = &vocabulary.features[feature->inputs.front()]) {
    if (feature->kind == Feature::Kind::Mean) residual.mean = feature;
  }
  if (outer.kind == Feature::Kind::Magnitude && !outer.inputs.empty())
    residual.signed_feature = outer.inputs.front();
  if (feature->kind == Feature::Kind::Sum && feature->inputs.size() > 1) residual.sum = feature;
  return residual;
}

std::string prediction_text(const Vocabulary& vocabulary, const Feature& sum) {
  const std::vector<std::string> names =
      signals_behind(vocabulary, {sum.inputs.begin() + 1, sum.inputs.end()});
  if (vocabulary.features[sum.inputs[1]].kind == Feature::Kind::Magnitude)
    return "the magnitude of " + listed(names, "and");
  return fmt::format("what {} {}", listed(names, "and"), names.size() == 1 ? "predicts" : "predict");
}

Clause distance_clause(const Excess& excess, const Residual& residual, const std::string& reference) {
  const Vocabulary& vocabulary = excess.vocabulary;
  const Feature* subject = &vocabulary.features[residual.sum->inputs.front()];
  // Residuals compare slightly smoothed signals; a pilot need not hear of it.
  if (subject->kind == Feature::Kind::Mean) subject = &vocabulary.features[subject->inputs.front()];
  return {
      noun_of(vocabulary, *subject), "be",
      fmt::format("more than {} {} {}{}", excess.amount,
                  side_text(residual.signed_feature, residual.signed_feature < 0 ? nullptr : excess.features),
                  reference, residual.mean == nullptr ? "" : averaged_text(vocabulary, *residual.mean))};
}

}  // namespace

std::optional<Clause> word_command(const Excess& excess) {
  const Residual residual = unwrap(excess.vocabulary, excess.feature);
  if (residual.sum == nullptr) return {};
  const Feature& command = excess.vocabulary.features[residual.sum->inputs[1]];
  return distance_clause(excess, residual, noun_of(excess.vocabulary, command));
}

std::optional<Clause> word_relation(const Excess& excess) {
  const Residual residual = unwrap(excess.vocabulary, excess.feature);
  if (residual.sum == nullptr) return {};
  return distance_clause(excess, residual, prediction_text(excess.vocabulary, *residual.sum));
}

std::optional<Clause> word_response(const Excess& excess) {
  const Vocabulary& vocabulary = excess.vocabulary;
  const Residual departure = unwrap(vocabulary, excess.feature);
  if (departure.sum == nullptr) return {};
  Residual recent = unwrap(vocabulary, vocabulary.features[departure.sum->inputs.front()]);
  if (recent.sum == nullptr) return {};
  recent.signed_feature = departure.signed_feature;
  return distance_clause(excess, recent,
                         "its usual response to " + Parties(vocabulary, excess.condition.feature).others);
}

std::optional<Clause> word_reversal(const Excess& excess) {
  const Vocabulary& vocabulary = excess.vocabulary;
  const Feature* reversal = unwrap(vocabulary, excess.feature).sum;
  if (reversal == nullptr) return {};
  const Feature* sum = unwrap(vocabulary, vocabulary.features[reversal->inputs.front()]).sum;
  if (sum == nullptr) return {};
  const Feature& change = vocabulary.features[sum->inputs.front()];
  if (change.kind != Feature::Kind::Change) return {};
  return Clause{noun_of(vocabulary, vocabulary.features[change.inputs.front()]), "move",
                fmt::format("opposite to {} (by over {} in {})", prediction_text(vocabulary, *sum),
                            excess.amount, ticks_text(vocabulary, change.span))};
}

}  // namespace tacit::monitor
