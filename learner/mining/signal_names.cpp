#include "learner/mining/signal_names.hpp"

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

}  // namespace

SignalName::SignalName(std::string_view name)
    : words_(split_words(name)), field_(split_words(name.substr(name.rfind('.') + 1))) {
  // ArduPilot's `DAlt` is the desired `Alt`.
  const std::string_view field = name.substr(name.rfind('.') + 1);
  if (field.size() < name.size() && field.starts_with('D') && field_.size() > 1 && field_.front() == "d" &&
      std::isupper(static_cast<unsigned char>(field[1])) != 0) {
    words_[words_.size() - field_.size()] = field_.front() = "desired";
  }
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
  return mentions(words_, {"wind", "gust", "weather", "humidity", "ambient", "rssi", "snr", "satellites",
                           "sats", "nsats", "hdop", "vdop", "pdop", "dop", "eph", "epv"});
}

bool SignalName::is_direction() const {
  return mentions(field_,
                  {"yaw", "heading", "hdg", "course", "cog", "bearing", "azimuth", "psi", "compass"}) &&
         !mentions(words_,
                   {"rate", "rates", "speed", "error", "err", "gyro", "vel", "velocity", "change", "rc",
                    "rcin", "out", "stick", "variance", "var", "ratio", "innov", "innovation", "accuracy"});
}

bool SignalName::is_command() const {
  if (field_ == Words{"sp"}) return false;
  return (mentions(words_, kCommandWords) || mentions(words_, kStickWords)) &&
         !mentions(field_, {"error", "err", "lost", "failsafe"});
}

bool SignalName::is_mode() const {
  return mentions(field_, {"mode", "state", "status", "phase", "fix", "stage"});
}

bool SignalName::is_warning() const {
  // `alt_error` is a distance, and `error` by itself a flag.
  const bool erring = mentions(field_, {"error", "err"}) &&
                      (field_.size() == 1 || mentions(field_, {"flag", "flags", "code", "count"}));
  return erring ||
         mentions(words_, {"errors", "fail", "failsafe", "failure", "fault", "warning", "alarm", "lost"});
}

int SignalName::commands(const SignalName& measurement) const {
  if (!is_command() || measurement.is_command() || measurement.words_.empty()) return 0;
  if (without_command_words(words_) == measurement.words_) return 2;
  return without_command_words(field_) == measurement.field_ ? 1 : 0;
}

}  // namespace tacit::mining
