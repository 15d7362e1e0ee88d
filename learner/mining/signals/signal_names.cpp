#include "learner/mining/signals/signal_names.hpp"

#include <algorithm>
#include <cctype>
#include <initializer_list>

namespace tacit::mining {
namespace {

using WordList = std::initializer_list<std::string_view>;

const WordList kCommandWords{"cmd", "command",   "commanded", "sp",       "setpoint", "target",
                             "tar", "des",       "desired",   "demand",   "demanded", "dem",
                             "ref", "reference", "nav",       "requested"};
const WordList kStickWords{"rc", "rcin", "stick", "joystick"};

std::vector<std::string> split_words(std::string_view name) {
  std::vector<std::string> words;
  unsigned char before = ' ';
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto letter = static_cast<unsigned char>(name[i]);
    // The second capital of `RDes` or `GPSFix` starts a word.
    const bool ends_capitals =
        i + 1 < name.size() && std::islower(static_cast<unsigned char>(name[i + 1])) != 0;
    const bool wordy = std::isalnum(letter) != 0 || letter >= 0x80;
    const bool starts = (std::isalnum(before) == 0 && before < 0x80) ||
                        (std::isupper(letter) != 0 && (std::islower(before) != 0 || ends_capitals));
    if (wordy && starts) words.emplace_back();
    if (wordy) words.back() += static_cast<char>(std::tolower(letter));
    before = letter;
  }
  return words;
}

bool is_listed(std::string_view word, WordList list) { return std::ranges::find(list, word) != list.end(); }

bool mentions(const std::vector<std::string>& words, WordList list) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_listed(word, list); });
}

std::vector<std::string> without_command_words(std::vector<std::string> words) {
  std::erase_if(words,
                [](const std::string& word) { return is_listed(word, kCommandWords) || word == "body"; });
  return words;
}

/// ArduPilot's `CTUN.DAlt` and `CTUN.DCRt` are the desired `Alt` and `CRt`.
bool has_desired_prefix(std::string_view name) {
  const std::size_t dot = name.rfind('.');
  if (dot == std::string_view::npos) return false;
  const auto has_small_letter = [](std::string_view text) {
    return std::ranges::any_of(text, [](unsigned char letter) { return std::islower(letter) != 0; });
  };
  const std::string_view field = name.substr(dot + 1);
  return !has_small_letter(name.substr(0, dot)) && field.starts_with('D') && has_small_letter(field) &&
         std::isupper(static_cast<unsigned char>(field[1])) != 0;
}

/// 0, 1 or 2 for a rate of turn about the body's roll, pitch or yaw axis, however it is spelt; otherwise -1.
int turning_axis(const std::vector<std::string>& words) {
  const bool gyroscopic = mentions(words, {"gyro", "gyr", "angular"});
  const bool rate = gyroscopic || mentions(words, {"rate", "rates", "speed"});
  const auto about = [&](std::string_view angle, std::string_view joined, WordList components) {
    return mentions(words, {joined}) || (rate && mentions(words, {angle})) ||
           (gyroscopic && is_listed(words.back(), components));
  };
  if (about("roll", "rollspeed", {"x", "0"})) return 0;
  if (about("pitch", "pitchspeed", {"y", "1"})) return 1;
  return about("yaw", "yawspeed", {"z", "2"}) ? 2 : -1;
}

}  // namespace

SignalName::SignalName(std::string_view name)
    : words_(split_words(name)), field_(split_words(name.substr(name.rfind('.') + 1))) {
  if (!has_desired_prefix(name)) return;
  words_.resize(words_.size() - field_.size());
  field_ = split_words(name.substr(name.rfind('.') + 2));
  field_.insert(field_.begin(), "desired");
  words_.insert(words_.end(), field_.begin(), field_.end());
}

bool SignalName::is_clock() const {
  return mentions(field_, {"time", "timestamp", "stamp", "uptime", "date", "datetime", "epoch", "usec",
                           "nsec", "nanosec"});
}

bool SignalName::is_identifier() const {
  return mentions(field_, {"id", "uuid", "serial", "sn", "seq", "sequence", "index", "sysid", "compid",
                           "version", "name", "callsign", "waypoint", "checksum", "crc"});
}

bool SignalName::is_position() const {
  if (mentions(field_, {"lat", "lon", "lng", "latitude", "longitude", "easting", "northing", "pn", "pe"}))
    return true;
  const bool planar = mentions(field_, {"x", "y", "north", "east", "n", "e"});
  const bool placed = mentions(words_, {"pos", "position", "location", "pose"}) &&
                      !mentions(words_, {"vel", "velocity", "orientation", "twist", "accel"});
  return (planar && (words_.size() == 1 || placed)) ||
         (mentions(field_, {"home"}) && mentions(field_, {"distance", "dist"}));
}

bool SignalName::is_surroundings() const {
  const bool counts_satellites = mentions(words_, {"gps", "gps2", "gnss", "rtk", "sat", "sv"}) &&
                                 mentions(field_, {"count", "num", "number"});
  return counts_satellites ||
         mentions(words_, {"wind", "gust", "weather", "humidity", "ambient", "rssi", "snr", "satellites",
                           "sats", "nsats", "hdop", "vdop", "pdop", "dop", "eph", "epv"});
}

bool SignalName::is_absolute() const {
  return mentions(field_, {"pressure", "press", "amsl", "msl", "asl", "sea", "sealevel", "ellipsoid"}) &&
         !mentions(words_, {"diff", "differential", "dynamic", "oil", "fuel"});
}

