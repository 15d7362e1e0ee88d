#include "daemon/config/input_settings.hpp"

#include "daemon/config/table.hpp"

namespace tacit::daemon {

void read_input_settings(ConfigTable& root, InputSettings& settings) {
  std::vector<telemetry::FeedSettings> feeds;
  if (root.tables("feed", [&](ConfigTable& feed) { feed.read("topics", feeds.emplace_back().topics); }))
    settings.feeds = feeds;
}

}  // namespace tacit::daemon
