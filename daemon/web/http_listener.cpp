#include "daemon/web/http_listener.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <thread>

#include <fmt/format.h>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

namespace tacit::daemon::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using Tcp = asio::ip::tcp;
using NetworkError = boost::system::error_code;
using NetworkClock = std::chrono::steady_clock;

constexpr std::array<std::array<const char*, 2>, 7> kHeadersOfEveryAnswer{{
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"X-Frame-Options", "DENY"},
    {"Referrer-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cross-Origin-Opener-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
}};

struct ConnectionContext {
  asio::io_context& network;
  asio::io_context& work;
  const Handlers& handlers;
  NetworkClock::duration timeout;
};

template <typename Handler>
auto answer_or_error(const Handler& handler) -> decltype(handler()) {
  try {
    return handler();
  } catch (const Refusal& refusal) {
    return error_response(refusal.status, refusal.what());
  } catch (const std::exception& error) {
    return error_response(500, error.what());
  }
}

Request plain_request(const http::request<http::string_body>& message) {
  const bool head = message.method() == http::verb::head;
  Request request = parse_target(head ? "GET" : std::string(message.method_string()), message.target());
  for (const auto& field : message) {
    std::string name(field.name_string());
    for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    const auto [place, fresh] = request.headers.try_emplace(name, field.value());
    if (!fresh) place->second += ", " + std::string(field.value());
  }
  return request;
}

class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  HttpConnection(Tcp::socket socket, const ConnectionContext& context)
      : context_(context), socket_(std::move(socket)), deadline_(context.network) {}

  void read() {
    parser_.emplace();
    parser_->header_limit(kMaxHeaderBytes);
    parser_->body_limit(kMaxBodyBytes);
    start_deadline();
    http::async_read(socket_, buffer_, *parser_,
                     [self = shared_from_this()](NetworkError error, std::size_t) { self->received(error); });
  }

  void close() {
    NetworkError ignored;
    std::ignore = socket_.close(ignored);
  }

  bool open() const { return socket_.is_open(); }
  NetworkClock::time_point deadline() const { return deadline_.expiry(); }

 private:
  void start_deadline() {
    deadline_.expires_after(context_.timeout);
    deadline_.async_wait([weak = weak_from_this()](NetworkError) {
      if (const auto self = weak.lock(); self && self->deadline() <= NetworkClock::now()) self->close();
    });
  }

  void received(NetworkError error) {
    keep_alive_ = !error && parser_->get().keep_alive();
    head_ = !error && parser_->get().method() == http::verb::head;
    if (!error) {
      dispatch();
    } else if (error == http::error::header_limit) {
      write(error_response(431, fmt::format("the headers exceed {} bytes", kMaxHeaderBytes)));
    } else if (error == http::error::body_limit || error == http::error::buffer_overflow) {
      write(error_response(413, fmt::format("the body exceeds {} bytes", kMaxBodyBytes)));
    } else if (open() && parser_->got_some()) {
      write(error_response(400, "this is not an HTTP request: " + error.message()));
    }
  }

  void dispatch() {
    Request request;
    std::optional<Response> response = answer_or_error([&] {
      request = plain_request(parser_->get());
      return context_.handlers.at_once(request);
    });
    if (response) {
      write(std::move(*response));
      return;
    }
    deadline_.expires_at(NetworkClock::time_point::max());  // The wait is ours, not the client's.
    asio::post(context_.work, [self = shared_from_this(), request = std::move(request)]() mutable {
      const ConnectionContext& context = self->context_;
      Response answer = answer_or_error([&] { return context.handlers.in_turn(request); });
      asio::post(context.network, [self = std::move(self), answer = std::move(answer)]() mutable {
        self->write(std::move(answer));
      });
    });
  }

  void write(Response response) {
    message_ = {};
    message_.result(response.status);
    message_.keep_alive(keep_alive_);
    message_.set(http::field::content_type, response.content_type);
    for (const auto& [name, value] : kHeadersOfEveryAnswer) message_.set(name, value);
    for (const auto& [name, value] : response.headers) message_.set(name, value);
    message_.content_length(response.body.size());
    if (!head_) message_.body() = std::move(response.body);
    start_deadline();
    http::async_write(socket_, message_,
                      [self = shared_from_this()](NetworkError error, std::size_t) { self->written(error); });
  }

  void written(NetworkError error) {
    message_ = {};
    if (error) return;
    if (keep_alive_) {
      read();
    } else if (!socket_.shutdown(Tcp::socket::shutdown_send, error)) {
      drain();
    }
  }

  /// Closing with unread input would reset the connection, and the client could lose the answer.
  void drain() {
    buffer_.clear();
    socket_.async_read_some(buffer_.prepare(kMaxHeaderBytes),
                            [self = shared_from_this()](NetworkError error, std::size_t) {
                              if (!error) self->drain();
                            });
  }

  ConnectionContext context_;
  Tcp::socket socket_;
  asio::steady_timer deadline_;
  boost::beast::flat_buffer buffer_{kMaxHeaderBytes + kMaxBodyBytes};
  std::optional<http::request_parser<http::string_body>> parser_;
  http::response<http::string_body> message_;
  bool keep_alive_ = false;
  bool head_ = false;
};

}  // namespace

