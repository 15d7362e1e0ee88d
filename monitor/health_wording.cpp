#include "monitor/health_wording.hpp"

#include <fmt/format.h>

#include "monitor/feature_wording.hpp"
#include "telemetry/symbols/everyday.hpp"

namespace tacit::monitor {
namespace {

/// Of a rule's condition.
Parties parties_of(const Excess& excess) { return {excess.vocabulary, excess.condition.feature}; }

Clause averaged(const Parties& parties, std::string verb, const std::string& rest) {
  return {parties.subject, std::move(verb),
          parties.span.empty() ? rest : fmt::format("{} ({} average)", rest, parties.span)};
}

Clause unexplained_change(const Excess& excess, std::string verb) {
  const Parties parties = parties_of(excess);
  return {parties.subject, std::move(verb),
          parties.others.empty()
              ? fmt::format("by more than {} within {}", excess.amount, parties.span)
              : fmt::format("more than {} further within {} than {} {}", excess.amount, parties.span,
                            parties.others, parties.plural ? "explain" : "explains")};
}

}  // namespace

std::optional<Clause> word_balance(const Excess& excess) {
  const double limit = excess.condition.threshold;
  return averaged(
      parties_of(excess), "work",
      limit >= 0 ? fmt::format("more than {} harder than the others", excess.amount)
                 : fmt::format("within {} as hard as the others", telemetry::everyday_amount(-limit, "%")));
}

std::optional<Clause> word_sag(const Excess& excess) { return unexplained_change(excess, "fall"); }

std::optional<Clause> word_rise(const Excess& excess) { return unexplained_change(excess, "rise"); }

std::optional<Clause> word_discord(const Excess& excess) {
  const Parties parties = parties_of(excess);
  return averaged(
      parties, "move",
      fmt::format("out of step with {}, with a mismatch above {}", parties.others, excess.amount));
}

std::optional<Clause> word_lag(const Excess& excess) {
  const Parties parties = parties_of(excess);
  return averaged(
      parties, "trail",
      fmt::format("{} by a second or so, with a lag score above {}", parties.others, excess.amount));
}

std::optional<Clause> word_gain(const Excess& excess) {
  const Parties parties = parties_of(excess);
  return averaged(parties, "respond",
                  fmt::format("more than {} times as weakly as {} {}", excess.amount, parties.others,
                              parties.plural ? "predict" : "predicts"));
}

std::optional<Clause> word_jitter(const Excess& excess) {
  return averaged(parties_of(excess), "jitter", "by more than " + excess.amount);
}

std::optional<Clause> word_noise(const Excess& excess) {
  return averaged(parties_of(excess), "be",
                  fmt::format("more than {} times as noisy as is usual for its motion", excess.amount));
}

std::optional<Clause> word_ringing(const Excess& excess) {
  return averaged(parties_of(excess), "oscillate",
                  fmt::format("more than {} times as much as is usual for its motion", excess.amount));
}

std::optional<Clause> word_unrest(const Excess& excess) {
  const Parties parties = parties_of(excess);
  return averaged(
      parties, "jitter",
      fmt::format("more than {} times as much as is usual beside {}", excess.amount, parties.others));
}

}  // namespace tacit::monitor
