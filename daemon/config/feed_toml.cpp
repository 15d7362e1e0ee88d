#include "daemon/config/feed_toml.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "daemon/config/table.hpp"
#include "telemetry/feeds/topic_pattern.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {
namespace {

using telemetry::FeedSettings;
using telemetry::PayloadFormat;
using telemetry::TimeUnit;
using telemetry::Untimed;

const std::map<std::string, PayloadFormat> kPayloadFormats{{"json", PayloadFormat::Json},
                                                           {"pairs", PayloadFormat::Pairs},
                                                           {"influx", PayloadFormat::Influx},
                                                           {"value", PayloadFormat::Value},
                                                           {"mavlink", PayloadFormat::Mavlink}};
const std::map<std::string, TimeUnit> kFeedTimeUnits{{"auto", TimeUnit::Auto},
                                                     {"s", TimeUnit::Seconds},
                                                     {"ms", TimeUnit::Milliseconds},
                                                     {"us", TimeUnit::Microseconds},
                                                     {"ns", TimeUnit::Nanoseconds}};
const std::map<std::string, Untimed> kUntimedChoices{
    {"reject", Untimed::Reject}, {"follow", Untimed::Follow}, {"wait", Untimed::Wait}};

/// Calls `plain(key, member)` or `choice(key, member, names)` for each key but `profile` and `rename`.
template <typename Plain, typename Choice>
void for_each_feed_key(const Plain& plain, const Choice& choice) {
  plain("topics", &FeedSettings::topics);
  choice("format", &FeedSettings::format, kPayloadFormats);
  plain("retained", &FeedSettings::retained);
  plain("records", &FeedSettings::records);
  plain("fields", &FeedSettings::fields);
  plain("text_arrays", &FeedSettings::text_arrays);
  plain("vehicle", &FeedSettings::vehicle);
  plain("vehicle_field", &FeedSettings::vehicle_field);
  plain("gateway_field", &FeedSettings::gateway_field);
  plain("sender_field", &FeedSettings::sender_field);
  plain("ignore_vehicles", &FeedSettings::ignore_vehicles);
  plain("message_field", &FeedSettings::message_field);
  plain("upper_case_messages", &FeedSettings::upper_case_messages);
  plain("time", &FeedSettings::time);
  plain("time_nanoseconds", &FeedSettings::time_nanoseconds);
  choice("time_unit", &FeedSettings::time_unit, kFeedTimeUnits);
  choice("untimed", &FeedSettings::untimed, kUntimedChoices);
  plain("skip_with", &FeedSettings::skip_with);
  plain("ignore", &FeedSettings::ignore);
  plain("unknown", &FeedSettings::unknown);
  plain("on_change", &FeedSettings::on_change);
}

template <typename Value>
std::string choice_name(const std::map<std::string, Value>& names, Value value) {
  return std::ranges::find_if(names, [&](const auto& entry) { return entry.second == value; })->first;
}

std::string toml_value(bool value) { return value ? "true" : "false"; }
std::string toml_value(double value) { return fmt::to_string(value); }

std::string toml_value(const std::string& value) {
  std::string quoted = "\"";
  for (const unsigned char c : telemetry::valid_utf8(value)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c < ' ' || c == 0x7F ? fmt::format("\\u{:04X}", c) : std::string(1, static_cast<char>(c));
  }
  return quoted + '"';
}

template <typename Value>
std::string toml_value(const std::vector<Value>& values) {
  std::string text;
  for (const Value& value : values) text += (text.empty() ? "" : ", ") + toml_value(value);
  return '[' + text + ']';
}

void check_feed(const FeedSettings& feed, const ConfigTable& table) {
  if (feed.topics.empty()) table.fail("topics", "topics must name at least one topic");
  try {
    for (const std::string& topic : feed.topics) const telemetry::TopicPattern pattern(topic);
  } catch (const std::invalid_argument& error) {
    table.fail("topics", error.what());
  }
  if (!feed.records.empty() && feed.format != PayloadFormat::Json)
    table.fail("records", R"(records needs format = "json")");
}

}  // namespace

FeedSettings default_feed(const telemetry::LogOptions& input) {
  return {.profile = input.profiles.named("plain"), .dialect = input.dialect, .limits = input.limits};
}

FeedSettings read_feed(ConfigTable& table, const telemetry::LogOptions& input) {
  FeedSettings feed = default_feed(input);
  for_each_feed_key(
      [&](const char* key, auto member) { table.read(key, feed.*member); },
      [&](const char* key, auto member, const auto& names) { table.read_choice(key, feed.*member, names); });
  table.table("rename", [&](ConfigTable& names) {
    for (const std::string& name : names.keys()) names.read(name, feed.rename[name]);
  });
  // A bare value has no room for a time.
  if (feed.format == PayloadFormat::Value) feed.time.clear();

  std::string profile = feed.format == PayloadFormat::Mavlink ? "mavlink" : "plain";
  table.read("profile", profile);
  try {
    feed.profile = find_profile(profile, table.file().parent_path(), input.profiles);
  } catch (const std::invalid_argument& error) {
    table.fail("profile", error.what());
  }
  check_feed(feed, table);
  return feed;
}

std::string feed_toml(const FeedSettings& feed) {
  const FeedSettings usual{.topics = {}};
  std::string text = "[[feed]]\n";
  for_each_feed_key(
      [&](const char* key, auto member) {
        if (feed.*member != usual.*member) text += fmt::format("{} = {}\n", key, toml_value(feed.*member));
      },
      [&](const char* key, auto member, const auto& names) {
        if (feed.*member != usual.*member)
          text += fmt::format("{} = \"{}\"\n", key, choice_name(names, feed.*member));
      });
  if (feed.profile && feed.profile->name != "plain")
    text += fmt::format("profile = {}\n", toml_value(feed.profile->name));
  if (!feed.rename.empty()) text += "[feed.rename]\n";
  for (const auto& [from, to] : feed.rename)
    text += fmt::format("{} = {}\n", toml_value(from), toml_value(to));
  return text;
}

std::string format_name(PayloadFormat format) { return choice_name(kPayloadFormats, format); }

telemetry::ProfilePointer find_profile(const std::string& name, const std::filesystem::path& folder,
                                       const telemetry::Profiles& profiles) {
  return name.ends_with(".toml") ? telemetry::load_profile(folder / name) : profiles.named(name);
}

}  // namespace tacit::daemon
