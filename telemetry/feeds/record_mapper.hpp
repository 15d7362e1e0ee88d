// The part of decoding that needs no memory of earlier messages: whose record it is, its time, and its
// signals' names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "telemetry/feeds/feed_decoder.hpp"
#include "telemetry/feeds/topic_pattern.hpp"
#include "telemetry/formats/json_records.hpp"
#include "telemetry/mavlink/frame.hpp"

namespace tacit::telemetry {

struct MappedRecord {
  std::string_view vehicle;
  std::optional<double> time;
  std::optional<bool> flying;
  int sender = 0;
  std::size_t first = 0;  ///< Its fields, among the mapper's.
  std::size_t count = 0;
};

class RecordMapper {
 public:
  explicit RecordMapper(FeedSettings settings);

  const FeedSettings& settings() const { return settings_; }

  /// The records that are not to be skipped, valid until the next call. Throws MalformedInput.
  const std::vector<MappedRecord>& map(const FeedMessage& message, const TopicParts& topic);
  std::span<Field> fields(const MappedRecord& record) {
    return std::span(fields_).subspan(record.first, record.count);
  }

 private:
  void parse(const FeedMessage& message, const TopicParts& topic);
  void parse_frames(std::string_view bytes);
  void map_record(std::string_view key, const FeedMessage& message, const TopicParts& topic);
  std::string_view take_vehicle(std::string_view key, const FeedMessage& message, const TopicParts& topic);
  std::optional<double> take_time(const TopicParts& topic);
  std::string_view take_message(const TopicParts& topic);
  void add_signals(std::string_view message);
  void add_signal(Field field);
  bool add_text_array(std::string_view name, std::string_view text);

  FeedSettings settings_;
  JsonShape shape_;
  std::string fields_prefix_;
  JsonParser json_;
  MavlinkDecoder mavlink_;
  Records records_;
  std::vector<Entry> entries_;  ///< Of the record in hand; what is not a signal is taken out.
  std::vector<Field> fields_;
  std::vector<MappedRecord> mapped_;
};

}  // namespace tacit::telemetry
