#include "telemetry/profiles/channel_cache.hpp"

#include <fmt/core.h>

namespace tacit::telemetry {

std::shared_ptr<Channel> ChannelCache::find(const Shaper& shaper, std::span<const Field> fields,
                                            int most_signals) {
  // Partial updates can name fields in endless combinations.
  constexpr std::size_t kMostNameBytes = 64 << 10;
  const auto refuse = [&] {
    return LimitExceeded(
        fmt::format("more signals for one vehicle than input.limits.signals ({})", most_signals));
  };
  if (shaper.profile().keep_others && std::ssize(fields) > most_signals) throw refuse();

  key_.clear();
  for (const Field& field : fields) {
    key_ += static_cast<char>(field.name.size());
    key_ += static_cast<char>(field.name.size() >> 8);
    key_ += field.name;
  }
  if (const auto found = channels_.find(key_); found != channels_.end()) return found->second;

  auto channel = std::make_shared<Channel>(shaper.channel(fields));
  std::unordered_set<std::size_t> added;
  for (const Plan::Output& output : channel->plan.outputs) {
    const std::size_t hash = std::hash<std::string_view>{}(fields[output.field].name);
    if (!signals_.contains(hash)) added.insert(hash);
  }
  if (std::ssize(signals_) + std::ssize(added) > most_signals) throw refuse();
  signals_.merge(added);
  if (name_bytes_ > kMostNameBytes) {
    channels_.clear();
    name_bytes_ = 0;
  }
  name_bytes_ += key_.size();
  return channels_[key_] = channel;
}

}  // namespace tacit::telemetry
