#include "telemetry/feeds/feed_decoder.hpp"

#include <algorithm>

#include "telemetry/feeds/sample_json.hpp"
#include "telemetry/feeds/topic_pattern.hpp"
#include "telemetry/formats/json_records.hpp"

namespace tacit::telemetry {

struct FeedDecoder::State {
  std::vector<TopicPattern> patterns;
  JsonParser json;
  Records records;
  std::vector<Field> fields;

  Sample sample(std::size_t record, std::string_view vehicle) {
    records.copy(record, fields);
    const auto time = std::ranges::find(fields, "time", &Field::name);
    if (time == fields.end() || std::isnan(time->number)) throw MalformedInput("no number in \"time\"");
    Sample result{.vehicle = vehicle, .time = time->number};
    fields.erase(time);
    for (const Field& field : fields) {
      if ((field.name == "armed" || field.name == kFlyingKey) && !std::isnan(field.number))
        result.flying = field.number != 0;
    }
    std::erase_if(fields, [](const Field& field) { return field.name == kFlyingKey; });
    result.fields = fields;
    return result;
  }
};

FeedDecoder::FeedDecoder(const std::vector<FeedSettings>& feeds) : state_(std::make_unique<State>()) {
  for (const FeedSettings& feed : feeds) {
    for (const std::string& topic : feed.topics) state_->patterns.emplace_back(topic);
  }
}

FeedDecoder::FeedDecoder(FeedDecoder&&) noexcept = default;
FeedDecoder& FeedDecoder::operator=(FeedDecoder&&) noexcept = default;
FeedDecoder::~FeedDecoder() = default;

std::vector<std::string> FeedDecoder::subscriptions() const {
  std::vector<std::string> filters;
  for (const TopicPattern& pattern : state_->patterns) filters.push_back(pattern.filter());
  return filters;
}

DecodeResult FeedDecoder::decode(const FeedMessage& message, const SampleSink& sink) {
  for (const TopicPattern& pattern : state_->patterns) {
    const auto parts = pattern.match(message.topic);
    if (!parts) continue;
    const std::string_view vehicle = parts->vehicle.empty() ? message.topic : parts->vehicle;
    try {
      state_->records.clear();
      state_->json.parse(message.payload, {}, state_->records);
      for (std::size_t record = 0; record < state_->records.size(); ++record) state_->sample(record, vehicle);
    } catch (const MalformedInput& error) {
      return {DecodeResult::Kind::Malformed, error.what()};
    }
    for (std::size_t record = 0; record < state_->records.size(); ++record)
      sink(state_->sample(record, vehicle));
    return {};
  }
  return {DecodeResult::Kind::Ignored, "no feed takes this topic"};
}

}  // namespace tacit::telemetry
