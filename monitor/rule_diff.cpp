#include "monitor/rule_diff.hpp"

namespace tacit::monitor {

std::vector<RuleChange> diff(const RuleSet& before, const RuleSet& after) {
  std::vector<RuleChange> changes;
  for (const Rule& rule : after.rules) {
    const Rule* old = before.find(rule.id);
    if (old == nullptr) {
      changes.push_back({rule.id, "added", "", rule.text});
      continue;
    }
    const auto note = [&](const char* change) { changes.push_back({rule.id, change, old->text, rule.text}); };
    if (before.enforced_text(*old) != after.enforced_text(rule) || old->text != rule.text ||
        old->automaton != rule.automaton) {
      note("changed");
    }
    if (old->muted != rule.muted) note(rule.muted ? "muted" : "unmuted");
    if (old->pinned != rule.pinned) note(rule.pinned ? "pinned" : "unpinned");
  }
  for (const Rule& rule : before.rules) {
    if (after.find(rule.id) == nullptr) changes.push_back({rule.id, "removed", rule.text, ""});
  }
  return changes;
}

}  // namespace tacit::monitor
