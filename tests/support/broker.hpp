#pragma once

#include <csignal>
#include <optional>
#include <string>

#include "tests/support/files.hpp"
#include "tests/support/process.hpp"

namespace tacit::testing {

/// A loopback port on which nothing listens.
int free_port();
bool port_is_open(int port);

/// A private Mosquitto on loopback, which keeps its sessions across restarts and queues without limit.
class Broker {
 public:
  /// Starts it. `configuration` holds further lines of mosquitto.conf, which follow the listener's.
  explicit Broker(const std::string& configuration = "allow_anonymous true\n");

  int port() const { return port_; }
  std::string uri() const { return "tcp://127.0.0.1:" + std::to_string(port_); }
  std::string log() const { return process_ ? process_->err() : ""; }

  /// Returns once it accepts connections.
  void start();
  void stop(int signal = SIGTERM);

 private:
  Scratch folder_;
  int port_;
  std::optional<Process> process_;
};

}  // namespace tacit::testing
