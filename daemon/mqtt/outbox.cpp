#include "daemon/mqtt/outbox.hpp"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

namespace tacit::daemon {

Outbox::Outbox(std::vector<OutgoingMessage> stored, std::size_t limit) : limit_(limit) {
  for (OutgoingMessage& message : stored) {
    last_key_ = stored_through_ = message.key;
    queue_[last_key_] = std::move(message);
  }
}

void Outbox::signal() {
  news_ = true;
  changed_.notify_all();
}

void Outbox::remove(std::map<std::uint64_t, OutgoingMessage>::iterator message) {
  if (message->first <= stored_through_) removed_.push_back(message->first);
  queue_.erase(message);
}

void Outbox::post(std::string topic, std::string payload) {
  const std::scoped_lock lock(mutex_);
  for (; queue_.size() >= limit_; ++counts_.overflowed) remove(queue_.begin());
  ++last_key_;
  queue_[last_key_] = {last_key_, std::move(topic), std::move(payload)};
  signal();
}

void Outbox::retain(const std::string& topic, std::string payload) {
  const std::scoped_lock lock(mutex_);
  Notice& notice = notices_[topic];
  if (notice.payload == payload) return;
  notice.payload = std::move(payload);
  notice.due = true;
  signal();
}

void Outbox::configure(std::size_t limit) {
  const std::scoped_lock lock(mutex_);
  limit_ = limit;
  for (auto& [topic, notice] : notices_) notice.due = std::exchange(notice.refused, false) || notice.due;
  signal();
}

Outbox::Counts Outbox::counts() const {
  const std::scoped_lock lock(mutex_);
  Counts counts = counts_;
  counts.waiting = std::ssize(queue_);
  return counts;
}

OutboxChanges Outbox::take_changes() {
  const std::scoped_lock lock(mutex_);
  OutboxChanges changes{.removed = std::exchange(removed_, {})};
  for (auto fresh = queue_.upper_bound(stored_through_); fresh != queue_.end(); ++fresh) {
    changes.added.push_back(fresh->second);
  }
  stored_through_ = last_key_;
  return changes;
}

void Outbox::rewind() {
  const std::scoped_lock lock(mutex_);
  sent_through_ = 0;
  for (auto& [topic, notice] : notices_) {
    notice.due = true;
    notice.key = 0;
  }
}

std::optional<OutgoingMessage> Outbox::next() {
  const std::scoped_lock lock(mutex_);
  if (const auto unsent = queue_.upper_bound(sent_through_); unsent != queue_.end()) {
    sent_through_ = unsent->first;
    return unsent->second;
  }
  for (auto& [topic, notice] : notices_) {
    if (!notice.due || notice.refused || notice.key != 0) continue;
    notice.due = false;
    notice.key = ++last_key_;
    return OutgoingMessage{notice.key, topic, notice.payload, true};
  }
  return std::nullopt;
}

void Outbox::answered(std::uint64_t key, bool accepted) {
  const std::scoped_lock lock(mutex_);
  std::string answered_topic;
  if (const auto message = queue_.find(key); message != queue_.end()) {
    answered_topic = message->second.topic;
    counts_.delivered += accepted ? 1 : 0;
    remove(message);
  }
  for (auto& [topic, notice] : notices_) {
    if (notice.key != key) continue;
    answered_topic = topic;
    notice.key = 0;
    notice.refused = !accepted;
  }
  if (!accepted) {
    ++counts_.refused;
    spdlog::error("the broker refused a message to {}; check its permissions", answered_topic);
  }
  signal();
}

bool Outbox::drained() const {
  const std::scoped_lock lock(mutex_);
  return queue_.empty() && std::ranges::all_of(notices_, [](const auto& entry) {
           return entry.second.refused || (!entry.second.due && entry.second.key == 0);
         });
}

void Outbox::wait(const std::stop_token& stop, std::chrono::milliseconds longest) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, stop, longest, [&] { return news_; });
  news_ = false;
}

void Outbox::wake() {
  const std::scoped_lock lock(mutex_);
  signal();
}

}  // namespace tacit::daemon
