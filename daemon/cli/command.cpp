#include "daemon/cli/command.hpp"

#include <charconv>
#include <stdexcept>

#include <fmt/format.h>

#include "daemon/config/quantities.hpp"

namespace tacit::daemon {
namespace {

template <typename Number>
Number parse_argument(const std::string& name, const std::string& text, Number low, Number high,
                      const char* kind) {
  Number value{};
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && rest == text.data() + text.size() && value >= low && value <= high)
    return value;
  throw std::invalid_argument(
      fmt::format(R"({} "{}" must be {} from {} to {})", name, text, kind, low, high));
}

}  // namespace

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
  return has(name) ? given_.at(name).back() : fallback;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? given_.at(name) : std::vector<std::string>{};
}

long Arguments::integer(const std::string& name, long fallback, long low, long high) const {
  return has(name) ? parse_argument(name, text(name), low, high, "a whole number") : fallback;
}

double Arguments::number(const std::string& name, double fallback, double low, double high) const {
  return has(name) ? parse_argument(name, text(name), low, high, "a number") : fallback;
}

double Arguments::duration(const std::string& name, double fallback) const {
  try {
    return has(name) ? parse_duration(text(name)) : fallback;
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(name + " " + error.what());
  }
}

Settings Arguments::settings() const {
  return overriding(has("--config") ? load_settings(text("--config")) : Settings{});
}

Settings Arguments::overriding(Settings settings) const {
  if (has("--db")) settings.service.database = text("--db");
  if (has("--fleet")) {
    check_fleet_name(text("--fleet"));
    settings.default_fleet = text("--fleet");
    settings.fleets.clear();
  }
  return settings;
}

Registration::Registration(Command command) { commands().push_back(std::move(command)); }

std::vector<Command>& Registration::commands() {
  static std::vector<Command> all;
  return all;
}

Option database_option() { return {"--db", Option::Kind::Value, "The database (default: tacit.db)", "FILE"}; }

Option fleet_option() { return {"--fleet", Option::Kind::Value, "The fleet (default: default)", "NAME"}; }

Option json_option() { return {"--json", Option::Kind::Flag, "Print JSON, for programs"}; }

Option output_option() {
  return {"-o,--out", Option::Kind::Value, "Write here, and not to standard output", "FILE"};
}

Option rule_option() { return {"RULE", Option::Kind::Value, "A rule's id, from rules list", "", true}; }

Option version_option() {
  return {"--version", Option::Kind::Value, "An earlier rule set (default: the active one)", "N"};
}

}  // namespace tacit::daemon
