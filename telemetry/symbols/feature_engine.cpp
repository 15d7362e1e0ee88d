#include "telemetry/symbols/feature_engine.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace tacit::telemetry {
namespace {

using Kind = Feature::Kind;

struct Term {
  int input;
  double weight;
};

/// A feature, flattened so that a tick reads little memory.
struct Step {
  int output = 0;
  int input = 0;  ///< A signal, a feature, or the first of `span` terms.
  int span = 0;
  int lag = 0;
  int memory = 0;
  double offset = 0;
  double wrap = 0;
};

/// Consecutive steps of one kind, run without a branch on the kind between them.
struct Batch {
  Kind kind;
  std::vector<Step> steps;
};

double short_way(double difference, double wrap) {
  return wrap == 0 || std::abs(difference) <= wrap / 2 ? difference : std::remainder(difference, wrap);
}

bool reads_terms(Kind kind) {
  return kind == Kind::Sum || kind == Kind::Magnitude || kind == Kind::Ratio || kind == Kind::Product ||
         kind == Kind::Powered;
}

int memory_needed(const Feature& feature) {
  switch (feature.kind) {
    case Kind::Change:
      return feature.span;
    case Kind::Mean:
      return feature.span + 1;
    case Kind::Roughness:
      return feature.span + 1 + 2 * feature.lag;
    case Kind::Strength:
      return feature.span / feature.lag + 1;
    case Kind::StuckFor:
      return 2;
    case Kind::MissingFor:
      return 1;
    default:
      return 0;
  }
}

/// `ring` holds `span` values and then their sum, which is taken afresh once a lap so that errors cannot pile
/// up.
[[gnu::always_inline]] inline double slide_mean(double* ring, int span, int cursor, double value) {
  double& sum = ring[span];
  sum += value - std::exchange(ring[cursor], value);
  if (cursor == 0 || !std::isfinite(sum)) [[unlikely]]
    sum = std::isnan(value) ? value : std::accumulate(ring, ring + span, 0.0);
  return sum / span;
}

/// One tick's view of an engine.
struct Frame {
  const Tick& tick;
  double seconds_per_tick;
  double silent_ticks;
  const Term* terms;
  const int* cursors;
  double* values;
  double* memory;

  double signal(const Step& step) const {
    return tick.link == Tick::Link::Silent ? kMissing : tick.values[step.input];
  }

  double change(const Step& step) const {
    const double now = values[step.input];
    return short_way(now - std::exchange(memory[step.memory + cursors[step.span]], now), step.wrap);
  }

  double mean(const Step& step) const {
    return slide_mean(memory + step.memory, step.span, cursors[step.span], values[step.input]);
  }

  double roughness(const Step& step) const {
    double* earlier = memory + step.memory + step.span + 1 + cursors[step.lag];
    const double now = values[step.input];
    const double first = short_way(now - std::exchange(earlier[0], now), step.wrap);
    const double second = first - std::exchange(earlier[step.lag], first);
    return slide_mean(memory + step.memory, step.span, cursors[step.span], std::abs(second));
  }

  /// The memory holds the sum of the block under way, and then those of the finished ones.
  double strength(const Step& step) const {
    double* sums = memory + step.memory;
    const int cursor = cursors[step.lag];
    sums[0] = (cursor == 0 ? 0 : sums[0]) + std::abs(values[step.input]);
    if (cursor + 1 < step.lag) [[likely]]
      return values[step.output];
    sums[1 + cursors[step.span] / step.lag] = sums[0];
    return std::accumulate(sums + 1, sums + 1 + step.span / step.lag, 0.0) / step.span;
  }

  double ratio(const Step& step) const {
    const Term* parts = terms + step.input;
    const double divisor = values[parts[1].input] + step.offset;
    return divisor > 0 ? parts[0].weight * values[parts[0].input] / divisor : kMissing;
  }

  double product(const Step& step) const {
    return values[terms[step.input].input] * values[terms[step.input + 1].input];
  }

