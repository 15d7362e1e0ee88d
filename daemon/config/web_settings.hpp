#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "monitor/rule_set.hpp"

namespace tacit::daemon {

class ConfigTable;

struct WebhookSettings {
  std::string url;  ///< Empty for no webhook.
  std::filesystem::path token_file;
  std::filesystem::path ca_file;
  monitor::Severity severity = monitor::Severity::Notice;  ///< The least that is sent.
  double timeout = 10;                                     ///< Seconds for one attempt.
  double first_retry = 1;                                  ///< Seconds; each further wait is twice as long.
  int attempts = 10;
  int queue = 1000;
};

/// The page, the API and the webhook.
struct WebSettings {
  std::string listen = "127.0.0.1:8421";  ///< `HOST:PORT`, with port 0 for any free one; or `off`.
  std::filesystem::path token_file;
  std::vector<std::string> hosts;  ///< Names under which the page is reached, beside addresses and localhost.
  double timeout = 10;             ///< Seconds for a client to send its request, or to take the answer.
  WebhookSettings webhook;

  bool serves() const { return listen != "off"; }
};

void read_web_settings(ConfigTable& root, WebSettings& settings);

struct ListenAddress {
  std::string host;  ///< A numeric address.
  std::uint16_t port = 0;
  bool loopback = false;
};

/// Reads `HOST:PORT`, where HOST is an address or `localhost`. Throws std::invalid_argument.
ListenAddress parse_listen_address(std::string_view text);

/// The secret in `file`, or without a file in the environment variable; empty if there is neither.
/// Throws std::runtime_error if the file cannot be read or the secret cannot stand in a header.
std::string read_token(const std::filesystem::path& file, const char* variable);

}  // namespace tacit::daemon
