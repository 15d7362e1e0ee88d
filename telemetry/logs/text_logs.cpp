#include "telemetry/logs/text_logs.hpp"

#include <fmt/core.h>

namespace tacit::telemetry {

void SkippedLines::note(const TextLine& line, const std::string& cause) {
  FaultCount& faults = line.ended ? skipped_ : cut_;
  if (faults.note(line.number)) faults.cause = cause;
}

bool SkippedLines::refuse_long(const TextLine& line) {
  if (line.too_long)
    note(line, fmt::format("longer than input.limits.payload ({} bytes)", log_.options.limits.payload));
  return line.too_long;
}

void SkippedLines::report() {
  const FaultCount& first = skipped_.count > 0 ? skipped_ : cut_;
  if (log_.report.samples == 0 && first.count > 0) log_.fail(first.first, first.cause);
  if (skipped_.count > 0) {
    const std::string others = skipped_.count > 1 ? fmt::format(" and {} more", skipped_.count - 1) : "";
    log_.warn(skipped_.first, fmt::format("{}; skipped this line{}", skipped_.cause, others));
  }
  if (cut_.count > 0)
    log_.warn(cut_.first, "cut off in the middle of this line; everything before it was read");
}

}  // namespace tacit::telemetry
