#include "daemon/signals/topic_guess.hpp"

#include <algorithm>

#include "telemetry/formats/value_text.hpp"

namespace tacit::daemon {
namespace {

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

/// `wren1`, but not the `v2` of an interface.
bool looks_like_id(std::string_view level) {
  const bool version = level.size() == 2 && level[0] == 'v';
  return !version && std::ranges::any_of(level, is_decimal_digit);
}

}  // namespace

std::string topic_root(std::string_view topic) {
  std::string root(telemetry::take_until(topic, '/'));
  std::erase_if(root, is_decimal_digit);
  return root;
}

void TopicFamily::add(std::string_view topic) {
  levels_.resize(std::ranges::count(topic, '/') + 1);
  for (std::set<std::string>& level : levels_) level.emplace(telemetry::take_until(topic, '/'));
}

bool TopicFamily::varies(bool last_taken) const {
  return std::any_of(levels_.begin(), levels_.end() - (last_taken ? 1 : 0),
                     [](const auto& level) { return level.size() > 1; });
}

std::string TopicFamily::pattern(bool vehicle, const std::string& last) const {
  const std::size_t open = levels_.size() - (last.empty() ? 0 : 1);
  std::size_t best = levels_.size();
  int best_merit = 0;
  for (std::size_t index = 0; index < open && vehicle; ++index) {
    const std::set<std::string>& level = levels_[index];
    const int merit = (level.size() > 1 ? 4 : 0) + (looks_like_id(*level.begin()) ? 2 : 0) +
                      (index == 1 && levels_.size() > 2 ? 1 : 0);
    if (merit <= best_merit || level.contains("")) continue;
    best = index;
    best_merit = merit;
  }
  std::string text;
  for (std::size_t index = 0; index < levels_.size(); ++index) {
    const std::string& first = *levels_[index].begin();
    const bool literal = levels_[index].size() == 1 && first.find_first_of("{}+#$") == std::string::npos;
    if (index > 0) text += '/';
    text += index == open ? last : index == best ? "{vehicle}" : literal ? first : "+";
  }
  return text;
}

}  // namespace tacit::daemon
