// Readable names for features and conditions. Equal definitions get equal names.
#pragma once

#include <string>
#include <string_view>

#include "telemetry/symbols/feature.hpp"

namespace tacit::telemetry {

/// At most `digits` significant digits, and no exponent at everyday sizes.
std::string number_text(double value, int digits = 6);
/// `25 deg`, or `25` if the unit is unknown.
std::string quantity_text(double value, std::string_view unit, int digits = 6);
std::string_view test_text(Condition::Test test);

/// The index of the feature with this definition, which is added, with a name and unit if it has none, if
/// new.
int intern(Vocabulary& vocabulary, Feature feature);
/// The same for a condition.
int intern(Vocabulary& vocabulary, Condition condition);

/// Features by their definition.
int value_of(Vocabulary& vocabulary, int signal, Feature::Kind kind = Feature::Kind::Value);
int change_of(Vocabulary& vocabulary, int feature, int span);
int mean_of(Vocabulary& vocabulary, int feature, int span);
int size_of(Vocabulary& vocabulary, int feature);
/// Over about `seconds`, in at most ten blocks.
int strength_of(Vocabulary& vocabulary, int feature, double seconds);
/// `factor` turns the second's unit into the first's.
int difference_of(Vocabulary& vocabulary, int first, int second, double factor = 1);

/// Whether the feature is one input less another, as they are.
bool is_difference(const Feature& feature);

/// Whether the feature is the value of a mode signal.
bool is_mode(const Vocabulary& vocabulary, const Feature& feature);
/// The value that the condition compares a mode with; null if it does no such thing.
const std::string* mode_tested(const Vocabulary& vocabulary, const Condition& condition);

/// The first signal that the feature reads, or -1.
int subject_of(const Vocabulary& vocabulary, int feature);
/// All the signals that it reads, in the order of its inputs.
std::vector<int> signals_read(const Vocabulary& vocabulary, int feature);
/// What a `Powered` feature passes on; any other feature is itself.
int without_power(const Vocabulary& vocabulary, int feature);
/// The signal's index, or -1.
int find_signal(const Vocabulary& vocabulary, std::string_view name);

}  // namespace tacit::telemetry
