// Tells which level of a family of topics names the vehicle, and which the message.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace tacit::daemon {

/// The same for topics that may differ only in their vehicle and message: `drone1/gps` and `drone2/battery`.
std::string topic_root(std::string_view topic);

/// Topics of one root and one depth.
class TopicFamily {
 public:
  void add(std::string_view topic);

  /// Whether any level before the last, or the last if it is not `last_taken`, differs between topics.
  bool varies(bool last_taken) const;
  bool last_varies() const { return levels_.back().size() > 1; }

  /// A pattern for them all. `last`, such as `{message}`, stands for the last level unless it is empty.
  /// With `vehicle`, the likeliest level becomes `{vehicle}`, if there is one.
  std::string pattern(bool vehicle, const std::string& last) const;

 private:
  std::vector<std::set<std::string>> levels_;
};

}  // namespace tacit::daemon
