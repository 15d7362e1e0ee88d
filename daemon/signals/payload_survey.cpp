#include "daemon/signals/payload_survey.hpp"

#include <algorithm>

#include "telemetry/formats/json_records.hpp"
#include "telemetry/formats/line_records.hpp"
#include "telemetry/formats/value_text.hpp"
#include "telemetry/logs/time_column.hpp"
#include "telemetry/mavlink/frame.hpp"

namespace tacit::daemon {
namespace {

using telemetry::PayloadFormat;
using telemetry::TimeUnit;

/// Throws MalformedInput.
void parse_heard(std::string_view payload, PayloadFormat format, telemetry::JsonParser& json,
                 telemetry::Records& records) {
  records.clear();
  if (format == PayloadFormat::Json) json.parse(payload, {}, records);
  if (format == PayloadFormat::Influx) parse_influx(payload, records);
  if (format == PayloadFormat::Pairs) parse_pairs(payload, records);
  if (format == PayloadFormat::Value) parse_bare_value(payload, "value", records);
}

TimeUnit unit_for_pace(double pace) {
  if (pace > 3e7) return TimeUnit::Nanoseconds;
  if (pace > 3e4) return TimeUnit::Microseconds;
  return pace > 300 ? TimeUnit::Milliseconds : TimeUnit::Auto;
}

}  // namespace

std::optional<PayloadFormat> guess_format(std::string_view payload, const telemetry::LogOptions& input) {
  using Status = telemetry::MavlinkFrame::Status;
  if (payload.size() > input.limits.payload || telemetry::trim(payload).empty()) return std::nullopt;
  const Status frame =
      read_mavlink_frame(payload, input.dialect ? *input.dialect : *telemetry::Dialect::built_in()).status;
  if (frame == Status::Valid || frame == Status::Unknown) return PayloadFormat::Mavlink;
  telemetry::JsonParser json;
  telemetry::Records records;
  const bool one_value = telemetry::parse_time_text(payload) || payload.starts_with('"');
  for (const auto format :
       {PayloadFormat::Json, PayloadFormat::Influx, PayloadFormat::Pairs, PayloadFormat::Value}) {
    try {
      parse_heard(payload, one_value ? PayloadFormat::Value : format, json, records);
      return one_value ? PayloadFormat::Value : format;
    } catch (const telemetry::MalformedInput&) {
      continue;
    }
  }
  return std::nullopt;
}

PayloadSurvey::PayloadSurvey(const HeardGroup& messages, PayloadFormat format) {
  telemetry::JsonParser json;
  telemetry::Records records;
  std::vector<telemetry::Entry> entries;
  for (const HeardMessage* message : messages) {
    topics_.add(message->topic);
    try {
      parse_heard(message->payload, format, json, records);
    } catch (const telemetry::MalformedInput&) {
      continue;
    }
    for (std::size_t record = 0; record < records.size(); ++record, ++records_) {
      records.copy(record, entries);
      for (const telemetry::Entry& entry : entries) note(entry, *message);
    }
  }
}

void PayloadSurvey::note(const telemetry::Entry& entry, const HeardMessage& message) {
  const std::string name(entry.field.name);
  names_by_last_level_[message.topic.substr(message.topic.rfind('/') + 1)].insert(name);
  FieldFacts& facts = fields_[name];
  if (facts.records++ == 0) {
    const bool may_be_time = !std::isnan(entry.field.number) || telemetry::parse_time_text(entry.spelling);
    facts = {1, may_be_time, message.topic, entry.field.number, message.arrival};
  }
  const double elapsed = message.arrival - facts.first_arrival;
  if (facts.topic == message.topic && elapsed > 0.5)
    facts.pace = (entry.field.number - facts.first) / elapsed;
}

bool PayloadSurvey::last_level_is_message() const {
  std::map<std::string, std::size_t> users;
  for (const auto& [level, names] : names_by_last_level_) {
    for (const std::string& name : names) ++users[name];
  }
  const auto everywhere = [&](const auto& entry) { return entry.second == names_by_last_level_.size(); };
  return topics_.last_varies() &&
         (2 * std::ranges::count_if(users, everywhere) < std::ssize(users) || topics_.varies(true));
}

std::string PayloadSurvey::vehicle_field() const {
  for (const char* name :
       {"vehicle", "vehicle_id", "vehicleId", "drone_id", "droneId", "uav_id", "device_id", "deviceId",
        "callsign", "serial", "sn", "system_id", "sysid", "tags.vehicle", "tags.host", "id"}) {
    if (has(name) && fields_.at(name).records == records_) return name;
  }
  return {};
}

void PayloadSurvey::choose_time(telemetry::FeedSettings& feed) const {
  const auto merit = [](const auto& entry) {
    const auto& [name, facts] = entry;
    return std::pair(facts.may_be_time && telemetry::time_name_rank(name.substr(name.rfind('.') + 1)) == 2,
                     facts.records);
  };
  const auto best = std::ranges::max_element(fields_, {}, merit);
  feed.time.clear();
  if (best == fields_.end() || !merit(*best).first) return;
  const auto& [name, facts] = *best;
  feed.time = {name};
  const bool boot_clock = !std::isnan(facts.first) && !telemetry::unix_time_unit(facts.first);
  if (facts.records < records_)
    feed.untimed = boot_clock ? telemetry::Untimed::Wait : telemetry::Untimed::Follow;
  const TimeUnit named = telemetry::time_unit_in_name(name).value_or(TimeUnit::Days);
  if (boot_clock) feed.time_unit = named == TimeUnit::Days ? unit_for_pace(facts.pace) : named;
}

}  // namespace tacit::daemon
