// HTTP/1.1 with bounds on every request's size and time, and on the number of connections.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "daemon/config/web_settings.hpp"
#include "daemon/web/http.hpp"

namespace tacit::daemon::web {

inline constexpr std::size_t kMaxHeaderBytes = 16'384;
inline constexpr std::size_t kMaxBodyBytes = 4096;
/// One more closes the connection that has been idle longest.
inline constexpr std::size_t kMaxConnections = 128;

/// A Refusal from either handler is sent as its status; any other exception as 500.
struct Handlers {
  /// Runs on the network thread, and must not wait.
  std::function<std::optional<Response>(const Request&)> at_once;
  /// Gets what `at_once` left unanswered, one request at a time, on a thread of low priority.
  std::function<Response(const Request&)> in_turn;
};

class HttpListener {
 public:
  /// Throws std::runtime_error if it cannot listen. `timeout` is in seconds.
  HttpListener(const ListenAddress& address, double timeout, Handlers handlers);
  HttpListener(const HttpListener&) = delete;
  HttpListener& operator=(const HttpListener&) = delete;
  ~HttpListener();

  std::uint16_t port() const;

 private:
  class Network;
  std::unique_ptr<Network> network_;
};

}  // namespace tacit::daemon::web
