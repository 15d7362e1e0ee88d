#include "daemon/web/http.hpp"

#include <cctype>
#include <charconv>

#include <fmt/format.h>
#include <boost/json/value.hpp>

#include "monitor/json_text.hpp"

namespace tacit::daemon::web {
namespace {

std::string percent_decoded(std::string_view text, char plus) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '%') {
      decoded += text[at] == '+' ? plus : text[at];
      continue;
    }
    const std::string_view digits = text.substr(at + 1, 2);
    unsigned byte = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() != 2) {
      throw Refusal(400, "a % in the address must be followed by two hexadecimal digits");
    }
    decoded += static_cast<char>(byte);
    at += 2;
  }
  return decoded;
}

/// Removes and returns what stands before the first `separator`.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), head.size() + 1));
  return head;
}

}  // namespace

std::string Request::header(const std::string& name) const {
  return headers.contains(name) ? headers.at(name) : "";
}

std::string Request::parameter(const std::string& name) const {
  return query.contains(name) ? query.at(name) : "";
}

Response error_response(int status, std::string_view cause) {
  return {status, "application/json", monitor::json_text(boost::json::object{{"error", cause}}) + "\n"};
}

Response wrong_method(const std::string& allowed) {
  Response response = error_response(405, "use " + allowed);
  response.headers["Allow"] = allowed;
  return response;
}

Request parse_target(std::string method, std::string_view target) {
  if (!target.starts_with('/')) throw Refusal(400, "the request's target must start with /");
  Request request{.method = std::move(method)};
  std::string_view path = take_until(target, '?').substr(1);
  while (!path.empty()) request.path.push_back(percent_decoded(take_until(path, '/'), '+'));
  while (!target.empty()) {
    std::string_view pair = take_until(target, '&');
    const std::string name = percent_decoded(take_until(pair, '='), ' ');
    request.query[name] = percent_decoded(pair, ' ');
  }
  return request;
}

std::string encode_segment(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = std::isalnum(byte) != 0 || std::string_view("-_.!~*'()").find(c) != std::string::npos;
    encoded += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

}  // namespace tacit::daemon::web