  double powered(const Step& step) const {
    return values[terms[step.input + 1].input] <= step.offset ? kMissing : values[terms[step.input].input];
  }

  double sum(const Step& step) const {
    double total = step.offset;
    for (const Term& term : std::span(terms + step.input, step.span))
      total += term.weight * values[term.input];
    return short_way(total, step.wrap);
  }

  double magnitude(const Step& step) const {
    if (step.span == 1) return std::abs(values[terms[step.input].input]);
    double squares = 0;
    for (const Term& term : std::span(terms + step.input, step.span))
      squares += values[term.input] * values[term.input];
    return std::sqrt(squares);
  }

  /// Ticks without a sample count neither as stuck nor as missing: the link is at fault, not the sensor.
  double stuck_for(const Step& step) const {
    double& held = memory[step.memory];
    double& ticks = memory[step.memory + 1];
    const double now = signal(step);
    if (now != std::exchange(held, now) || now <= step.offset)
      ticks = 0;
    else if (tick.link == Tick::Link::Heard)
      ++ticks;
    return std::isnan(now) ? now : ticks * seconds_per_tick;
  }

  double missing_for(const Step& step) const {
    double& ticks = memory[step.memory];
    if (!std::isnan(tick.values[step.input]))
      ticks = 0;
    else if (tick.link == Tick::Link::Heard)
      ++ticks;
    return ticks * seconds_per_tick;
  }

  double silent_for(const Step& /*step*/) const { return silent_ticks * seconds_per_tick; }

  double last(const Step& step) const {
    return std::isnan(tick.values[step.input]) ? values[step.output] : tick.values[step.input];
  }

  /// The first `span` terms have the scales, and `lag` centroids follow.
  double nearest(const Step& step) const {
    const Term* axes = terms + step.input;
    double found = kMissing;
    double least = std::numeric_limits<double>::infinity();
    for (int centroid = 0; centroid < step.lag; ++centroid) {
      double distance = 0;
      for (int i = 0; i < step.span; ++i) {
        const double gap =
            (values[axes[i].input] - axes[(centroid + 1) * step.span + i].weight) / axes[i].weight;
        distance += gap * gap;
      }
      if (distance < least) {
        least = distance;
        found = centroid;
      }
    }
    return found;
  }

  template <double (Frame::*Compute)(const Step&) const>
  void run(const Batch& batch) const {
    // A copy stays in registers, where the stores to `values` cannot be taken to change it.
    const Frame frame = *this;
    for (const Step& step : batch.steps) frame.values[step.output] = (frame.*Compute)(step);
  }

  void run(const Batch& batch) const {
    switch (batch.kind) {
      case Kind::Value:
        return run<&Frame::signal>(batch);
      case Kind::Change:
        return run<&Frame::change>(batch);
      case Kind::Mean:
        return run<&Frame::mean>(batch);
      case Kind::Roughness:
        return run<&Frame::roughness>(batch);
      case Kind::Sum:
        return run<&Frame::sum>(batch);
      case Kind::Magnitude:
        return run<&Frame::magnitude>(batch);
      case Kind::StuckFor:
        return run<&Frame::stuck_for>(batch);
      case Kind::MissingFor:
        return run<&Frame::missing_for>(batch);
      case Kind::SilentFor:
        return run<&Frame::silent_for>(batch);
      case Kind::Last:
        return run<&Frame::last>(batch);
      case Kind::Nearest:
        return run<&Frame::nearest>(batch);
      case Kind::Strength:
        return run<&Frame::strength>(batch);
      case Kind::Ratio:
        return run<&Frame::ratio>(batch);
      case Kind::Product:
        return run<&Frame::product>(batch);
      case Kind::Powered:
        return run<&Frame::powered>(batch);
    }
  }
};

/// Inputs before their readers, and features of one kind together.
std::vector<int> batch_order(const Vocabulary& vocabulary, std::vector<int> needed) {
  std::vector<int> depths(vocabulary.features.size());
  for (const int feature : needed) {
    for (const int input : vocabulary.features[feature].inputs)
      depths[feature] = std::max(depths[feature], depths[input] + 1);
  }
  std::ranges::sort(needed, {}, [&](int feature) {
    return std::tuple(depths[feature], vocabulary.features[feature].kind,
                      vocabulary.features[feature].inputs.size(), feature);
  });
  return needed;
}

}  // namespace

