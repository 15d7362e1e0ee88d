// One connection to a broker, at QoS 1. It does not come back once lost; BrokerLink does.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>

#include "daemon/mqtt/broker_settings.hpp"
#include "telemetry/feeds/feed_decoder.hpp"

namespace tacit::daemon {

/// Names the broker and the cause.
struct MqttError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The handlers run on the library's thread, which holds a lock meanwhile: they must not call the client,
/// and nobody may call the client while holding a lock that a handler takes.
struct MqttOptions {
  /// The message is acknowledged when this returns.
  std::function<void(const telemetry::FeedMessage&)> on_message;
  /// The broker has answered the message sent with `key`.
  std::function<void(std::uint64_t key, bool accepted)> on_answer;
  std::function<void()> on_lost;
  /// If set, the broker keeps the session under this id between connections.
  std::string session_id;
  /// If set, the broker retains `will` there when the connection breaks.
  std::string will_topic;
  std::string will;
  /// Ends any wait, with an MqttError.
  std::stop_token stop;
};

/// Thread-safe. Errors are MqttError.
class MqttClient {
 public:
  /// Connects, or throws.
  explicit MqttClient(const BrokerSettings& settings, MqttOptions options = {});
  MqttClient(const MqttClient&) = delete;
  MqttClient& operator=(const MqttClient&) = delete;
  ~MqttClient();

  /// Both wait for the broker's answer.
  void subscribe(const std::string& filter);
  void unsubscribe(const std::string& filter);

  /// Waits while many earlier messages are unanswered, so a loop runs at the broker's pace.
  void publish(const std::string& topic, std::string_view payload, bool retained = false);
  /// Whether the broker takes another message at once.
  bool has_room() const;
  /// Never waits for the broker.
  void send(const std::string& topic, std::string_view payload, bool retained, std::uint64_t key);
  /// Waits until all is answered. Throws if the broker refused a message or the connection broke.
  void flush();

  bool connected() const;
  /// Returns when the connection is lost or `stop` is requested.
  void wait_until_lost() const;

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
};

}  // namespace tacit::daemon
