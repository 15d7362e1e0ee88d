#include "daemon/service/configuration.hpp"

#include <stdexcept>

#include "telemetry/feeds/feed_decoder.hpp"

namespace tacit::daemon {

void check_daemon_settings(const Settings& settings) {
  check_broker_settings(settings.service.broker);
  const telemetry::FeedDecoder feeds_are_valid(settings.input.feeds);
  if (settings.service.database == ":memory:")
    throw std::invalid_argument("the daemon needs a file for its database");
}

}  // namespace tacit::daemon
