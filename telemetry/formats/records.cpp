#include "telemetry/formats/records.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"

namespace tacit::telemetry {

Entry take_entry(std::vector<Entry>& entries, std::string_view name) {
  if (name.empty()) return {};
  const auto found = std::ranges::find(entries, name, [](const Entry& entry) { return entry.field.name; });
  if (found == entries.end()) return {};
  const Entry taken = *found;
  entries.erase(found);
  return taken;
}

void Records::clear() {
  starts_.clear();
  fields_.clear();
  shared_.clear();
  texts_.release();
}

void Records::open(std::string_view key) {
  starts_.push_back({fields_.size(), key});
  check_size();
}

Entry& Records::add(std::string_view name, bool shared) {
  if (name.size() > kLongestName)
    throw LimitExceeded(fmt::format("the name {} is longer than {} bytes", excerpt(name), kLongestName));
  check_size();
  return (shared ? shared_ : fields_).emplace_back(Entry{{.name = name}});
}

void Records::add_text(std::string_view name, std::string_view text) {
  Entry& entry = add(name);
  entry.spelling = text;
  set_value(entry.field, text);
}

std::string_view Records::keep(std::initializer_list<std::string_view> parts) {
  std::size_t size = 0;
  for (const std::string_view part : parts) size += part.size();
  if (size == 0) return {};
  char* const start = static_cast<char*>(texts_.allocate(size, 1));
  char* next = start;
  for (const std::string_view part : parts) next = std::ranges::copy(part, next).out;
  return {start, size};
}

void Records::copy(std::size_t record, std::vector<Entry>& entries) const {
  const std::size_t end = record + 1 < size() ? starts_[record + 1].field : fields_.size();
  entries.assign(fields_.data() + starts_[record].field, fields_.data() + end);
  entries.insert(entries.end(), shared_.begin(), shared_.end());
}

void Records::check_size() const {
  // Shared fields count once for each record, since each gets a copy.
  if (fields_.size() + (shared_.size() + 1) * std::max<std::size_t>(size(), 1) > kMostValues)
    throw LimitExceeded(fmt::format("more than {} values in one message", kMostValues));
}

}  // namespace tacit::telemetry
