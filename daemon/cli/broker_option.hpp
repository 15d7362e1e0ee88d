// `--broker`, for every command that speaks MQTT.
#pragma once

#include "daemon/cli/command.hpp"
#include "daemon/mqtt/broker_settings.hpp"

namespace tacit::daemon {

inline Option broker_option() {
  return {"--broker", Option::Kind::Value, "The MQTT broker (default: mqtt://localhost:1883)", "URI"};
}

/// `[broker]` of the configuration, overridden by `--broker`.
inline BrokerSettings broker_settings(const Arguments& arguments, const Settings& settings) {
  BrokerSettings broker = settings.service.broker;
  broker.uri = broker_uri(arguments.text("--broker", broker.uri));
  return broker;
}

}  // namespace tacit::daemon
