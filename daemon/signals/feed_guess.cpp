#include "daemon/signals/feed_guess.hpp"

#include <algorithm>
#include <map>

#include "daemon/config/feed_toml.hpp"
#include "daemon/config/table.hpp"

namespace tacit::embedded {
const std::map<std::string_view, std::string_view>& ready_feeds();
}

namespace tacit::daemon {
namespace {

using telemetry::FeedSettings;
using telemetry::PayloadFormat;

/// How many messages `feeds` decode; 0 if they refuse more than they decode.
std::size_t decoded_by(std::vector<FeedSettings> feeds, const HeardGroup& messages) {
  using Kind = telemetry::DecodeResult::Kind;
  for (FeedSettings& feed : feeds) feed.retained = true;
  telemetry::FeedDecoder decoder(feeds);
  std::map<Kind, std::size_t> counts;
  for (const HeardMessage* message : messages)
    ++counts[decoder.decode(message->view(), [](const auto&) {}).kind];
  return counts[Kind::Malformed] > counts[Kind::Decoded] ? 0 : counts[Kind::Decoded];
}

std::vector<std::vector<FeedSettings>> ready_configurations(const telemetry::LogOptions& input) {
  std::vector<std::vector<FeedSettings>> all;
  for (const auto& [name, text] : embedded::ready_feeds()) {
    std::vector<FeedSettings>& feeds = all.emplace_back();
    ConfigTable::read_text(text, name, [&](ConfigTable& root) {
      root.tables("feed", [&](ConfigTable& feed) { feeds.push_back(read_feed(feed, input)); });
    });
  }
  return all;
}

void set_guessed_topic(FeedSettings& feed, const TopicFamily& topics, const std::string& last) {
  feed.topics = {topics.pattern(feed.vehicle_field.empty(), last)};
  const bool named = feed.topics[0].find("{vehicle}") != std::string::npos || !feed.vehicle_field.empty();
  if (!named && feed.format != PayloadFormat::Mavlink) feed.vehicle = "vehicle";
}

/// A bridge that one of the ready configurations describes, on topics of the user's choice.
std::optional<FeedSettings> known_bridge(const HeardGroup& messages, PayloadFormat format,
                                         const PayloadSurvey& survey,
                                         const std::vector<std::vector<FeedSettings>>& ready) {
  std::optional<FeedSettings> best;
  std::size_t most = 0;
  for (const std::vector<FeedSettings>& feeds : ready) {
    FeedSettings feed = feeds.front();
    // Only MAVLink's names and ROS's stamps are distinctive enough to go by.
    const bool stamped =
        std::ranges::any_of(feed.time_nanoseconds, [&](const std::string& name) { return survey.has(name); });
    if (feed.format != format || (feed.profile->name != "mavlink" && !stamped)) continue;
    const bool message_in_topic = feed.topics[0].ends_with("{message}");
    set_guessed_topic(feed, survey.topics(), message_in_topic ? "{message}" : "");
    if (const std::size_t decoded = decoded_by({feed}, messages); decoded > most) {
      best = feed;
      most = decoded;
    }
  }
  return best;
}

FeedSettings surveyed_feed(PayloadFormat format, const PayloadSurvey& survey,
                           const telemetry::LogOptions& input) {
  FeedSettings feed = default_feed(input);
  feed.format = format;
  survey.choose_time(feed);
  const bool by_message = survey.last_level_is_message();
  if (format == PayloadFormat::Influx) {
    feed.message_field = "name";
    feed.fields = "fields";
  }
  if (!survey.topics().varies(by_message) || format == PayloadFormat::Influx)
    feed.vehicle_field = survey.vehicle_field();
  set_guessed_topic(feed, survey.topics(),
                    format == PayloadFormat::Value ? "{field}"
                    : by_message                   ? "{message}"
                                                   : "");
  return feed;
}

/// Feeds for the messages below one root, which nothing in force reads.
std::vector<FeedSettings> guess_for_root(const HeardGroup& messages, const telemetry::LogOptions& input,
                                         const std::vector<std::vector<FeedSettings>>& ready) {
  for (const std::vector<FeedSettings>& feeds : ready) {
    if (decoded_by(feeds, messages) > 0) return feeds;
  }
  std::map<std::pair<PayloadFormat, std::ptrdiff_t>, HeardGroup> families;
  for (const HeardMessage* message : messages) {
    if (const auto format = guess_format(message->payload, input))
      families[{*format, std::ranges::count(message->topic, '/')}].push_back(message);
  }
  std::vector<FeedSettings> feeds;
  for (const auto& [kind, family] : families) {
    const PayloadSurvey survey(family, kind.first);
    const FeedSettings feed =
        known_bridge(family, kind.first, survey, ready).value_or(surveyed_feed(kind.first, survey, input));
    if (decoded_by({feed}, family) > 0) feeds.push_back(feed);
  }
  // Where topics overlap the first feed wins, and any text passes for a bare value.
  std::ranges::stable_partition(feeds,
                                [](const FeedSettings& feed) { return feed.format != PayloadFormat::Value; });
  return feeds;
}

}  // namespace

FeedGuess guess_feeds(std::span<const HeardMessage> heard, const InputSettings& input) {
  constexpr std::size_t kEnoughOfATopic = 50;
  std::map<std::string, HeardGroup> roots;
  std::map<std::string_view, std::size_t> taken;
  for (const HeardMessage& message : heard) {
    if (++taken[message.topic] <= kEnoughOfATopic) roots[topic_root(message.topic)].push_back(&message);
  }
  const std::vector<std::vector<FeedSettings>> ready = ready_configurations(input.logs);
  FeedGuess guess;
  bool configured_in_use = false;
  for (const auto& [root, messages] : roots) {
    if (decoded_by(input.feeds, messages) > 0) {
      configured_in_use = true;
    } else {
      std::ranges::move(guess_for_root(messages, input.logs, ready), std::back_inserter(guess.feeds));
    }
  }
  guess.already_configured = guess.feeds.empty();
  if (configured_in_use) guess.feeds.insert(guess.feeds.end(), input.feeds.begin(), input.feeds.end());
  return guess;
}

}  // namespace tacit::daemon
