#include "daemon/service/repeat_filter.hpp"

#include <algorithm>

namespace tacit::daemon {
namespace {

constexpr double kSteadyStep = 2;
constexpr std::size_t kAlwaysRemembered = 32;

}  // namespace

bool RepeatFilter::is_stored(const telemetry::Sample& sample, std::uint64_t sample_digest) {
  if (nearby_.contains(sample_digest)) return true;
  try {
    nearby_ = digests_around(store_, sample);
  } catch (const std::exception&) {
    return false;  // Better twice than never; the writer reports what ails the store.
  }
  return !nearby_.empty();
}

bool RepeatFilter::is_remembered(std::uint64_t sample_digest, bool from_any_boot) {
  for (; indexed_ < entries_.size(); ++indexed_) index_[entries_[indexed_].digest] = entries_[indexed_].boot;
  const auto found = index_.find(sample_digest);
  return found != index_.end() && (from_any_boot || found->second == boot_);
}

bool RepeatFilter::admit(const telemetry::Sample& sample, std::uint64_t batch) {
  const std::uint64_t sample_digest = digest(sample);
  const double step = sample.time - last_;
  const bool suspect = !steady_ || std::abs(step) > kSteadyStep || (step <= 0 && sample.time <= forgotten_);
  if (sample.time <= highest_ &&
      (is_remembered(sample_digest, suspect) || (suspect && is_stored(sample, sample_digest)))) {
    steady_ = false;
    return false;
  }
  if (sample.time < (entries_.empty() ? highest_ : last_) - kSteadyStep) {
    ++boot_;
    forgotten_ = -std::numeric_limits<double>::infinity();
  }
  entries_.push_back({sample_digest, batch, sample.time, boot_});
  if (!nearby_.empty()) nearby_ = {};
  highest_ = std::max(highest_, sample.time);
  last_ = sample.time;
  steady_ = true;
  return true;
}

void RepeatFilter::settle(std::uint64_t batch) {
  for (; entries_.size() > kAlwaysRemembered && entries_.front().batch <= batch; entries_.pop_front()) {
    const Entry& oldest = entries_.front();
    if (indexed_ > 0) {
      const auto found = index_.find(oldest.digest);
      if (found != index_.end() && found->second == oldest.boot) index_.erase(found);
      --indexed_;
    }
    if (oldest.boot == boot_) forgotten_ = std::max(forgotten_, oldest.time);
  }
}

}  // namespace tacit::daemon
