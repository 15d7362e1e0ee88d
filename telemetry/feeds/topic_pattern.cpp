#include "telemetry/feeds/topic_pattern.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"

namespace tacit::telemetry {
namespace {

/// Takes the first level off `topic`, which is empty after its last.
std::string_view take_level(std::optional<std::string_view>& topic) {
  const std::size_t slash = topic->find('/');
  const std::string_view level = topic->substr(0, slash);
  topic = slash == std::string_view::npos ? std::nullopt : std::optional(topic->substr(slash + 1));
  return level;
}

std::string_view TopicParts::* topic_part(std::string_view name) {
  if (name == "vehicle") return &TopicParts::vehicle;
  if (name == "message") return &TopicParts::message;
  if (name == "field") return &TopicParts::field;
  if (name == "time") return &TopicParts::time;
  throw std::invalid_argument("the named parts are {vehicle}, {message}, {field} and {time}");
}

}  // namespace

TopicPattern::TopicPattern(std::string_view pattern) try {
  if (pattern.empty()) throw std::invalid_argument("it is empty");
  if (pattern.starts_with("$share/"))
    throw std::invalid_argument("a shared subscription would tear one vehicle's stream apart");
  for (std::optional rest = pattern; rest;) {
    const std::string_view level = take_level(rest);
    filter_ += level.find('{') == std::string_view::npos ? level : "+";
    if (rest) filter_ += '/';
    if (level == "#" && !rest) {
      open_ended_ = true;
    } else {
      levels_.push_back(level == "+" ? Level{} : parse_level(level));
    }
  }
} catch (const std::invalid_argument& error) {
  throw std::invalid_argument(fmt::format("topic pattern {}: {}", excerpt(pattern), error.what()));
}

TopicPattern::Level TopicPattern::parse_level(std::string_view text) {
  if (text.find_first_of("+#") != std::string_view::npos)
    throw std::invalid_argument("+ must be a whole level, and # the whole last level");
  Level level(1);
  while (true) {
    const std::size_t open = text.find('{');
    level.back().text = text.substr(0, open);
    if (level.back().text.find('}') != std::string::npos) throw std::invalid_argument("a } has no {");
    if (open == std::string_view::npos) return level;
    const std::size_t close = text.find('}', open);
    if (close == std::string_view::npos) throw std::invalid_argument("a { has no }");
    if (open == 0 && level.size() > 1) throw std::invalid_argument("two named parts need text between them");
    level.push_back({topic_part(text.substr(open + 1, close - open - 1))});
    text.remove_prefix(close + 1);
  }
}

bool TopicPattern::match_level(const Level& level, std::string_view text, TopicParts& parts) {
  for (const Piece& piece : level) {
    if (piece.part != nullptr) {
      if (text.size() <= piece.text.size()) return false;
      const std::size_t end =
          &piece == &level.back() ? text.size() - piece.text.size() : text.find(piece.text, 1);
      if (end == std::string_view::npos) return false;
      parts.*piece.part = text.substr(0, end);
      text.remove_prefix(end);
    }
    if (!text.starts_with(piece.text)) return false;
    text.remove_prefix(piece.text.size());
  }
  return level.empty() || text.empty();
}

std::optional<TopicParts> TopicPattern::match(std::string_view topic) const {
  TopicParts parts;
  std::optional rest = topic;
  for (const Level& level : levels_) {
    if (!rest || !match_level(level, take_level(rest), parts)) return std::nullopt;
  }
  if (rest && !open_ended_) return std::nullopt;
  parts.rest = rest.value_or("");
  return parts;
}

bool TopicPattern::names(std::string_view TopicParts::* part) const {
  return std::ranges::any_of(levels_, [&](const Level& level) {
    return std::ranges::any_of(level, [&](const Piece& piece) { return piece.part == part; });
  });
}

bool filter_covers(std::string_view wide, std::string_view narrow) {
  std::optional outer = wide;
  std::optional inner = narrow;
  while (outer) {
    const std::string_view level = take_level(outer);
    if (level == "#") return true;
    if (!inner) return false;
    const std::string_view other = take_level(inner);
    if (other == "#" || (level != "+" && level != other)) return false;
  }
  return !inner;
}

}  // namespace tacit::telemetry
