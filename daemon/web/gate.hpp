// Who may ask. The checks on Host and Origin keep other web sites from using an operator's browser.
#pragma once

#include <set>
#include <string>

#include "daemon/config/web_settings.hpp"
#include "daemon/web/http.hpp"

namespace tacit::daemon::web {

class Gate {
 public:
  /// Throws std::invalid_argument if the address is not loopback and there is no good token.
  explicit Gate(const WebSettings& settings);

  /// Throws a Refusal unless the request names this server and comes from its own page, or from no page.
  void check_source(const Request& request) const;
  /// The request carries the token, or none is needed.
  bool authorised(const Request& request) const;

 private:
  bool known_host(const std::string& host) const;

  bool loopback_;
  std::string token_;
  std::set<std::string> configured_hosts_;
  std::string machine_;
};

}  // namespace tacit::daemon::web
