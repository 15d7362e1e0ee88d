// The files that set Tacit up. The first byte chooses: `p` a profile, `d` a MAVLink dialect, `l` labels.csv,
// and any other the configuration.
#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>

#include "daemon/config/feed_toml.hpp"
#include "daemon/config/settings.hpp"
#include "daemon/operations/labels.hpp"
#include "telemetry/mavlink/frame.hpp"
#include "telemetry/profiles/profile.hpp"
#include "tests/fuzz/log_target.hpp"

namespace {

namespace telemetry = tacit::telemetry;
using tacit::testing::require;
using tacit::testing::require_sound;

/// Its folder does not exist, so no relative path leads to a file.
constexpr const char* kFile = "/nonexistent/own";

/// Whether `parse` took its input.
bool accepted(const auto& parse) {
  try {
    parse();
    return true;
  } catch (const std::runtime_error& error) {
    require(std::string_view(error.what()).starts_with("/nonexistent"), "an error names the file");
    return false;
  }
}

void fuzz_profile(std::string_view text) {
  telemetry::Profile profile;
  if (!accepted([&] { profile = telemetry::parse_profile(text, kFile); })) return;
  std::istringstream table(
      "time,a,b(m),m,w,x,y,z\n0,1,2,ON,1,0,0,0\n0.5,,-1,A|B,0,0,0,0\n2,3,1e300,OFF,1,1,1,1\n");
  read_log(table, "log", {.profile = std::make_shared<telemetry::Profile>(std::move(profile))},
           require_sound);
}

void fuzz_dialect(std::string_view text) {
  telemetry::Dialect dialect;
  accepted([&] { dialect.parse_xml(text, kFile); });
  telemetry::MavlinkDecoder decoder;
  for (const auto& [id, message] : dialect.messages()) {
    const auto [fields, payload] =
        decoder.open({.version = 2, .id = id, .payload = "\x01", .message = &message});
    require(fields.decode(payload).size() == message.slots.size(), "each slot gives a field");
  }
}

void fuzz_labels(std::string_view text) {
  std::istringstream input{std::string(text)};
  std::vector<tacit::daemon::Label> labels;
  accepted([&] { labels = tacit::daemon::read_labels(input, kFile); });
  for (const tacit::daemon::Label& label : labels) {
    require(!label.flight.empty(), "a label names a flight");
    require(!label.onset || (std::isfinite(*label.onset) && !label.fault.empty()), "an onset has a fault");
  }
}

/// Such a configuration would have this machine's files read.
bool may_name_absolute_path(std::string_view text) {
  const auto starts_path = [](unsigned char before, char letter) {
    const bool within_text = std::isalnum(before) != 0 || before == ':' || before == '/' || before == '}';
    return letter == '/' ? !within_text : before == '\\' && (letter == 'u' || letter == 'U' || letter == 'x');
  };
  return std::ranges::adjacent_find(text, starts_path) != text.end();
}

void fuzz_configuration(std::string_view text) {
  tacit::daemon::Settings settings;
  if (may_name_absolute_path(text)) return;
  if (!accepted([&] { settings = tacit::daemon::parse_settings(text, kFile); })) return;
  telemetry::FeedDecoder decoder(settings.input.feeds);
  decoder.decode({"a/b_c", R"({"b": {"points": [{"t": 1, "a": -1}]}, "time": 2})"}, require_sound);
  require(!settings.fleet_of("w1").empty(), "a vehicle has a fleet");
  for (const telemetry::FeedSettings& feed : settings.input.feeds) {
    const std::string written = tacit::daemon::feed_toml(feed);
    require(tacit::daemon::feed_toml(tacit::daemon::parse_settings(written, kFile).input.feeds[0]) == written,
            "a feed survives a round trip");
  }
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const auto fuzz = data[0] == 'p'   ? fuzz_profile
                    : data[0] == 'd' ? fuzz_dialect
                    : data[0] == 'l' ? fuzz_labels
                                     : fuzz_configuration;
  fuzz(tacit::testing::as_text(data + 1, size - 1));
  return 0;
}
