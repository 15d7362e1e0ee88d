// Everything under /api/. docs/api.md lists the addresses.
#pragma once

#include "daemon/store/store.hpp"
#include "daemon/web/archive.hpp"
#include "daemon/web/http.hpp"
#include "daemon/web/live_status.hpp"

namespace tacit::daemon::web {

class Api {
 public:
  explicit Api(Store& store) : store_(store), archive_(store) {}

  /// `live` is null without a running daemon. Throws a Refusal for a wrong request.
  Response answer(const Request& request, const LiveStatus* live);

 private:
  Store& store_;
  Archive archive_;
};

}  // namespace tacit::daemon::web
