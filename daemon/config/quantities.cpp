#include "daemon/config/quantities.hpp"

#include <charconv>
#include <map>
#include <stdexcept>

#include <fmt/format.h>

namespace tacit::daemon {
namespace {

double parse_quantity(std::string_view text, const std::map<std::string_view, double>& units,
                      std::string_view usual_unit, std::string_view examples) {
  constexpr double kLargest = 1e15;
  double number = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  std::string_view unit = text.substr(rest - text.data());
  while (unit.starts_with(' ')) unit.remove_prefix(1);
  if (error == std::errc{} && number >= 0) {
    if (unit.empty() && number == 0) return 0;
    if (unit.empty())
      throw std::invalid_argument(fmt::format(R"("{0}" has no unit; write "{0}{1}")", text, usual_unit));
    const auto factor = units.find(unit);
    if (factor != units.end() && number * factor->second < kLargest) return number * factor->second;
  }
  throw std::invalid_argument(fmt::format(R"("{}" is not a quantity such as {})", text, examples));
}

}  // namespace

double parse_duration(std::string_view text) {
  return parse_quantity(text, {{"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}},
                        "s", "500ms, 5s, 10m, 2h or 30d");
}

std::size_t parse_size(std::string_view text) {
  const std::map<std::string_view, double> units{{"B", 1},        {"kB", 1e3},     {"KB", 1e3},
                                                 {"MB", 1e6},     {"GB", 1e9},     {"TB", 1e12},
                                                 {"KiB", 0x1p10}, {"MiB", 0x1p20}, {"GiB", 0x1p30}};
  return static_cast<std::size_t>(parse_quantity(text, units, "MB", "64kB, 256MB or 2GB"));
}

}  // namespace tacit::daemon
