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
  std::vector<std::string> modes;  ///< A text signal's values. Its value is the index, or -1 for another.
  bool operator==(const Signal&) const = default;
};

/// A number at each tick, or NaN where an input is missing.
struct Feature {
  enum class Kind {
    Value,       ///< The signal itself.
    Change,      ///< The input now, less the input `span` ticks ago.
    Mean,        ///< The input's mean over `span` ticks.
    Roughness,   ///< The mean size of the input's second difference over `span` ticks.
    Sum,         ///< `offset` plus the weighted inputs: differences and residuals.
    Magnitude,   ///< The Euclidean norm of the inputs.
    StuckFor,    ///< Seconds for which the signal has kept exactly one value.
    MissingFor,  ///< Seconds for which the signal has had no value while others had.
    SilentFor,   ///< Seconds since any sample.
  };

  Kind kind = Kind::Value;
  std::string name;  ///< Unique and readable: `change of roll over 1 s`.
  std::string unit;
  int signal = -1;
  std::vector<int> inputs;  ///< Earlier features.
  std::vector<double> weights;
  double offset = 0;
  int span = 0;
  double wrap = 0;  ///< If not 0, differences are taken the short way round.
  bool operator==(const Feature&) const = default;
};

/// A proposition's meaning. It is unknown, never false, while its feature is NaN.
struct Condition {
  enum class Test { Above, AtLeast, Below, AtMost, Equals };

  std::string name;  ///< Unique and readable: `roll > 25`.
  int feature = 0;
  Test test = Test::Above;
  double threshold = 0;
  double hysteresis = 0;  ///< Once true, it stays true until the feature is this far back.
  bool operator==(const Condition&) const = default;
};

/// Everything needed to turn samples into letters.
struct Vocabulary {
  double tick = 0.1;  ///< Seconds.
  std::vector<Signal> signals;
  std::vector<Feature> features;
  std::vector<Condition> conditions;  ///< Indexed by proposition.
  bool operator==(const Vocabulary&) const = default;
};

}  // namespace tacit::telemetry
