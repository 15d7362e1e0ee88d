// Channels for records that name their own fields, as JSON does.
#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "telemetry/formats/limits.hpp"
#include "telemetry/profiles/shaper.hpp"

namespace tacit::telemetry {

/// Those of one vehicle.
class ChannelCache {
 public:
  /// Throws LimitExceeded, and changes nothing, if the record would take the vehicle past `most_signals`.
  std::shared_ptr<Channel> find(const Shaper& shaper, std::span<const Field> fields, int most_signals);

 private:
  std::unordered_map<std::string, std::shared_ptr<Channel>> channels_;  ///< By all the fields' names.
  std::size_t name_bytes_ = 0;
  std::unordered_set<std::size_t> signals_;  ///< Hashes of their names.
  std::string key_;
};

}  // namespace tacit::telemetry
