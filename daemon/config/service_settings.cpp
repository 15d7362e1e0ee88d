#include "daemon/config/service_settings.hpp"

#include "daemon/config/table.hpp"

namespace tacit::daemon {

void read_service_settings(ConfigTable& root, ServiceSettings& settings) {
  root.table("store", [&](ConfigTable& store) { store.read("path", settings.database); });
}

}  // namespace tacit::daemon
