#include "daemon/service/alert_router.hpp"

#include <spdlog/spdlog.h>
#include <boost/json.hpp>

#include "monitor/json_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {

void AlertRouter::route(const LiveAlert& live) {
  const monitor::Alert& alert = live.alert;
  outbox_.post(live.held       ? topics_.held(alert.vehicle)
               : alert.cleared ? topics_.cleared(alert.vehicle)
                               : topics_.alerts(alert.vehicle),
               monitor::json_text(to_json(alert)));
  const std::scoped_lock lock(mutex_);
  if (!live.held) webhook_->send(alert);
  if (alert.cleared) return;
  if (live.held) {
    ++counts_.held;
    return;
  }
  ++counts_.raised[static_cast<std::size_t>(alert.severity)];
  spdlog::warn("alert {} for {} ({}): {}", alert.id, telemetry::printable(alert.vehicle),
               to_string(alert.severity), telemetry::printable(alert.text));
}

void AlertRouter::replace_webhook(std::unique_ptr<Webhook> webhook) {
  // The old one goes after the lock, since it lingers to deliver what it has.
  const std::scoped_lock lock(mutex_);
  const Webhook::Counts old = webhook_->counts();
  counts_.webhook.delivered += old.delivered;
  counts_.webhook.dropped += old.dropped + old.waiting;
  webhook_.swap(webhook);
}

AlertCounts AlertRouter::counts() const {
  const std::scoped_lock lock(mutex_);
  AlertCounts counts = counts_;
  const Webhook::Counts current = webhook_->counts();
  counts.webhook.delivered += current.delivered;
  counts.webhook.dropped += current.dropped;
  counts.webhook.waiting = current.waiting;
  return counts;
}

}  // namespace tacit::daemon
