#include "daemon/web/archive.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "daemon/web/http.hpp"

namespace tacit::daemon::web {
namespace {

constexpr std::size_t kKeptRuleSets = 8;
constexpr std::size_t kKeptComparisons = 64;

}  // namespace

FlightRecord Archive::flight(std::int64_t id) const {
  if (const auto found = store_.flight(id)) return *found;
  throw Refusal(404, fmt::format("there is no flight {}", id));
}

AlertRecord Archive::alert(const std::string& id) const {
  if (const auto found = store_.alert(id)) return *found;
  throw Refusal(404, fmt::format("there is no alert {}", id));
}

std::shared_ptr<const monitor::RuleSet> Archive::rules(std::int64_t version) {
  if (!rules_.contains(version)) {
    std::optional<monitor::RuleSet> loaded = store_.rules(version);
    if (!loaded) return nullptr;
    if (rules_.size() == kKeptRuleSets) {
      rules_.erase(
          std::ranges::min_element(rules_, {}, [](const auto& kept) { return kept.second.last_use; }));
    }
    rules_[version].rules = std::make_shared<const monitor::RuleSet>(std::move(*loaded));
  }
  rules_[version].last_use = ++uses_;
  return rules_[version].rules;
}

std::shared_ptr<const monitor::RuleSet> Archive::active_rules(const std::string& fleet) {
  return rules(store_.active_version(fleet));
}

const std::vector<monitor::RuleChange>& Archive::changes(std::int64_t previous, std::int64_t version) {
  const std::pair key(previous, version);
  if (const auto found = changes_.find(key); found != changes_.end()) return found->second;
  if (changes_.size() == kKeptComparisons) changes_.erase(changes_.begin());
  const auto or_empty = [&](std::int64_t wanted) {
    const auto found = rules(wanted);
    return found ? found : std::make_shared<const monitor::RuleSet>();
  };
  return changes_[key] = monitor::diff(*or_empty(previous), *or_empty(version));
}

const telemetry::Recording& Archive::samples(const FlightRecord& flight) {
  if (flight.id != loaded_.id || flight.samples != loaded_.samples || flight.end != loaded_.end ||
      flight.trimmed != loaded_.trimmed) {
    samples_ = store_.samples(flight.id);
    loaded_ = flight;
  }
  return samples_;
}

}  // namespace tacit::daemon::web
