// What a broker carries, for someone who has yet to write a configuration.
#pragma once

#include <map>
#include <span>
#include <string>

#include "daemon/signals/feed_guess.hpp"
#include "daemon/signals/signal_table.hpp"

namespace tacit::daemon {

class FirstContact {
 public:
  /// `heard` came in `seconds`.
  FirstContact(std::span<const HeardMessage> heard, double seconds, const InputSettings& input);

  /// With `all`, signals that the profile leaves out are listed too.
  std::string text(bool all) const;
  std::string json() const;

 private:
  struct Topic {
    std::size_t messages = 0;
    std::size_t retained = 0;
    std::size_t decoded = 0;
    std::string format;
    std::string cause;  ///< Why the last message that was not decoded was not.
  };

  void count_raw_signals(std::span<const HeardMessage> heard);
  std::string topics_text() const;
  std::string configuration() const;

  double seconds_;
  FeedGuess guess_;
  std::map<std::string, Topic> topics_;
  std::map<std::string, HeardVehicle> vehicles_;
};

}  // namespace tacit::daemon