class HttpListener::Network {
 public:
  Network(const ListenAddress& address, double timeout, Handlers handlers)
      : handlers_(std::move(handlers)),
        context_{network_, work_, handlers_, std::chrono::milliseconds(std::llround(timeout * 1000))} {
    try {
      acceptor_ = Tcp::acceptor(network_, {asio::ip::make_address(address.host), address.port});
    } catch (const boost::system::system_error& error) {
      throw std::runtime_error(fmt::format("cannot listen on {} port {}: {}; choose another with --http",
                                           address.host, address.port, error.code().message()));
    }
    port_ = acceptor_.local_endpoint().port();
    accept();
    network_thread_ = std::thread([this] { network_.run(); });
    work_thread_ = std::thread([this] {
      setpriority(PRIO_PROCESS, gettid(), std::max(5, getpriority(PRIO_PROCESS, gettid())));
      const auto busy = asio::make_work_guard(work_);
      work_.run();
    });
  }
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  ~Network() {
    network_.stop();
    work_.stop();
    network_thread_.join();
    work_thread_.join();
  }

  std::uint16_t port() const { return port_; }

 private:
  void accept() {
    acceptor_.async_accept([this](NetworkError error, Tcp::socket socket) {
      if (!error) admit(std::move(socket));
      // After an error, such as a lack of descriptors, accepting again at once would spin.
      pause_.expires_after(std::chrono::milliseconds(error ? 100 : 0));
      pause_.async_wait([this](NetworkError) { accept(); });
    });
  }

  void admit(Tcp::socket socket) {
    std::erase_if(connections_, [](const auto& connection) { return connection.expired(); });
    if (connections_.size() >= kMaxConnections && !close_idlest()) return;
    const auto connection = std::make_shared<HttpConnection>(std::move(socket), context_);
    connections_.push_back(connection);
    connection->read();
  }

  /// False if every connection is waiting for its answer.
  bool close_idlest() {
    std::shared_ptr<HttpConnection> idlest;
    for (const auto& weak : connections_) {
      const auto connection = weak.lock();
      const auto earliest = idlest ? idlest->deadline() : NetworkClock::time_point::max();
      if (connection && connection->open() && connection->deadline() < earliest) idlest = connection;
    }
    if (idlest) idlest->close();
    return idlest != nullptr;
  }

  // Queued work holds sockets, so `work_` is destroyed before `network_`.
  asio::io_context network_;
  asio::io_context work_;
  Handlers handlers_;
  ConnectionContext context_;
  Tcp::acceptor acceptor_{network_};
  asio::steady_timer pause_{network_};
  std::vector<std::weak_ptr<HttpConnection>> connections_;
  std::uint16_t port_ = 0;
  std::thread network_thread_, work_thread_;
};

HttpListener::HttpListener(const ListenAddress& address, double timeout, Handlers handlers)
    : network_(std::make_unique<Network>(address, timeout, std::move(handlers))) {}

HttpListener::~HttpListener() = default;

std::uint16_t HttpListener::port() const { return network_->port(); }

}  // namespace tacit::daemon::web
