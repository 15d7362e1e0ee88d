// Proposes feeds for messages overheard on a broker.
#pragma once

#include <span>
#include <vector>

#include "daemon/config/input_settings.hpp"
#include "daemon/signals/payload_survey.hpp"

namespace tacit::daemon {

struct FeedGuess {
  std::vector<telemetry::FeedSettings> feeds;
  bool already_configured = true;  ///< The feeds in force read everything that can be read.
};

/// For each family of topics: the feeds in force if they read it, or else one of config/feeds, or else a
/// feed made from what the messages show. Every proposal has decoded most of its messages.
FeedGuess guess_feeds(std::span<const HeardMessage> heard, const InputSettings& input);

}  // namespace tacit::daemon
