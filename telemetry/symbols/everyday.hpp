// Signals and amounts as a pilot says them. Formulas and JSON keep the raw names and units.
#pragma once

#include <string>
#include <string_view>

#include "telemetry/symbols/feature.hpp"

namespace tacit::telemetry {

struct EverydayUnit {
  std::string_view name;
  double factor = 1;  ///< Turns a raw value into this unit.
};

/// Degrees for radians, volts for millivolts, metres for centimetres. Any other unit is its own.
EverydayUnit everyday_unit(std::string_view raw);

/// `10.9 V` for 10900 `mV`.
std::string everyday_amount(double value, std::string_view raw_unit, int digits = 6);

inline const std::string& everyday_name(const Signal& signal) {
  return signal.label.empty() ? signal.name : signal.label;
}

/// A sentence that begins with the signal's name, with a capital. A raw name keeps its spelling.
std::string as_sentence_about(const Signal& signal, std::string text);

}  // namespace tacit::telemetry
