// The files of daemon/web/page, which are compiled into the program.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "daemon/web/http.hpp"

namespace tacit::daemon::web {

/// The page itself for the empty name, or `app.js`, `style.css` or `icon.svg`.
std::optional<Response> page_file(std::string_view name);

/// The page as one file that loads nothing. `answers` is a JSON object of the API's answers, by address.
std::string standalone_page(std::string_view answers);

}  // namespace tacit::daemon::web
