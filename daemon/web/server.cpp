#include "daemon/web/server.hpp"

#include <chrono>
#include <mutex>

#include <fmt/format.h>

#include "daemon/web/api.hpp"
#include "daemon/web/gate.hpp"
#include "daemon/web/http_listener.hpp"
#include "daemon/web/page_files.hpp"

namespace tacit::daemon {
namespace {

constexpr std::chrono::seconds kStatusGoesStale(15);
constexpr const char* kPlainText = "text/plain; charset=utf-8";

/// A database that may only be read can still be looked at.
Store open_for_page(const std::filesystem::path& database) {
  try {
    return {database, Store::Access::Write};
  } catch (const std::runtime_error&) {
    return {database, Store::Access::Read};
  }
}

}  // namespace

class WebServer::Parts {
 public:
  Parts(const WebSettings& settings, const std::filesystem::path& database)
      : address_(parse_listen_address(settings.listen)),
        gate_(settings),
        store_(open_for_page(database)),
        api_(store_),
        listener_(address_, settings.timeout,
                  {[this](const web::Request& request) { return answer_at_once(request); },
                   [this](const web::Request& request) { return api_.answer(request, live().get()); }}) {}

  std::string url() const {
    const std::string host = address_.host == "0.0.0.0" ? "127.0.0.1"
                             : address_.host == "::"    ? "::1"
                                                        : address_.host;
    const bool six = host.find(':') != std::string::npos;
    return fmt::format("http://{}:{}/", six ? "[" + host + "]" : host, listener_.port());
  }

  void publish(LiveStatus status) {
    auto fresh = std::make_shared<const LiveStatus>(std::move(status));
    const std::lock_guard lock(mutex_);
    live_.swap(fresh);
    published_ = std::chrono::steady_clock::now();
  }

 private:
  std::shared_ptr<const LiveStatus> live() {
    const std::lock_guard lock(mutex_);
    if (live_ && live_->healthy && std::chrono::steady_clock::now() - published_ > kStatusGoesStale) {
      LiveStatus stalled = *live_;
      stalled.healthy = false;
      stalled.problem = "The monitor has stopped reporting.";
      live_ = std::make_shared<const LiveStatus>(std::move(stalled));
    }
    return live_;
  }

  std::optional<web::Response> answer_at_once(const web::Request& request) {
    gate_.check_source(request);
    const std::string name = fmt::format("{}", fmt::join(request.path, "/"));
    const std::optional<web::Response> file = web::page_file(name);
    // The page's script and style hold no data, and are needed to ask for the token.
    if (!gate_.authorised(request) && (!file || name.empty())) {
      web::Response refusal = file.value_or(web::error_response(401, "send Authorization: Bearer TOKEN"));
      refusal.status = 401;
      refusal.headers["WWW-Authenticate"] = "Bearer";
      return refusal;
    }
    if (name.starts_with("api/")) return std::nullopt;
    if (!file && name != "healthz" && name != "metrics") throw web::Refusal(404, "there is nothing here");
    if (request.method != "GET") return web::wrong_method("GET");
    return file ? *file : name == "healthz" ? health() : metrics();
  }

  web::Response health() {
    const auto status = live();
    if (status && !status->healthy) return {503, kPlainText, status->problem + "\n"};
    return {200, kPlainText, "ok\n"};
  }

  web::Response metrics() {
    const auto status = live();
    return {200, "text/plain; version=0.0.4; charset=utf-8", status ? status->metrics : ""};
  }

  ListenAddress address_;
  web::Gate gate_;
  Store store_;
  web::Api api_;
  std::mutex mutex_;
  std::shared_ptr<const LiveStatus> live_;
  std::chrono::steady_clock::time_point published_;
  web::HttpListener listener_;  ///< Last, since its threads use all the rest.
};

WebServer::WebServer(const WebSettings& settings, const std::filesystem::path& database)
    : parts_(std::make_unique<Parts>(settings, database)) {}

WebServer::~WebServer() = default;

std::string WebServer::url() const { return parts_->url(); }

void WebServer::publish(LiveStatus status) { parts_->publish(std::move(status)); }

}  // namespace tacit::daemon
