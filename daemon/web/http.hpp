// Requests and answers as plain values, so that only http_listener.cpp needs Beast.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tacit::daemon::web {

struct Request {
  std::string method;                          ///< HEAD arrives as GET.
  std::vector<std::string> path;               ///< Its segments, decoded.
  std::map<std::string, std::string> query;    ///< Decoded.
  std::map<std::string, std::string> headers;  ///< By lower-case name; repeated ones are joined by commas.

  /// Empty if absent.
  std::string header(const std::string& name) const;
  std::string parameter(const std::string& name) const;
};

struct Response {
  int status = 200;
  std::string content_type;
  std::string body;
  std::map<std::string, std::string> headers;
};

/// Thrown to answer with an error status.
struct Refusal : std::runtime_error {
  Refusal(int code, const std::string& cause) : std::runtime_error(cause), status(code) {}
  int status;
};

/// `{"error": cause}`.
Response error_response(int status, std::string_view cause);
Response wrong_method(const std::string& allowed);

/// A request for `/path?query`, without headers. Throws a Refusal if the target is malformed.
Request parse_target(std::string method, std::string_view target);

/// One path segment, spelled as JavaScript's encodeURIComponent spells it.
std::string encode_segment(std::string_view text);

}  // namespace tacit::daemon::web
