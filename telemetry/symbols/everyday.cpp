#include "telemetry/symbols/everyday.hpp"

#include <algorithm>
#include <cctype>
#include <numbers>

#include "telemetry/symbols/naming.hpp"

namespace tacit::telemetry {

EverydayUnit everyday_unit(std::string_view raw) {
  constexpr double kDegreesInRadian = 180 / std::numbers::pi;
  static constexpr std::pair<std::string_view, EverydayUnit> kUnits[] = {
      {"rad", {"deg", kDegreesInRadian}},
      {"rad/s", {"deg/s", kDegreesInRadian}},
      {"ddeg", {"deg", 0.1}},
      {"cdeg", {"deg", 0.01}},
      {"degE7", {"deg", 1e-7}},
      {"cdegC", {"degC", 0.01}},
      {"mV", {"V", 0.001}},
      {"cV", {"V", 0.01}},
      {"mA", {"A", 0.001}},
      {"cA", {"A", 0.01}},
      {"mm", {"m", 0.001}},
      {"cm", {"m", 0.01}},
      {"mm/s", {"m/s", 0.001}},
      {"cm/s", {"m/s", 0.01}},
      {"mG", {"g", 0.001}},
      {"us", {"µs"}},
  };
  const auto* found = std::ranges::find(kUnits, raw, [](const auto& entry) { return entry.first; });
  return found == std::end(kUnits) ? EverydayUnit{raw} : found->second;
}

std::string everyday_amount(double value, std::string_view raw_unit, int digits) {
  const EverydayUnit unit = everyday_unit(raw_unit);
  if (raw_unit == "%") return number_text(value, digits) + "%";
  // A round number of radians is no round number of degrees.
  return quantity_text(value * unit.factor, unit.name,
                       raw_unit.starts_with("rad") ? std::min(digits, 3) : digits);
}

std::string as_sentence_about(const Signal& signal, std::string text) {
  if (!signal.label.empty() && !text.empty())
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  return text;
}

}  // namespace tacit::telemetry
