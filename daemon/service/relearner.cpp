#include "daemon/service/relearner.hpp"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "monitor/calibration_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {
namespace {

constexpr double kShortestLull = 2;
constexpr double kLongestLull = 5;
constexpr double kLeastPatience = 30;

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
  Attempt& attempt = attempts_[queue_.front()];
  attempt = {.revision = revision_,
             .vouched_flights = archive.fleets.at(queue_.front()).vouched_flights,
             .result = attempt.result};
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
    Attempt& last = attempts_[fleet];
    const bool has_rules = state.version != 0;
    if (!has_rules && state.normal_flights < settings.learning.mining.min_flights) continue;
    const bool news = last.revision != revision_;
    const bool retry = round && last.result.outcome == "failed";
    // Until it has been learned from, the alert that an operator has just dismissed can come back.
    const bool vouched = state.vouched_flights != last.vouched_flights;
    if (retry || (news && (has_rules ? round || vouched : first_rules_due(last, settings.service.relearn))))
      queue_.push_back(fleet);
  }
}

// First rules wait for a lull, not for a round. Learned from the start of a bulk of replayed logs, they would
// alert on the rest and so keep it out of training. A large fleet has no lull, so the wait is bounded.
bool Relearner::first_rules_due(Attempt& last, const RelearnSettings& settings) const {
  using Seconds = std::chrono::duration<double>;
  const auto now = Clock::now();
  if (!last.ready_since) last.ready_since = now;
  return now - revised_ >= Seconds(std::clamp(settings.every, kShortestLull, kLongestLull)) ||
         now - *last.ready_since >= Seconds(std::max(settings.every, kLeastPatience));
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
    live.message = live.learning || last.outcome == "activated"
                       ? "Learning the first rules."
                       : "Waiting for a lull between flights, to learn the first rules.";
  } else {
    live.message = fmt::format("Monitoring with {}{}.", monitor::counted(state.rules, "rule"),
                               state.provisional ? ", provisional until more flights are seen" : "");
  }
  return live;
}

}  // namespace tacit::daemon
