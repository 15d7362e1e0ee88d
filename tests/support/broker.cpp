#include "tests/support/broker.hpp"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <random>
#include <stdexcept>

#include <fmt/format.h>

namespace tacit::testing {
namespace {

bool try_on_loopback(int port, int (*action)(int, const sockaddr*, socklen_t)) {
  const sockaddr_in address{.sin_family = AF_INET,
                            .sin_port = htons(static_cast<std::uint16_t>(port)),
                            .sin_addr = {htonl(INADDR_LOOPBACK)}};
  const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const bool worked = action(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  close(descriptor);
  return worked;
}

}  // namespace

int free_port() {
  // Below the kernel's own range, so that no outgoing connection takes the port while its server restarts.
  std::random_device random;
  while (true) {
    const int port = std::uniform_int_distribution(12'000, 32'000)(random);
    if (try_on_loopback(port, bind)) return port;
  }
}

bool port_is_open(int port) { return try_on_loopback(port, connect); }

Broker::Broker(const std::string& configuration) : port_(free_port()) {
  // Started by root, Mosquitto would otherwise become a user who cannot read the test's folders.
  folder_.write("mosquitto.conf",
                fmt::format("user root\npersistence true\npersistence_location {}\nmax_queued_messages 0\n"
                            "set_tcp_nodelay true\nlistener {} 127.0.0.1\n{}",
                            folder_.path(), port_, configuration));
  start();
}

void Broker::start() {
  const std::string program =
      std::filesystem::exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto";
  process_.emplace(std::vector<std::string>{program, "-c", folder_.path("mosquitto.conf")});
  eventually([&] { return !process_->running() || log().find(" running") != std::string::npos; });
  if (!process_->running()) throw std::runtime_error("Mosquitto did not start: " + log());
}

void Broker::stop(int signal) {
  process_->signal(signal);
  process_->wait();
}

}  // namespace tacit::testing
