// The families, each under the name that its rules store.
#include "learner/mining/families/family.hpp"

namespace tacit::mining {

Propose propose_commands, propose_relations, propose_reversals, propose_levels, propose_jumps, propose_swings,
    propose_stuck, propose_missing, propose_silence, propose_durations, propose_laws, propose_stays,
    propose_courses, propose_phase_automata, propose_orders, propose_balances, propose_sags, propose_discords,
    propose_lags, propose_gains, propose_jitters, propose_noises, propose_ringing, propose_unrest,
    propose_couplings, propose_responses, propose_rises;

Proposals propose(const Fleet& fleet, std::initializer_list<std::string_view> only) {
  static constexpr std::pair<std::string_view, Propose*> kProposers[] = {
      {"command", propose_commands},   {"relation", propose_relations},
      {"reversal", propose_reversals}, {"level", propose_levels},
      {"jump", propose_jumps},         {"swing", propose_swings},
      {"stuck", propose_stuck},        {"missing", propose_missing},
      {"silence", propose_silence},    {"duration", propose_durations},
      {"law", propose_laws},           {"stay", propose_stays},
      {"course", propose_courses},     {"phases", propose_phase_automata},
      {"order", propose_orders},       {"balance", propose_balances},
      {"sag", propose_sags},           {"discord", propose_discords},
      {"lag", propose_lags},           {"gain", propose_gains},
      {"jitter", propose_jitters},     {"noise", propose_noises},
      {"ringing", propose_ringing},    {"unrest", propose_unrest},
      {"coupling", propose_couplings}, {"response", propose_responses},
      {"rise", propose_rises},
  };

  Proposals all;
  for (const auto& [name, proposer] : kProposers) {
    if (only.size() > 0 && std::ranges::count(only, name) == 0) continue;
    Proposals own;
    proposer(fleet, own);
    for (BoundProposal& bound : own.bounds) {
      bound.family = name;
      bound.group += name;
      all.bounds.push_back(std::move(bound));
    }
    for (RuleProposal& rule : own.rules) all.rules.emplace_back(std::move(rule)).family = name;
  }
  return all;
}

}  // namespace tacit::mining
