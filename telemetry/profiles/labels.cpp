#include <algorithm>
#include <cctype>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/profiles/plan.hpp"
#include "telemetry/profiles/profile.hpp"

namespace tacit::telemetry {
namespace {

/// Each `*` matches a number; `last` gets that of the last one.
bool fits_numbered(std::string_view pattern, std::string_view name, int& last) {
  constexpr std::ptrdiff_t kMostDigits = 6;
  for (const char wanted : pattern) {
    const auto digits =
        std::ranges::find_if_not(name, [](unsigned char c) { return std::isdigit(c) != 0; }) - name.begin();
    if (wanted == '*' ? digits == 0 || digits > kMostDigits : !name.starts_with(wanted)) return false;
    if (wanted == '*') last = std::stoi(std::string(name.substr(0, digits)));
    name.remove_prefix(wanted == '*' ? digits : 1);
  }
  return name.empty();
}

}  // namespace

std::string label_in(const std::map<std::string, std::string>& labels, std::string_view signal) {
  const std::string name = lower_case(signal);
  if (const auto exact = labels.find(name); exact != labels.end()) return exact->second;
  for (const auto& [pattern, form] : labels) {
    int number = 0;
    if (!fits_numbered(pattern, name, number)) continue;
    std::string label = form;
    for (const auto& [mark, value] : {std::pair<std::string_view, int>{"{}", number}, {"{+1}", number + 1}}) {
      if (const std::size_t place = label.find(mark); place != std::string::npos)
        label.replace(place, mark.size(), std::to_string(value));
    }
    return label;
  }
  return {};
}

std::string autopilot_unit(std::string_view signal) {
  // A name without its message could be anybody's.
  if (signal.find('.') == std::string_view::npos) return {};
  const Field field{signal, 0};
  for (const char* autopilot : {"mavlink", "ardupilot", "px4"}) {
    const ProfilePointer profile = Profiles().named(autopilot);
    for (const Plan::Output& output : Plan(*profile, {&field, 1}).outputs) {
      if (!output.choice->unit.empty()) return output.choice->unit;
    }
  }
  return {};
}

}  // namespace tacit::telemetry
