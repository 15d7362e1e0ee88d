#include "daemon/mqtt/feed_publisher.hpp"

#include <algorithm>
#include <charconv>
#include <thread>

#include <fmt/format.h>

#include "telemetry/feeds/sample_json.hpp"

namespace tacit::daemon {
namespace {

/// A longer step, either way, is a new flight or a jump of the clock, and nobody wants to sit through it.
constexpr double kLongestPause = 60;

}  // namespace

double parse_speed(const std::string& text) {
  if (text == "max") return std::numeric_limits<double>::infinity();
  double speed = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), speed);
  if (error == std::errc{} && rest == text.data() + text.size() && speed >= 0.001) return speed;
  throw std::invalid_argument(fmt::format(R"(--speed "{}" must be a number from 0.001 up, or "max")", text));
}

void FeedPublisher::wait_until_due(double time) {
  if (!clock_ || std::abs(time - *clock_) > kLongestPause) {
    due_ = std::chrono::steady_clock::now();
    clock_ = time;
  }
  if (time <= *clock_) return;
  due_ +=
      std::chrono::round<std::chrono::nanoseconds>(std::chrono::duration<double>((time - *clock_) / speed_));
  clock_ = time;
  std::this_thread::sleep_until(due_);
}

void FeedPublisher::publish(const telemetry::Sample& sample) {
  wait_until_due(sample.time);
  client_.publish("telemetry/" + topic_level(sample.vehicle) + "/state", telemetry::sample_json(sample));
  last_times_[std::string(sample.vehicle)] = sample.time;
}

void FeedPublisher::finish() {
  for (const auto& [vehicle, time] : last_times_)
    client_.publish(topics_.end(vehicle), fmt::format("{}", time));
  last_times_.clear();
  clock_.reset();
  client_.flush();
}

}  // namespace tacit::daemon
