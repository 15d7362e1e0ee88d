#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daemon/store/store.hpp"

namespace tacit::daemon::exports {

/// One quoted cell that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

/// RFC 4180, with a header line. A byte order mark comes first if there is anything but ASCII.
std::string alerts_csv(const std::vector<AlertRecord>& alerts);

}  // namespace tacit::daemon::exports
