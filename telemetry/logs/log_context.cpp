#include "telemetry/logs/log_context.hpp"

#include <fmt/core.h>

namespace tacit::telemetry {

ProfilePointer LogContext::choose_profile(const ProfilePointer& usual) {
  const ProfilePointer& chosen = options.profile ? options.profile : usual;
  report.profile = chosen->name;
  return options.raw ? std::make_shared<const Profile>() : chosen;
}

std::string LogContext::at(std::uint64_t line, const std::string& text) const {
  return line == 0 ? fmt::format("{}: {}", file, text) : fmt::format("{}:{}: {}", file, line, text);
}

void LogContext::skip_damage(ByteSource& source, std::size_t count) {
  if (!in_damage(source)) damage_.note(source.offset());
  source.skip(count);
  damaged_bytes_ += count;
  damage_end_ = source.offset();
}

void LogContext::note_cut(std::uint64_t offset) {
  warn(0, fmt::format("cut off in the middle of a record at byte {}; everything before it was read", offset));
}

void LogContext::warn_of_damage() {
  if (damage_.count == 0) return;
  warn(0, fmt::format("skipped {} damaged {}, {} bytes in all, the first at byte {}", damage_.count,
                      damage_.count == 1 ? "stretch" : "stretches", damaged_bytes_, damage_.first));
}

}  // namespace tacit::telemetry
