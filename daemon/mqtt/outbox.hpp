// What waits to be published: a bounded queue of alerts, and the newest payload of each retained topic.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>

#include "daemon/store/live_store.hpp"

namespace tacit::daemon {

/// Thread-safe.
class Outbox {
 public:
  struct Counts {
    std::int64_t waiting = 0;
    std::int64_t delivered = 0;
    std::int64_t overflowed = 0;
    std::int64_t refused = 0;
  };

  /// `stored` is what an earlier process did not deliver.
  Outbox(std::vector<OutgoingMessage> stored, std::size_t limit);

  /// In a full queue, the oldest message gives way.
  void post(std::string topic, std::string payload);
  /// Published if it differs from the last payload, and again on each new connection.
  void retain(const std::string& topic, std::string payload);
  /// Sets the limit, and gives retained topics that the broker refused another try.
  void configure(std::size_t limit);
  Counts counts() const;

  /// What the store must do to hold the queue as it is now.
  OutboxChanges take_changes();

  /// A new connection begins: all that is unanswered is to be sent again.
  void rewind();
  std::optional<OutgoingMessage> next();
  void answered(std::uint64_t key, bool accepted);
  /// Whether the broker has answered everything.
  bool drained() const;
  /// Returns once anything has happened since the last return, or `wake` was called.
  void wait(const std::stop_token& stop, std::chrono::milliseconds longest);
  void wake();

 private:
  struct Notice {
    std::string payload;
    std::uint64_t key = 0;  ///< While the broker's answer is due.
    bool due = true;
    bool refused = false;  ///< Not sent again: Mosquitto hangs up after each refusal.
  };

  void remove(std::map<std::uint64_t, OutgoingMessage>::iterator message);
  void signal();

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  bool news_ = false;
  std::size_t limit_;
  std::map<std::uint64_t, OutgoingMessage> queue_;
  std::map<std::string, Notice> notices_;
  std::uint64_t last_key_ = 0;
  std::uint64_t sent_through_ = 0;
  std::uint64_t stored_through_ = 0;
  std::vector<std::uint64_t> removed_;
  Counts counts_;
};

}  // namespace tacit::daemon
