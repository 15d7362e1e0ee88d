#include "daemon/config/web_settings.hpp"

#include "daemon/config/table.hpp"

namespace tacit::daemon {

void read_web_settings(ConfigTable& root, WebSettings& settings) {
  root.table("http", [&](ConfigTable& http) { http.read("listen", settings.listen); });
}

}  // namespace tacit::daemon
