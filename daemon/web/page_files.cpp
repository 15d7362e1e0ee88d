#include "daemon/web/page_files.hpp"

#include <openssl/evp.h>

#include <array>
#include <map>

#include <fmt/format.h>

namespace tacit::embedded {
const std::map<std::string_view, std::string_view>& page();
}

namespace tacit::daemon::web {
namespace {

/// Drops a module's imports, and `export` from its declarations.
void append_module(std::string& script, std::string_view source) {
  while (!source.empty()) {
    if (source.starts_with("export ")) source.remove_prefix(std::string_view("export ").size());
    const bool import = source.starts_with("import ");
    const std::size_t end = std::min(source.find(import ? ';' : '\n'), source.size() - 1) + 1;
    if (!import) script += source.substr(0, end);
    source.remove_prefix(end);
  }
}

/// All modules as one, since a report cannot load files. Their top-level names are unique, and only
/// main.js, which comes last, does anything when loaded.
const std::string& joined_script() {
  static const std::string script = [] {
    std::string joined;
    for (const auto& [name, source] : embedded::page()) {
      if (name.ends_with(".js") && name != "main.js") append_module(joined, source);
    }
    append_module(joined, embedded::page().at("main.js"));
    return joined;
  }();
  return script;
}

std::string joined_style() {
  std::string joined;
  for (const auto& [name, source] : embedded::page()) {
    if (name.ends_with(".css")) joined += source;
  }
  return joined;
}

std::string page_with(std::string_view head) {
  constexpr std::string_view kPlace = "<!-- style and script -->";
  std::string page(embedded::page().at("index.html"));
  return page.replace(page.find(kPlace), kPlace.size(), head);
}

/// How a content security policy names this very text.
std::string policy_hash(std::string_view text) {
  std::array<unsigned char, 32> digest{};
  EVP_Digest(text.data(), text.size(), digest.data(), nullptr, EVP_sha256(), nullptr);
  std::array<unsigned char, 45> base64{};
  const int length = EVP_EncodeBlock(base64.data(), digest.data(), digest.size());
  return fmt::format("'sha256-{}'", std::string(base64.begin(), base64.begin() + length));
}

}  // namespace

std::optional<Response> page_file(std::string_view name) {
  if (name.empty()) {
    return Response{200, "text/html; charset=utf-8",
                    page_with(R"(<link rel="icon" href="icon.svg"><link rel="stylesheet" href="style.css">)"
                              R"(<script type="module" src="app.js"></script>)")};
  }
  if (name == "app.js") return Response{200, "text/javascript; charset=utf-8", joined_script()};
  if (name == "style.css") return Response{200, "text/css; charset=utf-8", joined_style()};
  if (name == "icon.svg") return Response{200, "image/svg+xml", std::string(embedded::page().at(name))};
  return std::nullopt;
}

std::string standalone_page(std::string_view answers) {
  std::string data;
  for (const char c : answers) data += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
  const std::string style = joined_style();
  return page_with(fmt::format(
      R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src {}; style-src {}; )"
      R"(base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'">)"
      R"(<style>{}</style><script type="application/json" id="answers">{}</script>)"
      R"(<script type="module">{}</script>)",
      policy_hash(joined_script()), policy_hash(style), style, data, joined_script()));
}

}  // namespace tacit::daemon::web
