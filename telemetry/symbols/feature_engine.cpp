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

/// Rings of one length are the columns of a table, so that a tick reads a single row. With hundreds of
/// vehicles no ring is in a cache, and each would otherwise cost a miss.
struct Table {
  int length = 0;
  int first = 0;
  int width = 0;
};

struct Ring {
  int table = 0;  ///< Whose cursor it follows.
  int first = 0;
  int stride = 0;

  int at(int cursor) const { return first + cursor * stride; }
};

/// A feature, flattened so that a tick reads little memory.
struct Step {
  int output = 0;
  int input = 0;  ///< A signal, a feature, or the first of `span` terms.
  int span = 0;
  int lag = 0;
  int memory = 0;  ///< Its counts and sums.
  Ring past;       ///< Of `span` ticks.
  Ring lagged;     ///< Of `lag` ticks, and two columns wide.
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
  if (feature.kind == Kind::StuckFor) return 2;
  return feature.kind == Kind::Mean || feature.kind == Kind::Roughness || feature.kind == Kind::Strength ||
                 feature.kind == Kind::MissingFor
             ? 1
             : 0;
}

/// The next `columns` of the table of that length. Its `first` counts from the table's own, for now.
Ring add_ring(std::vector<Table>& tables, int length, int columns) {
  auto table = std::ranges::find(tables, length, &Table::length);
  if (table == tables.end()) table = tables.insert(table, {length});
  return {static_cast<int>(table - tables.begin()), std::exchange(table->width, table->width + columns)};
}

/// Gives the rings their places after the first `size` cells, and returns the size of all.
int lay_out(std::vector<Batch>& batches, std::vector<Table>& tables, int size) {
  std::vector<Ring*> columns;
  for (Batch& batch : batches) {
    for (Step& step : batch.steps) {
      if (batch.kind == Kind::Change || batch.kind == Kind::Mean || batch.kind == Kind::Roughness)
        columns.push_back(&(step.past = add_ring(tables, step.span, 1)));
      if (batch.kind == Kind::Roughness) columns.push_back(&(step.lagged = add_ring(tables, step.lag, 2)));
      if (batch.kind != Kind::Strength) continue;
      // Its blocks are read all at once, and seldom, so it takes only the cursors.
      step.lagged = add_ring(tables, step.lag, 0);
      step.past = {add_ring(tables, step.span, 0).table, std::exchange(size, size + step.span / step.lag)};
    }
  }
  for (Table& table : tables) table.first = std::exchange(size, size + table.length * table.width);
  for (Ring* ring : columns) {
    ring->first += tables[ring->table].first;
    ring->stride = tables[ring->table].width;
  }
  return size;
}

void prefetch(std::span<const double> cells) {
  constexpr std::size_t kCellsInLine = 8;
  for (std::size_t i = 0; i < cells.size(); i += kCellsInLine) __builtin_prefetch(&cells[i], 1);
  if (!cells.empty()) __builtin_prefetch(&cells.back(), 1);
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
    return short_way(now - std::exchange(memory[step.past.at(cursors[step.past.table])], now), step.wrap);
  }

  /// The sum is taken afresh once a lap, so that errors cannot pile up.
  [[gnu::always_inline]] double slide_mean(const Step& step, double value) const {
    const int cursor = cursors[step.past.table];
    double sum = memory[step.memory] + (value - std::exchange(memory[step.past.at(cursor)], value));
    if (cursor == 0 || !std::isfinite(sum)) [[unlikely]] {
      sum = std::isnan(value) ? value : 0;
      for (int i = 0; i < step.span && !std::isnan(sum); ++i) sum += memory[step.past.at(i)];
    }
    memory[step.memory] = sum;
    return sum / step.span;
  }

  double mean(const Step& step) const { return slide_mean(step, values[step.input]); }

  double roughness(const Step& step) const {
    double* earlier = memory + step.lagged.at(cursors[step.lagged.table]);
    const double now = values[step.input];
    const double first = short_way(now - std::exchange(earlier[0], now), step.wrap);
    return slide_mean(step, std::abs(first - std::exchange(earlier[1], first)));
  }

  /// The memory holds the sum of the block under way, and the ring those of the finished ones.
  double strength(const Step& step) const {
    double& sum = memory[step.memory];
    const int cursor = cursors[step.lagged.table];
    sum = (cursor == 0 ? 0 : sum) + std::abs(values[step.input]);
    if (cursor + 1 < step.lag) [[likely]]
      return values[step.output];
    double* blocks = memory + step.past.first;
    blocks[cursors[step.past.table] / step.lag] = sum;
    return std::accumulate(blocks, blocks + step.span / step.lag, 0.0) / step.span;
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
  std::vector<Table> tables;
  int busy_cells = 0;
};

FeatureEngine::FeatureEngine(const Vocabulary& vocabulary, const std::vector<int>& wanted)
    : values_(vocabulary.features.size(), kMissing) {
  auto plan = std::make_shared<Plan>();
  plan->seconds_per_tick = vocabulary.tick;
  for (const int index : batch_order(vocabulary, with_inputs(vocabulary, wanted))) {
    const Feature& feature = vocabulary.features[index];
    Step step{.output = index,
              .input = feature.inputs.empty() ? feature.signal : feature.inputs.front(),
              .span = feature.span,
              .lag = feature.lag,
              .memory = plan->busy_cells,
              .offset = feature.offset,
              .wrap = feature.wrap};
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
    plan->busy_cells += memory_needed(feature);
    if (plan->batches.empty() || plan->batches.back().kind != feature.kind)
      plan->batches.push_back({feature.kind, {}});
    plan->batches.back().steps.push_back(step);
  }
  memory_.resize(lay_out(plan->batches, plan->tables, plan->busy_cells), kMissing);
  cursors_.resize(plan->tables.size());
  plan_ = std::move(plan);
}

void FeatureEngine::step(const Tick& tick) {
  silent_ticks_ = tick.link == Tick::Link::Heard ? 0 : silent_ticks_ + 1;
  const std::vector<Table>& tables = plan_->tables;
  prefetch(values_);
  prefetch(std::span(memory_).first(plan_->busy_cells));
  for (std::size_t i = 0; i < tables.size(); ++i)
    prefetch(std::span(memory_).subspan(tables[i].first + cursors_[i] * tables[i].width, tables[i].width));
  const Frame frame{
      tick,           plan_->seconds_per_tick, silent_ticks_, plan_->terms.data(), cursors_.data(),
      values_.data(), memory_.data()};
  for (const Batch& batch : plan_->batches) frame.run(batch);
  for (std::size_t i = 0; i < tables.size(); ++i) {
    if (++cursors_[i] == tables[i].length) cursors_[i] = 0;
  }
}

}  // namespace tacit::telemetry
