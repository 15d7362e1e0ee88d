#include "daemon/service/relearner.hpp"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "telemetry/printable.hpp"

namespace tacit::daemon {
namespace {

/// First rules do not wait for the next round, but they do wait for a bulk of replayed logs to end.
constexpr std::chrono::seconds kLullBeforeFirstRules{5};

}  // namespace

void Relearner::advance(const Configuration& configuration, const ArchiveState& archive) {
  if (archive.revision != revision_) {
    revision_ = archive.revision;
    revised_ = Clock::now();
  }
  if (process_) {
    if (const std::optional<LearnerResult> result = process_->poll()) record(*result);
    return;
  }
  if (queue_.empty()) plan(configuration.settings, archive);
  if (queue_.empty()) return;
  attempts_[queue_.front()].revision = revision_;
  try {
    process_.emplace(configuration, queue_.front());
  } catch (const std::exception& error) {
    record({"failed", error.what()});
  }
}

void Relearner::plan(const Settings& settings, const ArchiveState& archive) {
  if (settings.service.monitor_only || !archive.problem.empty()) return;
  const auto now = Clock::now();
  const bool round =
      !last_round_ || now - *last_round_ >= std::chrono::duration<double>(settings.service.relearn.every);
  if (round) last_round_ = now;
  for (const auto& [fleet, state] : archive.fleets) {
    const Attempt& last = attempts_[fleet];
    const bool news = last.revision != revision_;
    const bool has_rules = state.version != 0;
    if (!has_rules && state.normal_flights < settings.learning.mining.min_flights) continue;
    const bool first = !has_rules && news && now - revised_ >= kLullBeforeFirstRules;
    if (first || (round && (news || last.result.outcome == "failed"))) queue_.push_back(fleet);
  }
}

void Relearner::record(const LearnerResult& result) {
  const std::string& fleet = queue_.front();
  LearnerResult& last = attempts_[fleet].result;
  const std::string message = telemetry::printable(result.message);
  if (result.outcome == "failed" && message != last.message) {
    spdlog::error("fleet {}: relearning failed, and the rules stay as they are: {}", fleet, message);
  } else if (result.outcome == "activated" || (result.outcome != "unchanged" && message != last.message)) {
    spdlog::info("fleet {}: {}", fleet, message);
  }
  last = {result.outcome, message};
  ++counts_.outcomes[result.outcome];
  counts_.last_seconds = result.seconds;
  counts_.total_seconds += result.seconds;
  process_.reset();
  queue_.pop_front();
}

LiveFleet Relearner::describe(const std::string& fleet, const FleetState& state,
                              const Settings& settings) const {
  LiveFleet live{.fleet = fleet, .learning = process_ && queue_.front() == fleet};
  const auto attempt = attempts_.find(fleet);
  const LearnerResult last = attempt == attempts_.end() ? LearnerResult{} : attempt->second.result;
  const int needed = settings.learning.mining.min_flights;
  const bool gathering = state.version == 0 && !settings.service.monitor_only;
  if (gathering) live.progress = std::min(1.0, static_cast<double>(state.normal_flights) / needed);

  if (!state.problem.empty()) {
    live.message = state.problem;
  } else if (settings.service.monitor_only && state.version == 0) {
    live.message = fmt::format("Waiting for a rule set on {}.", settings.service.topics.rules(fleet));
  } else if (gathering && state.normal_flights < needed) {
    live.message = fmt::format(
        "Waiting for normal flights to learn from: {} of {} so far. A flight counts once it has ended, by "
        "disarming or {} s of silence.",
        state.normal_flights, needed, settings.learning.flights.gap);
  } else if (last.outcome == "failed") {
    live.message = "Relearning failed: " + last.message;
  } else if (last.outcome == "rejected" || (gathering && last.outcome == "waiting")) {
    live.message = last.message;
  } else if (gathering) {
    live.message = fmt::format("Learning the first rules from {} flights.", state.normal_flights);
  } else {
    live.message = fmt::format("Monitoring with {} rules{}.", state.rules,
                               state.provisional ? ", provisional until more flights are seen" : "");
  }
  return live;
}

}  // namespace tacit::daemon
