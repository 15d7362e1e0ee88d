#include "telemetry/symbols/naming.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <tuple>

#include <fmt/format.h>

namespace tacit::telemetry {
namespace {

/// In brackets if it is itself a sum.
std::string operand_name(const Vocabulary& vocabulary, int feature) {
  const Feature& operand = vocabulary.features[feature];
  return operand.kind == Feature::Kind::Sum ? "(" + operand.name + ")" : operand.name;
}

std::string sum_name(const Vocabulary& vocabulary, const Feature& sum) {
  std::string name;
  const auto append = [&](double weight, const std::string& operand) {
    name += name.empty() ? (weight < 0 ? "-" : "") : (weight < 0 ? " - " : " + ");
    if (operand.empty() || std::abs(weight) != 1)
      name += number_text(std::abs(weight)) + (operand.empty() ? "" : " * ");
    name += operand;
  };
  for (std::size_t i = 0; i < sum.inputs.size(); ++i)
    append(sum.weights[i], operand_name(vocabulary, sum.inputs[i]));
  if (sum.offset != 0 || name.empty()) append(sum.offset, "");
  return name;
}

std::string feature_name(const Vocabulary& vocabulary, const Feature& feature) {
  const auto seconds = [&](int ticks) { return number_text(ticks * vocabulary.tick) + "s"; };
  std::vector<std::string> inputs;
  if (feature.signal >= 0) inputs.push_back(vocabulary.signals[feature.signal].name);
  for (const int input : feature.inputs) inputs.push_back(vocabulary.features[input].name);
  const std::string operand = fmt::format("{}", fmt::join(inputs, ", "));
  switch (feature.kind) {
    case Feature::Kind::Value:
      return inputs.front();
    case Feature::Kind::Change:
      return fmt::format("change({}, {})", operand, seconds(feature.span));
    case Feature::Kind::Mean:
      return fmt::format("mean({}, {})", operand, seconds(feature.span));
    case Feature::Kind::Roughness:
      return fmt::format("roughness({}, {}, {})", operand, seconds(feature.lag), seconds(feature.span));
    case Feature::Kind::Sum:
      return sum_name(vocabulary, feature);
    case Feature::Kind::Magnitude:
      return fmt::format("{}({})", inputs.size() == 1 ? "abs" : "norm", operand);
    case Feature::Kind::StuckFor:
      return fmt::format("stuck({}{})", operand,
                         feature.weights.empty() ? "" : ", above " + number_text(feature.weights.front()));
    case Feature::Kind::MissingFor:
      return fmt::format("missing({})", operand);
    case Feature::Kind::Last:
      return fmt::format("last({})", operand);
    case Feature::Kind::Nearest:
      return fmt::format("nearest({})", operand);
    case Feature::Kind::Strength:
      return fmt::format("strength({}, {})", operand, seconds(feature.span));
    case Feature::Kind::Ratio:
      return fmt::format("ratio({})", operand);
    case Feature::Kind::Product:
      return fmt::format("product({})", operand);
    case Feature::Kind::Powered:
      return fmt::format("powered({})", inputs.front());
    case Feature::Kind::SilentFor:
      break;
  }
  return "silence()";
}

std::string feature_unit(const Vocabulary& vocabulary, const Feature& feature) {
  if (feature.kind == Feature::Kind::Value || feature.kind == Feature::Kind::Last)
    return vocabulary.signals[feature.signal].unit;
  if (feature.kind == Feature::Kind::Ratio || feature.kind == Feature::Kind::Product) return "";
  return feature.inputs.empty() ? "s" : vocabulary.features[feature.inputs.front()].unit;
}

std::string condition_name(const Vocabulary& vocabulary, const Condition& condition) {
  const Feature& feature = vocabulary.features[condition.feature];
  std::string threshold = number_text(condition.threshold, 12);
  if (is_mode(vocabulary, feature) && condition.test == Condition::Test::Equals) {
    const std::string* mode = mode_tested(vocabulary, condition);
    threshold = mode != nullptr ? *mode : "(a new value)";
  }
  if (condition.test == Condition::Test::Within) threshold += ".." + number_text(condition.upper, 12);
  return fmt::format("{} {} {}", feature.name, test_text(condition.test), threshold);
}

/// Users' names can collide with derived ones, and names must differ.
template <typename Item>
int add_named(std::vector<Item>& items, Item item) {
  while (std::ranges::find(items, item.name, &Item::name) != items.end()) item.name += '\'';
  items.push_back(std::move(item));
  return static_cast<int>(items.size()) - 1;
}

}  // namespace

std::string number_text(double value, int digits) {
  const double size = std::abs(value);
  const int whole_digits = size >= 1 && size < 1e15 ? static_cast<int>(std::log10(size)) + 1 : 0;
  return fmt::format("{:.{}g}", value == 0 ? 0 : value, std::max(digits, whole_digits));
}

std::string quantity_text(double value, std::string_view unit, int digits) {
  return unit.empty() ? number_text(value, digits) : fmt::format("{} {}", number_text(value, digits), unit);
}

std::string_view test_text(Condition::Test test) {
  constexpr std::array<std::string_view, 6> kTexts{">", ">=", "<", "<=", "==", "in"};
  return kTexts[static_cast<std::size_t>(test)];
}

int intern(Vocabulary& vocabulary, Feature feature) {
  const auto definition = [](const Feature& f) {
    return std::tie(f.kind, f.signal, f.span, f.lag, f.inputs, f.weights, f.offset, f.wrap);
  };
  const auto found = std::ranges::find_if(vocabulary.features, [&](const Feature& other) {
    return definition(other) == definition(feature) && (feature.name.empty() || feature.name == other.name);
  });
  if (found != vocabulary.features.end()) return static_cast<int>(found - vocabulary.features.begin());
  if (feature.name.empty()) feature.name = feature_name(vocabulary, feature);
  if (feature.unit.empty()) feature.unit = feature_unit(vocabulary, feature);
  return add_named(vocabulary.features, std::move(feature));
}

int intern(Vocabulary& vocabulary, Condition condition) {
  const auto definition = [](const Condition& c) {
    return std::tie(c.feature, c.test, c.threshold, c.hysteresis, c.upper);
  };
  const auto found = std::ranges::find_if(vocabulary.conditions, [&](const Condition& other) {
    return definition(other) == definition(condition) &&
           (condition.name.empty() || condition.name == other.name);
  });
  if (found != vocabulary.conditions.end()) return static_cast<int>(found - vocabulary.conditions.begin());
  if (condition.name.empty()) condition.name = condition_name(vocabulary, condition);
  return add_named(vocabulary.conditions, std::move(condition));
}

int value_of(Vocabulary& vocabulary, int signal, Feature::Kind kind) {
  const double wrap = kind == Feature::Kind::Value ? vocabulary.signals[signal].wrap : 0;
  return intern(vocabulary, Feature{.kind = kind, .signal = signal, .wrap = wrap});
}

int change_of(Vocabulary& vocabulary, int feature, int span) {
  const double wrap = vocabulary.features[feature].wrap;
  return intern(vocabulary,
                Feature{.kind = Feature::Kind::Change, .inputs = {feature}, .span = span, .wrap = wrap});
}

int mean_of(Vocabulary& vocabulary, int feature, int span) {
  return span == 1
             ? feature
             : intern(vocabulary, Feature{.kind = Feature::Kind::Mean, .inputs = {feature}, .span = span});
}

int size_of(Vocabulary& vocabulary, int feature) {
  return intern(vocabulary, Feature{.kind = Feature::Kind::Magnitude, .inputs = {feature}});
}

int strength_of(Vocabulary& vocabulary, int feature, double seconds) {
  constexpr int kBlocks = 10;
  const int ticks = std::max(1, static_cast<int>(std::lround(seconds / vocabulary.tick)));
  const int block = (ticks + kBlocks - 1) / kBlocks;
  return intern(vocabulary, Feature{.kind = Feature::Kind::Strength,
                                    .inputs = {feature},
                                    .span = (ticks + block / 2) / block * block,
                                    .lag = block});
}

int difference_of(Vocabulary& vocabulary, int first, int second, double factor) {
  const double wrap = std::max(vocabulary.features[first].wrap, factor * vocabulary.features[second].wrap);
  return intern(
      vocabulary,
      Feature{.kind = Feature::Kind::Sum, .inputs = {first, second}, .weights = {1, -factor}, .wrap = wrap});
}

bool is_difference(const Feature& feature) {
  return feature.kind == Feature::Kind::Sum && feature.weights == std::vector<double>{1, -1} &&
         feature.offset == 0;
}

bool is_mode(const Vocabulary& vocabulary, const Feature& feature) {
  return feature.kind == Feature::Kind::Value && !vocabulary.signals[feature.signal].modes.empty();
}

const std::string* mode_tested(const Vocabulary& vocabulary, const Condition& condition) {
  const Feature& feature = vocabulary.features[condition.feature];
  if (!is_mode(vocabulary, feature) || condition.test != Condition::Test::Equals) return nullptr;
  const std::vector<std::string>& modes = vocabulary.signals[feature.signal].modes;
  const bool known = condition.threshold >= 0 && condition.threshold < static_cast<double>(modes.size());
  return known ? &modes[static_cast<std::size_t>(condition.threshold)] : nullptr;
}

int subject_of(const Vocabulary& vocabulary, int feature) {
  while (!vocabulary.features[feature].inputs.empty()) feature = vocabulary.features[feature].inputs.front();
  return vocabulary.features[feature].signal;
}

int without_power(const Vocabulary& vocabulary, int feature) {
  const Feature& outer = vocabulary.features[feature];
  return outer.kind == Feature::Kind::Powered ? outer.inputs.front() : feature;
}

std::vector<int> signals_read(const Vocabulary& vocabulary, int feature) {
  std::vector<int> signals;
  std::set<int> seen;
  for (std::vector<int> next{feature}; !next.empty();) {
    const int index = next.back();
    next.pop_back();
    if (!seen.insert(index).second) continue;
    const Feature& own = vocabulary.features[index];
    if (own.signal >= 0 && std::ranges::count(signals, own.signal) == 0) signals.push_back(own.signal);
    next.insert(next.end(), own.inputs.rbegin(), own.inputs.rend());
  }
  return signals;
}

int find_signal(const Vocabulary& vocabulary, std::string_view name) {
  const auto found = std::ranges::find(vocabulary.signals, name, &Signal::name);
  return found == vocabulary.signals.end() ? -1 : static_cast<int>(found - vocabulary.signals.begin());
}

}  // namespace tacit::telemetry
