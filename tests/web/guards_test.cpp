// What the server refuses: foreign names and sites, missing tokens, and requests too large or too slow.
#include <gmock/gmock.h>

#include <future>

#include <fmt/format.h>

#include "daemon/web/gate.hpp"
#include "daemon/web/http_listener.hpp"
#include "tests/web/example_server.hpp"

namespace tacit::daemon::web {
namespace {

using testing::ExampleServer;
using ::testing::HasSubstr;
using testing::http;
using ::testing::Not;
using testing::Socket;
using ::testing::StartsWith;

constexpr std::string_view kHealthRequest = "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n";

TEST(HttpGuards, OnlyKnownHostsAreAnswered) {
  const ExampleServer site({.hosts = {"Ops.example:443"}, .timeout = 600});
  const auto status = [&](std::string_view host) {
    return http(site.port, "GET", "/api/status", fmt::format("Host: {}\r\n", host)).status;
  };
  for (const char* host : {"localhost", "LOCALHOST:80", "127.0.0.1:8421", "[::1]:1", "ops.example"}) {
    EXPECT_EQ(status(host), 200) << host;
  }
  for (const char* host : {"other.example", "localhost.example", "127.0.0.1.example", "192.0.2.1", "",
                           "localhost\r\nHost: other.example"}) {
    EXPECT_EQ(status(host), 403) << host;
  }
  EXPECT_EQ(http(site.port, "GET", "/", "").status, 403);
}

TEST(HttpGuards, OtherSitesChangeNothing) {
  const ExampleServer site({.hosts = {"ops.example"}, .timeout = 600});
  const auto status = [&](std::string_view method, std::string_view target, std::string_view headers) {
    return http(site.port, method, target, fmt::format("Host: localhost:8421\r\n{}\r\n", headers)).status;
  };
  for (const char* header :
       {"Origin: http://other.example", "Origin: null", "Origin: http://localhost:8422",
        "Origin: http://localhost:8421.example", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site",
        "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: document"}) {
    EXPECT_EQ(status("POST", "/api/flights/1/mark-normal", header), 403) << header;
  }
  EXPECT_FALSE(site.store.flight(1)->marked_normal);

  EXPECT_EQ(status("GET", "/api/status", "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: script"), 403);
  EXPECT_EQ(status("GET", "/", "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: document"), 200);
  EXPECT_EQ(status("POST", "/api/flights/1/mark-normal", "Origin: http://localhost:8421"), 200);
  EXPECT_EQ(status("POST", "/api/flights/1/mark-normal", "Origin: https://ops.example"), 200);
  EXPECT_TRUE(site.store.flight(1)->marked_normal);
}

TEST(HttpGuards, ATokenGuardsAllData) {
  const testing::Scratch scratch;
  const ExampleServer site({.token_file = scratch.write("token", "0123456789abcdef\r\n"), .timeout = 600});
  const auto status = [&](std::string_view target, std::string_view given) {
    return http(site.port, "GET", target, fmt::format("Host: localhost\r\nAuthorization: {}\r\n", given))
        .status;
  };
  for (const char* target : {"/", "/api/status", "/%61pi/alerts.csv", "/metrics", "/healthz"}) {
    EXPECT_EQ(site.get(target).status, 401) << target;
    for (const char* wrong : {"Bearer", "Bearer 0123456789abcde", "Bearer 0123456789abcdeF",
                              "Bearer 0123456789abcdef0", "Digest 0123456789abcdef"}) {
      EXPECT_EQ(status(target, wrong), 401) << target << " with " << wrong;
    }
    EXPECT_EQ(status(target, "bearer 0123456789abcdef"), 200) << target;
  }
  EXPECT_EQ(site.post("/api/flights/1/mark-normal").status, 401);
  EXPECT_FALSE(site.store.flight(1)->marked_normal);
  EXPECT_EQ(site.get("/app.js").status, 200);
}

TEST(HttpGuards, BeyondLoopbackALongTokenIsNeeded) {
  const testing::Scratch scratch;
  EXPECT_TRUE(parse_listen_address(WebSettings{}.listen).loopback);
  for (const char* listen : {"0.0.0.0:0", "[::]:0", "192.0.2.1:0"}) {
    EXPECT_THROW(Gate({.listen = listen}), std::invalid_argument) << listen;
    EXPECT_THROW(Gate({.listen = listen, .token_file = scratch.write("token", "short")}),
                 std::invalid_argument);
    const Gate gate({.listen = listen, .token_file = scratch.write("token", "0123456789abcdef")});
    EXPECT_FALSE(gate.authorised({}));
    EXPECT_NO_THROW(gate.check_source({.headers = {{"host", "192.0.2.1:8421"}}}));
    EXPECT_THROW(gate.check_source({.headers = {{"host", "other.example"}}}), Refusal);
  }
  EXPECT_THROW(Gate({.token_file = scratch.write("token", "\n")}), std::runtime_error);
  EXPECT_THROW(Gate({.token_file = scratch.path("absent")}), std::runtime_error);
}

TEST(HttpGuards, EveryAnswerCarriesTheStrictPolicy) {
  const ExampleServer site;
  for (const char* target : {"/", "/app.js", "/api/status", "/absent", "/%zz"}) {
    const std::string head = site.get(target).head;
    EXPECT_THAT(head, HasSubstr("Content-Security-Policy: default-src 'none'; script-src 'self';")) << target;
    EXPECT_THAT(head, HasSubstr("X-Content-Type-Options: nosniff"));
    EXPECT_THAT(head, Not(HasSubstr("unsafe-")));
    EXPECT_THAT(head, Not(HasSubstr("Access-Control-Allow")));
  }
}

TEST(HttpGuards, LargeAndMalformedRequestsAreRefused) {
  const ExampleServer site;
  const auto answer = [&](const std::string& request) {
    const Socket client = Socket::connect_to(site.port);
    client.send(request);
    return client.read_message();
  };
  const std::string start = "POST /api/flights/1/mark-normal HTTP/1.1\r\nHost: localhost\r\n";
  EXPECT_THAT(answer(start + "Padding: " + std::string(kMaxHeaderBytes, 'x') + "\r\n\r\n"),
              StartsWith("HTTP/1.1 431"));
  EXPECT_THAT(answer(start + fmt::format("Content-Length: {}\r\n\r\n", kMaxBodyBytes + 1)),
              StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(answer(start + "Transfer-Encoding: chunked\r\n\r\nfffff\r\nx"), StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(answer("\x16\x03\x01 hello\r\n\r\n"), StartsWith("HTTP/1.1 400"));
  EXPECT_FALSE(site.store.flight(1)->marked_normal);
  EXPECT_EQ(site.get("/%").status, 400);
  EXPECT_EQ(site.get("/../tacit.db").status, 404);
  EXPECT_EQ(site.get("/healthz").status, 200);
}

TEST(HttpGuards, AnUnfinishedRequestIsCutOff) {
  const ExampleServer site({.timeout = 0.1});
  const Socket client = Socket::connect_to(site.port);
  client.send("GET / HTTP/1.1\r\nHost: loc");
  EXPECT_EQ(client.read_message(), "");
}

TEST(HttpGuards, IdleConnectionsMakeWayForNewOnes) {
  const ExampleServer site;
  std::vector<Socket> idle;
  while (idle.size() < kMaxConnections) idle.push_back(Socket::connect_to(site.port));
  EXPECT_EQ(site.get("/api/status").status, 200);
  EXPECT_EQ(idle.front().read_message(), "");
  idle.back().send(kHealthRequest);
  EXPECT_THAT(idle.back().read_message(), StartsWith("HTTP/1.1 200"));
}

TEST(HttpGuards, ABrowserThatNeverReadsHoldsUpNobody) {
  ExampleServer site;
  // Far more than the buffers of a socket hold.
  site.server.publish({.metrics = std::string(32 << 20, '#')});
  const Socket stalled = Socket::connect_to(site.port);
  stalled.send("GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n");
  stalled.await_input();

  site.server.publish({.healthy = false, .problem = "The disk is full."});
  site.store.put_alert({.id = "later", .vehicle = "sim-1"}, 1);
  EXPECT_EQ(site.get("/healthz").body, "The disk is full.\n");
  EXPECT_EQ(site.get("/api/alerts/later").status, 200);
}

TEST(HttpGuards, ASlowAnswerDoesNotHoldUpQuickOnes) {
  std::promise<void> started, released;
  const HttpListener listener(
      parse_listen_address("127.0.0.1:0"), 600,
      {[](const Request& request) { return request.path.empty() ? std::nullopt : std::optional(Response{}); },
       [&](const Request&) -> Response {
         started.set_value();
         released.get_future().wait();
         throw std::runtime_error("the database is damaged");
       }});
  const Socket waiting = Socket::connect_to(listener.port());
  waiting.send("GET / HTTP/1.1\r\n\r\n");
  started.get_future().wait();
  EXPECT_EQ(http(listener.port(), "GET", "/healthz").status, 200);
  released.set_value();
  EXPECT_THAT(waiting.read_message(), ::testing::AllOf(StartsWith("HTTP/1.1 500"), HasSubstr("damaged")));
}

}  // namespace
}  // namespace tacit::daemon::web
