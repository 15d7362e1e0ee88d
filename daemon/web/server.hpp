// The page, the JSON API, /healthz and /metrics. The server has threads and a database connection of its
// own, so no browser can hold up monitoring.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "daemon/config/web_settings.hpp"
#include "daemon/web/live_status.hpp"

namespace tacit::daemon {

class WebServer {
 public:
  /// Listens at once; `settings.serves()` holds, and the database exists. Throws if the address is taken,
  /// or is not loopback and there is no token.
  WebServer(const WebSettings& settings, const std::filesystem::path& database);
  WebServer(const WebServer&) = delete;
  WebServer& operator=(const WebServer&) = delete;
  ~WebServer();

  /// `http://127.0.0.1:8421/`, with the port that was bound.
  std::string url() const;

  /// Call about once a second, from any thread; it only swaps a pointer. Once called, /healthz fails if
  /// 15 seconds pass without another call. Without any call the page shows the database alone.
  void publish(LiveStatus status);

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace tacit::daemon
