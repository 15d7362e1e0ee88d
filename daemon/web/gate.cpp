#include "daemon/web/gate.hpp"

#include <openssl/crypto.h>
#include <unistd.h>

#include <array>
#include <cctype>

#include <fmt/format.h>

namespace tacit::daemon::web {
namespace {

constexpr std::size_t kShortestToken = 16;

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

std::string without_port(const std::string& authority) {
  const std::size_t last = authority.find_last_not_of("0123456789");
  return last != std::string::npos && authority[last] == ':' ? authority.substr(0, last) : authority;
}

std::string machine_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? lower_case(name.data()) : "localhost";
}

}  // namespace

Gate::Gate(const WebSettings& settings)
    : loopback_(parse_listen_address(settings.listen).loopback),
      token_(read_token(settings.token_file, "TACIT_HTTP_TOKEN")),
      machine_(machine_name()) {
  if (!loopback_ && token_.size() < kShortestToken) {
    throw std::invalid_argument(
        fmt::format("{} can be reached from other machines, so it needs a token of at least {} characters: "
                    "set TACIT_HTTP_TOKEN, or token_file under [http]",
                    settings.listen, kShortestToken));
  }
  for (const std::string& host : settings.hosts) configured_hosts_.insert(without_port(lower_case(host)));
}

bool Gate::known_host(const std::string& host) const {
  if (configured_hosts_.contains(host)) return true;
  if (!loopback_ && (host == machine_ || host == machine_ + ".local")) return true;
  try {
    // A foreign site can point its own name at this server, but it cannot make its name an address.
    return parse_listen_address(host + ":0").loopback || !loopback_;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

void Gate::check_source(const Request& request) const {
  const std::string host = lower_case(request.header("host"));
  if (!known_host(without_port(host))) {
    throw Refusal(403,
                  fmt::format(R"(unknown host "{}"; if it is yours, add it to hosts under [http])", host));
  }
  if (request.headers.contains("origin")) {
    const std::string origin = lower_case(request.header("origin"));
    const bool web = origin.starts_with("http://") || origin.starts_with("https://");
    const std::string site = web ? origin.substr(origin.find("//") + 2) : "";
    // A proxy may pass on a Host of its own, while the browser's Origin names the proxy.
    const bool proxied =
        !configured_hosts_.contains(without_port(host)) && configured_hosts_.contains(without_port(site));
    if (site != host && !proxied) throw Refusal(403, "requests from other sites are refused");
  }
  const std::string site = request.header("sec-fetch-site");
  const bool follows_a_link = request.method == "GET" && request.header("sec-fetch-dest") == "document";
  if ((site == "cross-site" || site == "same-site") && !follows_a_link) {
    throw Refusal(403, "requests from other sites are refused");
  }
}

bool Gate::authorised(const Request& request) const {
  if (token_.empty()) return true;
  constexpr std::string_view kScheme = "bearer ";
  const std::string given = request.header("authorization");
  return given.size() == kScheme.size() + token_.size() && lower_case(given).starts_with(kScheme) &&
         CRYPTO_memcmp(given.data() + kScheme.size(), token_.data(), token_.size()) == 0;
}

}  // namespace tacit::daemon::web
