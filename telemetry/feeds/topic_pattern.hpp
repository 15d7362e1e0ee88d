// MQTT topic filters with named parts: `telemetry/{vehicle}/#`, `ha/sensor/{vehicle}_{field}/state`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tacit::telemetry {

/// What a topic says; empty where the pattern does not ask.
struct TopicParts {
  std::string_view vehicle;
  std::string_view message;
  std::string_view field;
  std::string_view time;
  std::string_view rest;  ///< What `#` stood for.
};

class TopicPattern {
 public:
  /// Throws std::invalid_argument.
  explicit TopicPattern(std::string_view pattern);

  /// The filter to subscribe with.
  const std::string& filter() const { return filter_; }
  /// Within a level, each named part but the last takes as little as it can.
  std::optional<TopicParts> match(std::string_view topic) const;
  bool names(std::string_view TopicParts::* part) const;

 private:
  /// A named part, if any, and the text after it.
  struct Piece {
    std::string_view TopicParts::* part = nullptr;
    std::string text;
  };
  using Level = std::vector<Piece>;  ///< Empty for `+`.

  static Level parse_level(std::string_view text);
  static bool match_level(const Level& level, std::string_view text, TopicParts& parts);

  std::vector<Level> levels_;
  bool open_ended_ = false;
  std::string filter_;
};

/// Whether every topic that the MQTT filter `narrow` matches is matched by `wide`.
bool filter_covers(std::string_view wide, std::string_view narrow);

}  // namespace tacit::telemetry
