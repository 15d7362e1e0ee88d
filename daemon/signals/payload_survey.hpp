// What overheard messages show of their format, time and vehicle.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "daemon/signals/topic_guess.hpp"
#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/formats/records.hpp"
#include "telemetry/logs/log_reader.hpp"

namespace tacit::daemon {

struct HeardMessage {
  std::string topic;
  std::string payload;
  double arrival = 0;
  bool retained = false;

  telemetry::FeedMessage view() const { return {topic, payload, arrival, retained}; }
};
using HeardGroup = std::vector<const HeardMessage*>;

/// None for a payload that Tacit cannot read, such as protobuf.
std::optional<telemetry::PayloadFormat> guess_format(std::string_view payload,
                                                     const telemetry::LogOptions& input);

/// The messages of one family of topics, all in one format.
class PayloadSurvey {
 public:
  PayloadSurvey(const HeardGroup& messages, telemetry::PayloadFormat format);

  const TopicFamily& topics() const { return topics_; }
  bool has(const std::string& name) const { return fields_.contains(name); }
  /// Whether the topics' last level tells kinds of message apart, rather than vehicles.
  bool last_level_is_message() const;
  /// A field that every record has and that is named like a vehicle's id; empty if there is none.
  std::string vehicle_field() const;
  /// Sets `time`, `time_unit` and `untimed`.
  void choose_time(telemetry::FeedSettings& feed) const;

 private:
  struct FieldFacts {
    std::size_t records = 0;
    bool may_be_time = false;
    std::string topic;  ///< The first that had it.
    double first = 0;
    double first_arrival = 0;
    double pace = 1;  ///< How much it grows in a second on that topic.
  };

  void note(const telemetry::Entry& entry, const HeardMessage& message);

  TopicFamily topics_;
  std::size_t records_ = 0;
  std::map<std::string, FieldFacts> fields_;
  std::map<std::string, std::set<std::string>> names_by_last_level_;
};

}  // namespace tacit::daemon
