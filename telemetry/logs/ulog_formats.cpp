#include "telemetry/logs/ulog_formats.hpp"

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"

namespace tacit::telemetry {
namespace {

constexpr std::size_t kLargestUlogMessage = 65535;
constexpr int kDeepestUlogNesting = 8;

}  // namespace

void UlogFormats::define(std::string_view text) {
  text = text.substr(0, text.find('\0'));
  const std::string name(take_until(text, ':'));
  fields_[name] = text;
}

std::optional<UlogLayout> UlogFormats::layout(std::string_view name) const {
  UlogLayout made;
  if (name.size() > kLongestName || !flatten(name, "", 0, made)) return std::nullopt;
  return made;
}

bool UlogFormats::flatten(std::string_view name, const std::string& prefix, int depth,
                          UlogLayout& layout) const {
  const auto found = fields_.find(name);
  // Every format takes at least a byte, so the limit on size also bounds the work.
  if (found == fields_.end() || found->second.empty() || depth > kDeepestUlogNesting) return false;
  for (std::string_view rest = found->second; !rest.empty();) {
    if (!add_field(take_until(rest, ';'), prefix, depth, layout)) return false;
  }
  return true;
}

bool UlogFormats::add_field(std::string_view declaration, const std::string& prefix, int depth,
                            UlogLayout& layout) const {
  if (declaration.size() + prefix.size() > kLongestName) return false;
  const std::optional<ArrayType> type = split_array_type(take_until(declaration, ' '));
  if (!type || declaration.empty()) return false;
  const std::string name = prefix + std::string(declaration);

  if (const std::optional<Scalar> scalar = scalar_named(type->element)) {
    const std::size_t end = layout.size + size_of(*scalar) * std::max<std::size_t>(type->count, 1);
    if (end > kLargestUlogMessage) return false;
    if (!declaration.starts_with("_padding"))
      layout.least_size = add_slots(layout.slots, name, *scalar, type->count, layout.size);
    layout.size = end;
    return true;
  }
  if (type->count == 0) return flatten(type->element, name + '.', depth + 1, layout);
  for (std::size_t index = 0; index < type->count; ++index) {
    if (!flatten(type->element, fmt::format("{}[{}].", name, index), depth + 1, layout)) return false;
  }
  return true;
}

}  // namespace tacit::telemetry
