#include "daemon/exports/rule_formats.hpp"

#include <array>
#include <stdexcept>

#include <fmt/format.h>

#include "monitor/rule_set_json.hpp"

namespace tacit::daemon::exports {

const RuleFormat& rule_format(std::string_view name) {
  static const std::array<RuleFormat, 4> formats{
      {{"json", "json", [](const monitor::RuleSet& rules) { return monitor::to_json(rules) + "\n"; }},
       {"spot", "ltlf", to_spot},
       {"dot", "dot", to_dot},
       {"c", "c", to_c}}};
  for (const RuleFormat& format : formats) {
    if (format.name == name) return format;
  }
  throw std::invalid_argument(fmt::format(R"(unknown format "{}"; choose json, spot, dot or c)", name));
}

}  // namespace tacit::daemon::exports
