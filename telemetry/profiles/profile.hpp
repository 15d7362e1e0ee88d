// What is known about one autopilot's or app's signals. Profiles are TOML; docs/logs.md has the keys.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "telemetry/formats/time_text.hpp"
#include "telemetry/sample.hpp"

namespace tacit::telemetry {

/// A test of one signal's value.
struct ValueTest {
  std::string signal;
  std::vector<double> numbers;
  std::vector<std::string> texts;  ///< Lower-case patterns.
  std::uint64_t bits = 0;
  std::optional<double> above;
  bool negated = false;
  std::vector<double> only;  ///< If not empty, other values say nothing.

  /// None if the value says nothing.
  std::optional<bool> apply(const Field& field) const;
};

struct SignalChoice {
  bool keep = true;
  std::string unit;
  std::vector<double> unknown;  ///< Values that stand for "not known".
  bool on_change = false;       ///< Sent only when it changes, so the last value is repeated.
  /// What an output that drives nothing reads. The signal is left out until it has had another value.
  std::optional<double> unused;
};

/// Names for a signal's numbers, in force from the first record that passes all of `when`.
struct ModeNames {
  std::string signal;
  std::vector<ValueTest> when;
  std::map<double, std::string> names;
};

struct AttitudeSource {
  std::vector<std::string> quaternion;  ///< w, x, y, z
  std::vector<std::string> angles;      ///< The names for roll, pitch and yaw.
};

/// A sign of flight, for telemetry that says nothing of arming.
struct MotionSign {
  enum class Kind {
    Power,   ///< Any value but 0 starts a flight.
    Height,  ///< At rest it wanders by at most `tolerance`.
    Speed,   ///< At rest it is within `tolerance` of 0.
    Cue,     ///< If there is one, the others say nothing until it has come.
  };

  std::string signal;
  Kind kind = Kind::Power;
  double tolerance = 0;
};

/// Several instances of a message, of which one counts at a time.
struct PrimaryInstance {
  std::vector<std::string> messages;  ///< The first has all instances, or else each stands for one.
  std::string chosen_by;              ///< The signal that holds the instance's number.
};

/// Names of signals to look for are in lower case, since they match in any case and with or without a unit.
/// A profile with nothing set passes every record on as it is.
struct Profile {
  std::string name;
  /// A table is this profile's if it has all the columns of one of these lists.
  std::vector<std::vector<std::string>> recognise;
  TimeUnit time_unit = TimeUnit::Auto;          ///< Of a time column that states none.
  std::map<std::string, SignalChoice> signals;  ///< By name or pattern.
  bool keep_others = true;
  bool all_on_change = false;
  double every = 0;  ///< At most one record of a kind in each interval of this many seconds.
  /// Signals that hold the milliseconds since the vehicle booted.
  std::vector<std::string> clock;
  std::vector<ValueTest> skip;
  std::vector<ValueTest> flying;  ///< Best first: a test is heeded until a better one has spoken.
  std::vector<ModeNames> modes;
  std::vector<AttitudeSource> attitudes;
  /// Numbers for texts such as `MAV_TYPE_QUADROTOR`; those joined by `|` add up.
  std::map<std::string, double, std::less<>> constants;
  std::vector<MotionSign> motion;  ///< Heeded until one of `flying` has spoken.
  std::vector<PrimaryInstance> primary;
  /// MAVLink that comes as text gets the names that its frames would give.
  bool mavlink_names = false;
  /// What a pilot calls each signal, by name or pattern.
  std::map<std::string, std::string> labels;
};

/// The signal's label; empty if it has none. In a pattern `*` matches a number. In a label `{}` stands for
/// the last such number, and `{+1}` for the one after it.
std::string label_in(const std::map<std::string, std::string>& labels, std::string_view signal);

/// The unit that an autopilot gives a signal of this name, such as `ATTITUDE.roll`; empty if none is known.
/// JSON carries no units, so this is all that a replayed log has.
std::string autopilot_unit(std::string_view signal);

using ProfilePointer = std::shared_ptr<const Profile>;

/// Both throw std::runtime_error with the file, the line and the cause.
Profile parse_profile(std::string_view text, const std::string& file);
ProfilePointer load_profile(const std::filesystem::path& path);

/// The TOML text of each built-in profile, by its name.
const std::map<std::string, std::string_view>& built_in_profile_texts();

/// The built-in profiles, and the user's, which replace those of the same name.
class Profiles {
 public:
  void set(const std::string& name, const ProfilePointer& profile);

  /// Throws std::invalid_argument, naming those that there are.
  ProfilePointer named(const std::string& name) const;
  /// The profile that recognises a table with these columns, the user's first, or `plain`.
  ProfilePointer for_columns(const std::vector<std::string>& columns) const;
  /// Those of all the profiles. The user's take the place of built-in ones.
  std::map<std::string, std::string> labels() const;

 private:
  std::map<std::string, ProfilePointer> users_;
};

}  // namespace tacit::telemetry
