#include "daemon/signals/first_contact.hpp"

#include <fmt/format.h>
#include <boost/json/value.hpp>

#include "daemon/config/feed_toml.hpp"
#include "monitor/json_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {
namespace {

constexpr std::size_t kMostTopicsShown = 40;
constexpr std::size_t kMostVehiclesShown = 5;

}  // namespace

FirstContact::FirstContact(std::span<const HeardMessage> heard, double seconds, const InputSettings& input)
    : seconds_(seconds), guess_(guess_feeds(heard, input)) {
  telemetry::FeedDecoder decoder(guess_.feeds);
  for (const HeardMessage& message : heard) {
    Topic& topic = topics_[message.topic];
    if (topic.messages++ == 0) {
      const auto format = guess_format(message.payload, input.logs);
      topic.format = format ? format_name(*format) : "unknown";
    }
    topic.retained += message.retained ? 1 : 0;
    const telemetry::DecodeResult result =
        decoder.decode(message.view(), [&](const telemetry::Sample& sample) {
          HeardVehicle& vehicle = vehicles_[std::string(sample.vehicle)];
          vehicle.signals.add_selected(sample);
          ++vehicle.samples;
        });
    if (result.kind == telemetry::DecodeResult::Kind::Decoded) {
      ++topic.decoded;
    } else {
      topic.cause = result.cause;
    }
  }
  count_raw_signals(heard);
}

void FirstContact::count_raw_signals(std::span<const HeardMessage> heard) {
  std::vector<telemetry::FeedSettings> feeds = guess_.feeds;
  for (telemetry::FeedSettings& feed : feeds) {
    feed.profile = std::make_shared<telemetry::Profile>(
        telemetry::Profile{.mavlink_names = feed.profile && feed.profile->mavlink_names});
    feed.on_change = false;
    if (feed.untimed == telemetry::Untimed::Wait) feed.untimed = telemetry::Untimed::Follow;
  }
  telemetry::FeedDecoder decoder(feeds);
  for (const HeardMessage& message : heard) {
    decoder.decode(message.view(), [&](const telemetry::Sample& sample) {
      vehicles_[std::string(sample.vehicle)].signals.add_raw(sample);
    });
  }
}

std::string FirstContact::configuration() const {
  std::string text;
  for (const telemetry::FeedSettings& feed : guess_.feeds)
    text += (text.empty() ? "" : "\n") + feed_toml(feed);
  return text;
}

std::string FirstContact::topics_text() const {
  std::size_t width = 5;
  for (const auto& [name, topic] : topics_) width = std::max(width, std::min<std::size_t>(name.size(), 60));
  std::string text = fmt::format("{:<{}}  MESSAGES      HZ  FORMAT   READ\n", "TOPIC", width);
  std::size_t shown = 0;
  for (const auto& [name, topic] : topics_) {
    if (shown++ == kMostTopicsShown)
      return text + fmt::format("and {} more topics; --json lists all\n", topics_.size() - kMostTopicsShown);
    const std::string read = topic.cause.empty() ? "all"
                             : topic.decoded == 0
                                 ? "none: " + topic.cause
                                 : fmt::format("{}; of the others: {}", topic.decoded, topic.cause);
    text +=
        fmt::format("{:<{}}  {:>8}  {:>6.1f}  {:<7}  {}\n", telemetry::printable(name), width, topic.messages,
                    static_cast<double>(topic.messages - topic.retained) / seconds_, topic.format, read);
  }
  return text;
}

std::string FirstContact::text(bool all) const {
  if (topics_.empty())
    return fmt::format(
        "Heard nothing in {:.3g} s. Is a vehicle publishing, and may this login subscribe to its topics?\n",
        seconds_);
  std::string text = topics_text();
  std::size_t shown = 0;
  for (const auto& [name, vehicle] : vehicles_) {
    text += fmt::format("\nVehicle {}, {:.1f} samples a second\n", telemetry::printable(name),
                        static_cast<double>(vehicle.samples) / seconds_);
    if (shown++ < kMostVehiclesShown) text += signals_text(vehicle.signals.rows(), all, seconds_);
  }
  if (guess_.feeds.empty()) return text + "\nNone of these messages is in a format that Tacit reads.\n";
  return text +
         (guess_.already_configured
              ? "\n# The configuration in force reads this already.\n"
              : "\n# A configuration to start from. Check that it finds the right vehicles.\n") +
         configuration();
}

std::string FirstContact::json() const {
  boost::json::array topics;
  for (const auto& [name, topic] : topics_) {
    topics.emplace_back(
        boost::json::object{{"topic", name},
                            {"messages", topic.messages},
                            {"retained", topic.retained},
                            {"rate", static_cast<double>(topic.messages - topic.retained) / seconds_},
                            {"format", topic.format},
                            {"decoded", topic.decoded},
                            {"cause", topic.cause}});
  }
  return monitor::json_text(boost::json::object{{"seconds", seconds_},
                                                {"topics", topics},
                                                {"vehicles", heard_vehicles_json(vehicles_, seconds_)},
                                                {"already_configured", guess_.already_configured},
                                                {"config", configuration()}});
}

}  // namespace tacit::daemon
