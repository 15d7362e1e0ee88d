#pragma once

#include <string>
#include <vector>

#include "tests/support/broker.hpp"

namespace tacit::testing {

/// Mosquitto's own subscriber, which keeps what it receives. Its session outlives a restart of the broker.
class Mailbox {
 public:
  struct Letter {
    std::string topic;
    std::string payload;
  };

  /// Returns once the broker has taken the subscription. Payloads must be single lines.
  Mailbox(const Broker& broker, const std::string& filter);

  std::vector<Letter> letters() const;
  std::size_t size() const { return letters().size(); }
  /// Whether the newest payload holds `text`.
  bool last_has(const std::string& text) const;

 private:
  Process process_;
};

}  // namespace tacit::testing
