#pragma once

#include <boost/json/parse.hpp>

#include "daemon/web/server.hpp"
#include "tests/support/files.hpp"
#include "tests/web/example_store.hpp"
#include "tests/web/sockets.hpp"

namespace tacit::testing {

/// The port of the first `http://127.0.0.1:PORT/` in `text`.
inline int port_in(const std::string& text) {
  constexpr std::string_view kStart = "http://127.0.0.1:";
  return std::stoi(text.substr(text.find(kStart) + kStart.size()));
}

/// A server on a free loopback port, over the example store.
struct ExampleServer {
  explicit ExampleServer(daemon::WebSettings settings = {.timeout = 600})
      : server(on_free_port(std::move(settings)), scratch.path("tacit.db")) {}

  HttpReply get(std::string_view target) const { return http(port, "GET", target); }
  HttpReply post(std::string_view target) const { return http(port, "POST", target); }
  boost::json::value json(std::string_view target) const { return boost::json::parse(get(target).body); }

  static daemon::WebSettings on_free_port(daemon::WebSettings settings) {
    settings.listen = "127.0.0.1:0";
    return settings;
  }

  Scratch scratch;
  daemon::Store store{scratch.path("tacit.db"), daemon::Store::Access::Create};
  monitor::Alert alert = fill_example_store(store);
  daemon::WebServer server;
  int port = port_in(server.url());
};

}  // namespace tacit::testing
