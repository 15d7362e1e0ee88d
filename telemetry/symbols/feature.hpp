// Signals, the features computed from them at each tick, and the conditions that make them propositions.
#pragma once

#include <string>
#include <vector>

namespace tacit::telemetry {

struct Signal {
  std::string name;
  std::string unit;
  double wrap = 0;                 ///< A full turn, if the signal is an angle that wraps.
  double stale_after = 2;          ///< Seconds without an update, after which the value is missing.
  std::vector<std::string> modes;  ///< A mode's values, as text. Its value is the index, or -1 for another.
  std::string label;               ///< What a pilot calls it; empty if `name` will do.
  bool operator==(const Signal&) const = default;
};

/// A number at each tick, or NaN where an input is missing.
struct Feature {
  enum class Kind {
    Value,       ///< The signal itself.
    Change,      ///< The input now, less the input `span` ticks ago.
    Mean,        ///< The input's mean over `span` ticks.
    Roughness,   ///< The mean size, over `span` ticks, of the input's second difference at `lag` ticks.
    Sum,         ///< `offset` plus the weighted inputs: differences and residuals.
    Magnitude,   ///< The Euclidean norm of the inputs.
    StuckFor,    ///< Seconds for which the signal has kept exactly one value, above `weights[0]` if there
                 ///< is one.
    MissingFor,  ///< Seconds without a value while others had one; unknown until it has had one.
    SilentFor,   ///< Seconds since any sample.
    Last,        ///< The signal's last value, however old.
    Nearest,     ///< The number of the centroid nearest to the inputs. `weights` has their scales, then each
                 ///< centroid.
    Strength,    ///< The input's mean size over `span` ticks, renewed every `lag`, so that it takes little
                 ///< memory.
    Ratio,       ///< `weights[0]` times the first input, over the second plus `offset` if that is positive.
    Product,     ///< The first input times the second.
    Powered,     ///< The first input; missing while the second, an effort, is at most `offset`.
  };

  Kind kind = Kind::Value;
  std::string name;  ///< Unique and readable: `change of roll over 1 s`.
  std::string unit;
  int signal = -1;
  std::vector<int> inputs;  ///< Earlier features.
  std::vector<double> weights;
  double offset = 0;
  int span = 0;
  int lag = 0;
  double wrap = 0;  ///< If not 0, differences are taken the short way round.
  bool operator==(const Feature&) const = default;
};

/// A proposition's meaning. It is unknown, never false, while its feature is NaN.
struct Condition {
  enum class Test { Above, AtLeast, Below, AtMost, Equals, Within };

  std::string name;  ///< Unique and readable: `roll > 25`.
  int feature = 0;
  Test test = Test::Above;
  double threshold = 0;
  double hysteresis = 0;  ///< Once true, it stays true until the feature is this far back.

  double upper = 0;  ///< `Within` holds from `threshold` up to, but not including, this.

  /// `before` is the condition's truth a tick earlier.
  bool holds(double value, bool before) const {
    const double slack = before ? hysteresis : 0;
    switch (test) {
      case Test::Above:
        return value > threshold - slack;
      case Test::AtLeast:
        return value >= threshold - slack;
      case Test::Below:
        return value < threshold + slack;
      case Test::AtMost:
        return value <= threshold + slack;
      case Test::Within:
        return value >= threshold - slack && value < upper + slack;
      case Test::Equals:
        break;
    }
    return value == threshold;
  }
  bool operator==(const Condition&) const = default;
};

/// Everything needed to turn samples into letters.
struct Vocabulary {
  double tick = 0.1;  ///< Seconds.
  /// Some bridges repeat their last record while the link is down. Set if live records never repeat.
  bool repeats_are_silence = false;
  std::vector<Signal> signals;
  std::vector<Feature> features;
  std::vector<Condition> conditions;  ///< Indexed by proposition.
  bool operator==(const Vocabulary&) const = default;
};

}  // namespace tacit::telemetry
