// Bare TCP on loopback, so that tests can say exactly what goes over the wire.
#pragma once

#include <string>
#include <string_view>

namespace tacit::testing {

/// Reading and accepting give up after a minute.
class Socket {
 public:
  static Socket connect_to(int port);
  /// On a free port, unless one is given.
  static Socket listening(int port = 0);
  Socket(Socket&& other) noexcept;
  ~Socket();

  int port() const;
  Socket accept() const;
  void send(std::string_view bytes) const;
  /// Waits until the peer has sent something, and leaves it unread.
  void await_input() const;
  /// One HTTP message, or what came before the peer closed.
  std::string read_message() const;

 private:
  explicit Socket(int descriptor);
  int descriptor_;
};

struct HttpReply {
  int status = 0;
  std::string head;
  std::string body;
};

/// `headers` are lines that end in CRLF.
HttpReply http(int port, std::string_view method, std::string_view target,
               std::string_view headers = "Host: localhost\r\n");

}  // namespace tacit::testing