std::vector<int> with_inputs(const Vocabulary& vocabulary, const std::vector<int>& wanted) {
  std::vector<char> needed(vocabulary.features.size());
  for (const int feature : wanted) needed[feature] = 1;
  std::vector<int> features;
  for (int feature = static_cast<int>(needed.size()) - 1; feature >= 0; --feature) {
    if (needed[feature] == 0) continue;
    features.push_back(feature);
    for (const int input : vocabulary.features[feature].inputs) needed[input] = 1;
  }
  std::ranges::reverse(features);
  return features;
}

struct FeatureEngine::Plan {
  double seconds_per_tick = 0;
  std::vector<Batch> batches;
  std::vector<Term> terms;
  std::vector<int> ring_lengths;
};

FeatureEngine::FeatureEngine(const Vocabulary& vocabulary, const std::vector<int>& wanted)
    : values_(vocabulary.features.size(), kMissing) {
  auto plan = std::make_shared<Plan>();
  plan->seconds_per_tick = vocabulary.tick;
  for (const int index : batch_order(vocabulary, with_inputs(vocabulary, wanted))) {
    const Feature& feature = vocabulary.features[index];
    Step step{index,
              feature.inputs.empty() ? feature.signal : feature.inputs.front(),
              feature.span,
              feature.lag,
              static_cast<int>(memory_.size()),
              feature.offset,
              feature.wrap};
    if (reads_terms(feature.kind)) {
      step.input = static_cast<int>(plan->terms.size());
      step.span = static_cast<int>(feature.inputs.size());
      for (int i = 0; i < step.span; ++i)
        plan->terms.push_back({feature.inputs[i], i < std::ssize(feature.weights) ? feature.weights[i] : 1});
    }
    if (feature.kind == Kind::StuckFor)
      step.offset = feature.weights.empty() ? kMissing : feature.weights.front();
    if (feature.kind == Kind::Nearest) {
      step.input = static_cast<int>(plan->terms.size());
      step.span = static_cast<int>(feature.inputs.size());
      step.lag = static_cast<int>(feature.weights.size()) / step.span - 1;
      for (std::size_t i = 0; i < feature.weights.size(); ++i)
        plan->terms.push_back({feature.inputs[i % step.span], feature.weights[i]});
    }
    memory_.resize(memory_.size() + memory_needed(feature), kMissing);
    for (const int length : {feature.span, feature.lag}) {
      if (length > 0 && std::ranges::count(plan->ring_lengths, length) == 0)
        plan->ring_lengths.push_back(length);
      cursors_.resize(std::max<std::size_t>(cursors_.size(), length + 1));
    }
    if (plan->batches.empty() || plan->batches.back().kind != feature.kind)
      plan->batches.push_back({feature.kind, {}});
    plan->batches.back().steps.push_back(step);
  }
  plan_ = std::move(plan);
}

void FeatureEngine::step(const Tick& tick) {
  silent_ticks_ = tick.link == Tick::Link::Heard ? 0 : silent_ticks_ + 1;
  const Frame frame{
      tick,           plan_->seconds_per_tick, silent_ticks_, plan_->terms.data(), cursors_.data(),
      values_.data(), memory_.data()};
  for (const Batch& batch : plan_->batches) frame.run(batch);
  for (const int length : plan_->ring_lengths) {
    if (++cursors_[length] == length) cursors_[length] = 0;
  }
}

}  // namespace tacit::telemetry
