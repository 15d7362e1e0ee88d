#include "telemetry/profiles/link_stream.hpp"

#include <utility>

#include "telemetry/flight_splitter.hpp"

namespace tacit::telemetry {
namespace {

constexpr double kStampLastsSeconds = 1;
constexpr double kLongestWaitSeconds = 2;
constexpr std::size_t kMostWaiting = 256;
constexpr double kRestartSeconds = FlightSettings{}.lateness;

}  // namespace

LinkStream::LinkStream(std::string vehicle, ProfilePointer profile, bool boot_clock)
    : vehicle_(std::move(vehicle)), shaper_(std::move(profile)), boot_clock_(boot_clock) {}

bool LinkStream::push(Channel& channel, const LinkRecord& record, const SampleSink& sink) {
  if (!shaper_.admit(channel.plan, record.fields) || !channel.speaker.hear(record.sender, record.arrival))
    return true;
  const std::optional<double> stamp = record.time ? record.time : boot_stamp(channel, record);
  if (stamp) note_stamp(*stamp, record.arrival, sink);
  const double time = stamp ? *stamp : time_without_stamp(record.arrival, sink);

  if (std::optional<Sample> sample = shaper_.shape(channel, record.fields, time)) {
    sample->vehicle = vehicle_;
    if (record.flying) sample->flying = record.flying;
    if (std::isnan(time)) {
      sample->time = record.arrival;
      waiting_.append(*sample);
    } else {
      sink(*sample);
    }
  }
  return stamp.has_value() && !shaper_.repeats_values();
}

std::optional<double> LinkStream::boot_stamp(Channel& channel, const LinkRecord& record) {
  if (channel.plan.clock < 0 || !boot_clock_) return std::nullopt;
  const double stamp = record.fields[channel.plan.clock].number / 1000;
  if (!(stamp > 0 && stamp < 1e10)) return std::nullopt;
  // A companion computer or a camera counts from its own boot.
  const int keeper = timekeeper_.sender;
  if (!timekeeper_.hear(record.sender, record.arrival)) return std::nullopt;
  if (record.sender != keeper) newest_.reset();
  const double previous = std::exchange(channel.stamp, stamp);
  // Some messages carry the time of an old measurement. Only a message that falls behind its own last
  // stamp shows a restart.
  const bool behind = stamp < newest_.value_or(stamp) - kRestartSeconds;
  if (behind && !(stamp < previous - kRestartSeconds)) return std::nullopt;
  return stamp;
}

void LinkStream::note_stamp(double time, double arrival, const SampleSink& sink) {
  if (!newest_ || time >= *newest_ || time < *newest_ - kRestartSeconds) {
    newest_ = time;
    newest_arrival_ = arrival;
  }
  gave_up_waiting_ = false;
  if (waiting_.empty()) return;
  std::exchange(waiting_, {}).replay([&](Sample sample) {
    sample.time = time;
    sink(sample);
  });
}

double LinkStream::time_without_stamp(double arrival, const SampleSink& sink) {
  if (newest_ && waiting_.empty() && arrival - newest_arrival_ <= kStampLastsSeconds) return *newest_;
  if (!waiting_.empty() &&
      (arrival - waiting_.start() > kLongestWaitSeconds || waiting_.size() >= kMostWaiting))
    flush(sink);
  return boot_clock_ && !gave_up_waiting_ ? kMissing : carried_forward(arrival);
}

double LinkStream::carried_forward(double arrival) const {
  return newest_ ? *newest_ + (arrival - newest_arrival_) : arrival;
}

void LinkStream::flush(const SampleSink& sink) {
  gave_up_waiting_ = true;
  std::exchange(waiting_, {}).replay([&](Sample sample) {
    sample.time = carried_forward(sample.time);
    sink(sample);
  });
}

}  // namespace tacit::telemetry
