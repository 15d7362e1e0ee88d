// Decides when each fleet is relearned, one at a time, and says where learning stands.
#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <optional>
#include <string>

#include "daemon/service/archivist.hpp"
#include "daemon/service/learner_process.hpp"
#include "daemon/web/live_status.hpp"

namespace tacit::daemon {

struct RelearnCounts {
  std::map<std::string, std::int64_t> outcomes{
      {"activated", 0}, {"unchanged", 0}, {"rejected", 0}, {"waiting", 0}, {"failed", 0}};
  double last_seconds = 0;
  double total_seconds = 0;
};

/// For one thread, which lives as long as the process: a learner dies with the thread that started it.
class Relearner {
 public:
  /// Call a few times a second.
  void advance(const Configuration& configuration, const ArchiveState& archive);

  LiveFleet describe(const std::string& fleet, const FleetState& state, const Settings& settings) const;
  const RelearnCounts& counts() const { return counts_; }

 private:
  using Clock = std::chrono::steady_clock;

  struct Attempt {
    std::int64_t revision = -1;
    std::int64_t vouched_flights = 0;
    std::optional<Clock::time_point> ready_since;  ///< With enough new flights for the first rules.
    LearnerResult result;
  };

  void plan(const Settings& settings, const ArchiveState& archive);
  bool first_rules_due(Attempt& last, const RelearnSettings& settings) const;
  void record(const LearnerResult& result);

  std::optional<LearnerProcess> process_;
  std::deque<std::string> queue_;  ///< The first is being learned.
  std::map<std::string, Attempt> attempts_;
  std::optional<Clock::time_point> last_round_;
  std::int64_t revision_ = -1;
  Clock::time_point revised_;
  RelearnCounts counts_;
};

}  // namespace tacit::daemon
