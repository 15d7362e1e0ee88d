#include "tests/support/mailbox.hpp"

#include <atomic>
#include <sstream>
#include <stdexcept>

namespace tacit::testing {
namespace {

std::string next_mailbox_id() {
  static std::atomic<int> count = 0;
  return "mailbox-" + std::to_string(++count);
}

}  // namespace

Mailbox::Mailbox(const Broker& broker, const std::string& filter)
    : process_({"stdbuf", "-oL", "mosquitto_sub", "-h", "127.0.0.1", "-p", std::to_string(broker.port()),
                "-d", "-c", "-i", next_mailbox_id(), "-q", "1", "-t", filter, "-F", ">%t\t%p"}) {
  const auto subscribed = [&] { return process_.out().find("Subscribed") != std::string::npos; };
  eventually([&] { return subscribed() || !process_.running(); });
  if (!subscribed()) throw std::runtime_error("mosquitto_sub did not subscribe: " + process_.err());
}

std::vector<Mailbox::Letter> Mailbox::letters() const {
  std::vector<Letter> all;
  std::istringstream lines(process_.out());
  // A line that reaches the end of the output is still being written.
  for (std::string line; std::getline(lines, line) && !lines.eof();) {
    const std::size_t tab = line.find('\t');
    if (line.starts_with('>')) all.push_back({line.substr(1, tab - 1), line.substr(tab + 1)});
  }
  return all;
}

bool Mailbox::last_has(const std::string& text) const {
  const std::vector<Letter> all = letters();
  return !all.empty() && all.back().payload.find(text) != std::string::npos;
}

}  // namespace tacit::testing
