// Publishes samples as the default feed: JSON objects on `telemetry/{vehicle}/state`.
#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "daemon/mqtt/client.hpp"
#include "daemon/mqtt/topics.hpp"
#include "telemetry/sample.hpp"

namespace tacit::daemon {

/// `--speed`: a factor, or infinity for `max`. Throws std::invalid_argument.
double parse_speed(const std::string& text);

class FeedPublisher {
 public:
  /// Connects, or throws MqttError. The samples' clock runs `speed` times as fast as the wall's.
  FeedPublisher(const BrokerSettings& broker, OwnTopics topics, double speed)
      : client_(broker), topics_(std::move(topics)), speed_(speed) {}

  /// Waits until the sample is due and the broker has room.
  void publish(const telemetry::Sample& sample);
  /// Tells daemons that the data of every vehicle so far has ended, so that they close its flight as they
  /// would at the end of a log, and waits until the broker has everything. The next sample is due at once.
  void finish();

 private:
  void wait_until_due(double time);

  MqttClient client_;
  OwnTopics topics_;
  double speed_;
  std::optional<double> clock_;
  std::chrono::steady_clock::time_point due_;
  std::map<std::string, double> last_times_;
};

}  // namespace tacit::daemon
