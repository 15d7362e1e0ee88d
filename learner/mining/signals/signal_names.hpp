// What a signal's name hints at, in the words that autopilots and their users commonly choose.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tacit::mining {

class SignalName {
 public:
  explicit SignalName(std::string_view name);

  bool is_clock() const;
  bool is_identifier() const;
  bool is_position() const;
  /// Of the weather, the satellites or the radio link rather than of the vehicle.
  bool is_surroundings() const;
  /// Air pressure, or height above the sea.
  bool is_absolute() const;
  bool is_direction() const;
  /// A component of the magnetic field, which turns with the vehicle.
  bool is_magnetic() const;
  bool is_command() const;
  /// Whether only the path before the last dot makes it a command, as in `nav.rpm`.
  bool is_command_by_path() const;
  /// A throttle, a motor's output or a control surface.
  bool is_actuator() const;
  /// What a heavier vehicle needs more of: an actuator, current, power or revolutions.
  bool is_effort() const;
  bool is_motor() const;
  bool is_throttle() const;
  bool is_current() const;
  bool is_battery_voltage() const;
  bool is_vibration() const;
  /// Roll or pitch.
  bool is_tilt() const;
  /// A tilt, or a speed, an acceleration or a rate of turn.
  bool is_motion() const;
  bool is_height() const;
  /// How high, how far or how fast over the ground: what a mission chooses.
  bool is_of_mission() const;
  bool is_mode() const;
  /// The mode that the pilot chooses, as against a state that the vehicle reports.
  bool is_flight_mode() const;
  bool is_warning() const;

  /// 2 if this is `measurement`'s name with a word such as "setpoint" added, 1 if only their fields match
  /// in that way or both are rates about one axis, otherwise 0.
  int commands(const SignalName& measurement) const;

 private:
  using Words = std::vector<std::string>;

  Words words_;  ///< Lower case, split at punctuation and capitals.
  Words field_;  ///< Those after the last dot.
};

}  // namespace tacit::mining
