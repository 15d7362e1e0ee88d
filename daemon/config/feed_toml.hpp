// A `[[feed]]` section, read and written.
#pragma once

#include <filesystem>
#include <string>

#include "telemetry/feeds/feed_settings.hpp"
#include "telemetry/logs/log_reader.hpp"

namespace tacit::daemon {

class ConfigTable;

/// A feed with no key set, but with the limits, profiles and dialect of `[input]`.
telemetry::FeedSettings default_feed(const telemetry::LogOptions& input);

telemetry::FeedSettings read_feed(ConfigTable& table, const telemetry::LogOptions& input);

/// The section that reads as `feed`, without the keys that have their defaults.
std::string feed_toml(const telemetry::FeedSettings& feed);

std::string format_name(telemetry::PayloadFormat format);

/// A profile's name, or its file if it ends in `.toml`. Throws std::invalid_argument for an unknown name.
telemetry::ProfilePointer find_profile(const std::string& name, const std::filesystem::path& folder,
                                       const telemetry::Profiles& profiles);

}  // namespace tacit::daemon
