// What a MAVLink link carries.
#pragma once

#include <map>
#include <string>

#include "daemon/config/service_settings.hpp"
#include "daemon/link/link_state.hpp"
#include "daemon/signals/signal_table.hpp"
#include "telemetry/logs/log_reader.hpp"

namespace tacit::daemon {

class LinkContact {
 public:
  /// Listens for `seconds`, or until `enough` frames have come. Throws if the link never opened.
  LinkContact(const std::string& link, MavlinkSettings settings, telemetry::LogOptions input, double seconds,
              std::int64_t enough);

  /// With `all`, signals that the profile leaves out are listed too.
  std::string text(bool all) const;
  std::string json() const;

 private:
  LinkState state_;
  double seconds_ = 0;
  std::map<std::string, HeardVehicle> vehicles_;
};

}  // namespace tacit::daemon
