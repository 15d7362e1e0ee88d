// Keeps a connection up for ever, on a thread of its own: connects, subscribes, and empties the outbox.
#pragma once

#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <thread>

#include "daemon/mqtt/client.hpp"
#include "daemon/mqtt/outbox.hpp"

namespace tacit::daemon {

class BrokerLink {
 public:
  struct Plan {
    BrokerSettings broker;
    std::string session_id;
    std::set<std::string> filters;
    std::set<std::string> optional_filters;  ///< A refusal of these is no problem.
    std::set<std::string> former_filters;    ///< The broker's session may still have them.
    std::string will_topic;
    std::string will;
    bool operator==(const Plan&) const = default;
  };

  struct State {
    bool connected = false;  ///< And every subscription has been answered.
    std::string problem = "not yet connected to the broker";
    std::int64_t connections = 0;
  };

  /// `on_connecting` is called before each connection's first message.
  BrokerLink(Plan plan, Outbox& outbox, std::function<void()> on_connecting,
             std::function<void(const telemetry::FeedMessage&)> on_message);

  const Plan& plan() const { return plan_; }
  State state() const;

 private:
  void keep_connected(const std::stop_token& stop);
  void serve(MqttClient& client, const std::stop_token& stop);
  /// Returns the last refusal, and leaves in `filters` those that were refused.
  std::string subscribe(MqttClient& client, std::set<std::string>& filters) const;
  void send_waiting(MqttClient& client);
  void set_state(bool connected, const std::string& problem);

  const Plan plan_;
  Outbox& outbox_;
  std::function<void()> on_connecting_;
  std::function<void(const telemetry::FeedMessage&)> on_message_;
  mutable std::mutex mutex_;
  State state_;
  std::jthread thread_;  ///< On destruction it gives the outbox a moment to drain.
};

}  // namespace tacit::daemon
