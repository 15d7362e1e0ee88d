#pragma once

#include <string>

namespace tacit::daemon {

class ConfigTable;

/// The page, the API and the webhook.
struct WebSettings {
  std::string listen = "127.0.0.1:8421";
};

void read_web_settings(ConfigTable& root, WebSettings& settings);

}  // namespace tacit::daemon
