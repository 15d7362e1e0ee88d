#include "telemetry/simulator/fault.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "telemetry/printable.hpp"

namespace tacit::telemetry::simulator {

std::string_view to_string(Fault::Kind kind) { return kFaultNames.at(static_cast<std::size_t>(kind)); }

Fault parse_fault(std::string_view text) {
  const std::size_t colon = text.find(':');
  const auto found = std::ranges::find(kFaultNames, text.substr(0, colon));
  if (found == kFaultNames.end()) {
    throw std::invalid_argument(
        fmt::format("unknown fault \"{}\"; choose from {}", printable(text), fmt::join(kFaultNames, ", ")));
  }
  Fault fault{.kind = static_cast<Fault::Kind>(found - kFaultNames.begin())};
  if (colon != std::string_view::npos) fault.target = text.substr(colon + 1);
  return fault;
}

}  // namespace tacit::telemetry::simulator
