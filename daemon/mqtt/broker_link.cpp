#include "daemon/mqtt/broker_link.hpp"

#include <spdlog/spdlog.h>

namespace tacit::daemon {
namespace {

constexpr std::chrono::milliseconds kFirstReconnect{100};
constexpr std::chrono::milliseconds kSlowestReconnect{3000};
constexpr std::chrono::milliseconds kResubscribeEvery{3000};
constexpr std::chrono::milliseconds kLastWords{400};

}  // namespace

BrokerLink::BrokerLink(Plan plan, Outbox& outbox, std::function<void()> on_connecting,
                       std::function<void(const telemetry::FeedMessage&)> on_message)
    : plan_(std::move(plan)),
      outbox_(outbox),
      on_connecting_(std::move(on_connecting)),
      on_message_(std::move(on_message)),
      thread_([this](const std::stop_token& stop) { keep_connected(stop); }) {}

BrokerLink::State BrokerLink::state() const {
  const std::scoped_lock lock(mutex_);
  return state_;
}

void BrokerLink::set_state(bool connected, const std::string& problem) {
  const std::scoped_lock lock(mutex_);
  if (connected && !state_.connected) {
    ++state_.connections;
    spdlog::info("connected to {}, listening to {}", plan_.broker.uri, fmt::join(plan_.filters, " "));
  }
  if (!problem.empty() && problem != state_.problem) spdlog::warn("{} (retrying)", problem);
  state_.connected = connected;
  state_.problem = problem;
}

void BrokerLink::keep_connected(const std::stop_token& stop) {
  const MqttOptions options{
      .on_message = on_message_,
      .on_answer = [this](std::uint64_t key, bool accepted) { outbox_.answered(key, accepted); },
      .on_lost = [this] { outbox_.wake(); },
      .session_id = plan_.session_id,
      .will_topic = plan_.will_topic,
      .will = plan_.will,
      .stop = stop};
  std::chrono::milliseconds pause = kFirstReconnect;
  while (!stop.stop_requested()) {
    const auto began = std::chrono::steady_clock::now();
    try {
      on_connecting_();
      MqttClient client(plan_.broker, options);
      serve(client, stop);
    } catch (const std::exception& error) {
      if (!stop.stop_requested()) set_state(false, error.what());
    }
    const auto ended = std::chrono::steady_clock::now();
    pause = ended - began > kSlowestReconnect ? kFirstReconnect : std::min(pause * 3 / 2, kSlowestReconnect);
    while (!stop.stop_requested() && std::chrono::steady_clock::now() < ended + pause)
      outbox_.wait(stop, pause);
  }
}

std::string BrokerLink::subscribe(MqttClient& client, std::set<std::string>& filters) const {
  std::string refusal;
  std::erase_if(filters, [&](const std::string& filter) {
    try {
      client.subscribe(filter);
      return true;
    } catch (const MqttError& error) {
      if (!client.connected()) throw;
      refusal = error.what();
      return false;
    }
  });
  return refusal;
}

void BrokerLink::send_waiting(MqttClient& client) {
  while (client.has_room()) {
    const std::optional<OutgoingMessage> message = outbox_.next();
    if (!message) return;
    client.send(message->topic, message->payload, message->retained, message->key);
  }
}

void BrokerLink::serve(MqttClient& client, const std::stop_token& stop) {
  std::set<std::string> wanted = plan_.optional_filters;
  subscribe(client, wanted);
  wanted = plan_.filters;
  const std::string refusal = subscribe(client, wanted);
  for (const std::string& filter : plan_.former_filters) client.unsubscribe(filter);
  set_state(true, refusal);
  outbox_.rewind();

  auto asked = std::chrono::steady_clock::now();
  while (!stop.stop_requested()) {
    if (!client.connected()) throw MqttError("lost the connection to the broker " + plan_.broker.uri);
    send_waiting(client);
    outbox_.wait(stop, kResubscribeEvery);
    if (wanted.empty() || std::chrono::steady_clock::now() < asked + kResubscribeEvery) continue;
    set_state(true, subscribe(client, wanted));
    asked = std::chrono::steady_clock::now();
  }

  const auto deadline = std::chrono::steady_clock::now() + kLastWords;
  while (!outbox_.drained() && client.connected() && std::chrono::steady_clock::now() < deadline) {
    send_waiting(client);
    outbox_.wait({}, kLastWords / 8);
  }
}

}  // namespace tacit::daemon
