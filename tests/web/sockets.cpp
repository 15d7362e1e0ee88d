#include "tests/web/sockets.hpp"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <system_error>
#include <utility>

#include <fmt/format.h>

namespace tacit::testing {
namespace {

int succeeded(int result) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), "test socket");
  return result;
}

sockaddr_in loopback_address(int port) {
  return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

}  // namespace

Socket::Socket(int descriptor) : descriptor_(succeeded(descriptor)) {
  const timeval patience{60, 0};
  setsockopt(descriptor_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
}

Socket::Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

Socket::~Socket() {
  if (descriptor_ >= 0) close(descriptor_);
}

Socket Socket::connect_to(int port) {
  Socket made(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address = loopback_address(port);
  succeeded(connect(made.descriptor_, reinterpret_cast<const sockaddr*>(&address), sizeof address));
  return made;
}

Socket Socket::listening(int port) {
  Socket made(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address = loopback_address(port);
  succeeded(bind(made.descriptor_, reinterpret_cast<const sockaddr*>(&address), sizeof address));
  succeeded(listen(made.descriptor_, 16));
  return made;
}

int Socket::port() const {
  sockaddr_in address{};
  socklen_t size = sizeof address;
  succeeded(getsockname(descriptor_, reinterpret_cast<sockaddr*>(&address), &size));
  return ntohs(address.sin_port);
}

Socket Socket::accept() const { return Socket(accept4(descriptor_, nullptr, nullptr, SOCK_CLOEXEC)); }

void Socket::send(std::string_view bytes) const {
  ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

void Socket::await_input() const {
  char first = 0;
  succeeded(static_cast<int>(recv(descriptor_, &first, 1, MSG_PEEK)));
}

std::string Socket::read_message() const {
  constexpr std::string_view kLength = "Content-Length: ";
  std::string message;
  std::array<char, 65'536> block{};
  while (true) {
    const std::size_t end = message.find("\r\n\r\n");
    if (end != std::string::npos &&
        message.size() >= end + 4 + std::stoul(message.substr(message.find(kLength) + kLength.size(), 12))) {
      return message;
    }
    const ssize_t count = recv(descriptor_, block.data(), block.size(), 0);
    if (count == 0 || (count < 0 && errno == ECONNRESET)) return message;
    message.append(block.data(), succeeded(static_cast<int>(count)));
  }
}

HttpReply http(int port, std::string_view method, std::string_view target, std::string_view headers) {
  const Socket socket = Socket::connect_to(port);
  socket.send(fmt::format("{} {} HTTP/1.1\r\nConnection: close\r\n{}\r\n", method, target, headers));
  const std::string message = socket.read_message();
  const std::size_t end = message.find("\r\n\r\n");
  if (end == std::string::npos) return {};
  return {std::stoi(message.substr(9, 3)), message.substr(0, end), message.substr(end + 4)};
}

}  // namespace tacit::testing