bool SignalName::is_direction() const {
  if (field_ == Words{"attitude", "head"}) return true;  // DJI's Cloud API
  return mentions(field_,
                  {"yaw", "heading", "hdg", "course", "cog", "bearing", "azimuth", "psi", "compass"}) &&
         !mentions(words_,
                   {"rate", "rates", "speed", "error", "err", "gyro", "vel", "velocity", "change", "rc",
                    "rcin", "out", "stick", "variance", "var", "ratio", "innov", "innovation", "accuracy"});
}

bool SignalName::is_magnetic() const {
  return mentions(words_,
                  {"mag", "xmag", "ymag", "zmag", "magx", "magy", "magz", "magnetometer", "magnetic"}) &&
         !mentions(words_, {"variance", "var", "ratio", "innov", "innovation", "error", "norm", "strength"});
}

bool SignalName::is_command_by_path() const {
  return is_command() && !mentions(field_, kCommandWords) && !mentions(field_, kStickWords);
}

bool SignalName::is_command() const {
  if (field_ == Words{"sp"}) return false;
  return (mentions(words_, kCommandWords) || mentions(words_, kStickWords)) &&
         !mentions(field_, {"error", "err", "lost", "failsafe"});
}

bool SignalName::is_actuator() const {
  return mentions(words_, {"throttle", "thrust", "servo", "aileron", "elevator", "rudder", "actuator", "pwm",
                           "rcou", "output", "outputs"});
}

bool SignalName::is_effort() const {
  const auto is_motor = [](const std::string& word) {
    return word.starts_with("motor") || word.starts_with("servo");
  };
  return is_actuator() || std::ranges::any_of(words_, is_motor) ||
         mentions(field_, {"current", "curr", "power", "rpm", "tho", "throut"});
}

bool SignalName::is_motor() const {
  return std::ranges::any_of(
             words_,
             [](const std::string& word) {
               const std::string stem = word.substr(0, word.find_last_not_of("0123456789") + 1);
               return is_listed(stem, {"motor", "motors", "esc", "rotor", "prop", "engine", "rpm"});
             }) &&
         !mentions(field_, {"temp", "temperature", "volt", "voltage", "count", "errorcount"});
}

bool SignalName::is_throttle() const { return mentions(words_, {"throttle", "thrust", "tho", "throut"}); }

bool SignalName::is_current() const { return mentions(field_, {"current", "curr", "amperage", "amps"}); }

bool SignalName::is_battery_voltage() const {
  return mentions(field_, {"volt", "volts", "voltage", "voltages", "vbat", "vbatt"}) &&
         !mentions(words_, {"deviation", "vcc", "servo", "board", "rail"});
}

bool SignalName::is_vibration() const { return mentions(words_, {"vibe", "vibration", "vibrations"}); }

bool SignalName::is_tilt() const { return mentions(field_, {"roll", "pitch"}) && turning_axis(words_) < 0; }

bool SignalName::is_motion() const {
  const WordList speeds{"vel", "velocity", "speed", "spd", "groundspeed", "airspeed", "vx",
                        "vy",  "vz",       "vn",    "ve",  "vd",          "climb",    "crt"};
  const WordList accelerations{"acc", "accel", "acceleration", "accelerometer", "ax",
                               "ay",  "az",    "xacc",         "yacc",          "zacc"};
  const bool turns = turning_axis(words_) >= 0 || mentions(field_, {"xgyro", "ygyro", "zgyro"});
  return (is_tilt() || turns || mentions(words_, speeds) || mentions(words_, accelerations)) &&
         !is_effort() &&
         !mentions(words_,
                   {"error", "err", "variance", "var", "ratio", "innov", "accuracy", "bias", "gimbal"});
}

bool SignalName::is_height() const {
  return mentions(field_, {"alt", "altitude", "height", "z"}) && !is_motion() && !is_magnetic() &&
         !is_vibration() && !mentions(words_, {"error", "err", "variance", "var", "accuracy"});
}

bool SignalName::is_of_mission() const {
  // It leaps by the length of a leg whenever the mission turns to the next.
  if (mentions(field_, {"xtrack"})) return true;
  return mentions(field_, {"alt", "altitude", "height", "agl", "groundspeed", "speed", "spd", "airspeed",
                           "distance", "dist"}) &&
         !is_effort() && turning_axis(words_) < 0 &&
         !mentions(field_, {"error", "err", "variance", "vertical"});
}

bool SignalName::is_mode() const {
  return mentions(field_, {"mode", "state", "status", "phase", "fix", "lock", "stage"});
}

bool SignalName::is_flight_mode() const { return mentions(field_, {"mode", "nav", "flyc"}); }

bool SignalName::is_warning() const {
  // `alt_error` is a distance, and `error` by itself a flag.
  const bool erring = mentions(field_, {"error", "err"}) &&
                      (field_.size() == 1 || mentions(field_, {"flag", "flags", "code", "count"}));
  return erring || mentions(words_, {"errors", "fail", "failsafe", "failure", "fault", "warning", "alarm",
                                     "lost", "glitch", "healthy"});
}

int SignalName::commands(const SignalName& measurement) const {
  if (!is_command() || measurement.words_.empty()) return 0;
  // Under a common path, such as `nav.`, the fields alone tell.
  if (measurement.is_command_by_path() && !is_command_by_path())
    return without_command_words(words_) == without_command_words(measurement.words_) ? 2 : 0;
  if (measurement.is_command()) return 0;
  if (without_command_words(words_) == measurement.words_) return 2;
  if (const int axis = turning_axis(words_); axis >= 0 || turning_axis(measurement.words_) >= 0)
    return axis == turning_axis(measurement.words_) ? 1 : 0;
  return without_command_words(field_) == measurement.field_ ? 1 : 0;
}

}  // namespace tacit::mining
