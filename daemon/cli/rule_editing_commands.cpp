#include <algorithm>
#include <limits>
#include <ranges>

#include <fmt/format.h>
#include <boost/json.hpp>

#include "daemon/cli/chosen_fleet.hpp"
#include "daemon/cli/listings.hpp"
#include "daemon/cli/log_batch.hpp"
#include "daemon/operations/flight_check.hpp"
#include "daemon/operations/hand_rules.hpp"
#include "daemon/operations/training_flights.hpp"
#include "monitor/rule_set_json.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::daemon {
namespace {

using RuleEdit = std::function<std::int64_t(Store&, const std::string& fleet, const std::string& rule)>;

Command rule_edit_command(const std::string& verb, const std::string& help, const std::string& done,
                          const RuleEdit& edit) {
  return {"rules " + verb,
          help,
          {rule_option(), database_option(), fleet_option()},
          [=](const Arguments& arguments) {
            FleetStore target(arguments, Store::Access::Write);
            const std::string id = arguments.text("RULE");
            const std::string text = required_rule(required_rules(target.store, target.fleet), id).text;
            const std::int64_t version = edit(target.store, target.fleet, id);
            print_line(fmt::format("{} {} in version {}: {}", done, id, version, text));
            return 0;
          }};
}

RuleEdit switching(decltype(set_muted)* set, bool on) {
  return [=](Store& store, const std::string& fleet, const std::string& rule) {
    return set(store, fleet, rule, on);
  };
}

int roll_rules_back(const Arguments& arguments) {
  FleetStore target(arguments, Store::Access::Write);
  const monitor::RuleSet before = required_rules(target.store, target.fleet);
  roll_back(target.store, target.fleet, arguments.integer("VERSION", 0, 1, std::numeric_limits<long>::max()));
  const RuleSetRecord active = target.store.rule_sets(target.fleet).back();
  print_line(
      fmt::format("Version {} is active: {}. It stays until a new normal flight is learned from; pin the "
                  "rules that should stay longer.",
                  active.version, active.reason));
  const monitor::RuleSet after = required_rules(target.store, target.fleet);
  for (const monitor::Rule& rule : before.rules) {
    if (rule.manual && after.find(rule.id) == nullptr)
      print_line("Gone with it, until you add it again: " + rule_line(rule));
  }
  return 0;
}

HandRule hand_rule_from(const Arguments& arguments) {
  using enum HandRule::Scope;
  if (arguments.has("FORMULA") == arguments.has("--never"))
    throw std::invalid_argument(
        R"(give either a formula or --never, as in: --never "voltage < 21" --for 2s)");
  const bool whole = arguments.has("--whole-flight");
  if (whole && (arguments.has("--never") || arguments.has("--for")))
    throw std::invalid_argument("--whole-flight takes a formula over phases, without --never or --for");
  return {.formula = arguments.text("FORMULA", arguments.text("--never")),
          .scope = whole                      ? WholeFlight
                   : arguments.has("--never") ? Never
                                              : Window,
          .seconds = arguments.duration("--for", 0),
          .severity = monitor::parse_severity(arguments.text("--severity", "warning")),
          .text = arguments.text("--text")};
}

/// Every signal of the newest flights, also those that learning leaves out.
std::vector<telemetry::Signal> signals_in(const std::vector<mining::TrainingFlight>& flights,
                                          const mining::MiningSettings& settings) {
  mining::SignalSurvey survey;
  for (const mining::TrainingFlight& flight : flights | std::views::reverse | std::views::take(5))
    survey.add(flight.load());
  std::vector<telemetry::Signal> signals;
  for (const mining::SignalReview& review : review_signals(survey, settings)) {
    telemetry::Signal& signal = signals.emplace_back(review.signal);
    const std::set<std::string>& texts = survey.signals()[signals.size() - 1].texts;
    if (signal.modes.empty()) signal.modes.assign(texts.begin(), texts.end());
  }
  return signals;
}

long flights_breaking(monitor::RuleSet rules, const std::vector<mining::TrainingFlight>& flights) {
  rules.rules.resize(1);
  const auto compiled = monitor::compile(std::move(rules));
  return std::ranges::count_if(flights, [&](const mining::TrainingFlight& flight) {
    return !check_flight(compiled, {.samples = flight.load()}, {}).alerts.empty();
  });
}

/// A mode that no flight has shown may be a real one, or a slip of the finger.
void tell_of_new_modes(const monitor::RuleSet& before, const monitor::RuleSet& after) {
  for (std::size_t i = 0; i < before.vocabulary.signals.size(); ++i) {
    const telemetry::Signal& known = before.vocabulary.signals[i];
    for (const std::string& mode : after.vocabulary.signals[i].modes | std::views::drop(known.modes.size()))
      tell(fmt::format("warning: {} has never been {}, only {}", known.name, mode,
                       fmt::join(known.modes, ", ")));
  }
}

int add_rule_by_hand(const Arguments& arguments) {
  constexpr int kTrialFlights = 100;
  const HandRule written = hand_rule_from(arguments);
  FleetStore target(arguments, Store::Access::Write);
  const monitor::RuleSet before = required_rules(target.store, target.fleet);
  const std::vector<mining::TrainingFlight> flights =
      training_flights(target.store, target.fleet, kTrialFlights);
  const std::vector<telemetry::Signal> signals = signals_in(flights, target.settings.learning.mining);
  const monitor::RuleSet after =
      *target.store.rules(edit_rules(target.store, target.fleet, [&](monitor::RuleSet& rules) {
        return "added " + add_hand_rule(rules, written, signals).id;
      }));
  tell_of_new_modes(before, after);
  const monitor::Rule& rule = after.rules.front();
  const long broken = flights_breaking(after, flights);
  if (arguments.has("--json")) {
    boost::json::object json = describe(after, rule);
    json["broken_by"] = broken;
    print_json(json);
    return 0;
  }
  print_line(fmt::format("Added {} in version {}: {}", rule.id, after.version, rule.text));
  if (!flights.empty())
    print_line(
        fmt::format("It would have alerted on {} of the last {} normal flights.", broken, flights.size()));
  return 0;
}

const Registration kRulesMute(rule_edit_command("mute", "Stop a rule from alerting, also after relearning",
                                                "Muted", switching(set_muted, true)));
const Registration kRulesUnmute(rule_edit_command("unmute", "Let a muted rule alert again", "Unmuted",
                                                  switching(set_muted, false)));
const Registration kRulesPin(rule_edit_command("pin", "Keep a rule exactly as it is through relearning",
                                               "Pinned", switching(set_pinned, true)));
const Registration kRulesUnpin(rule_edit_command("unpin", "Let relearning change a rule again", "Unpinned",
                                                 switching(set_pinned, false)));
const Registration kRulesRemove(rule_edit_command("remove", "Remove a rule that was written by hand",
                                                  "Removed", remove_rule));

const Registration kRulesRollback({"rules rollback",
                                   "Make an earlier rule set active again",
                                   {{"VERSION", Option::Kind::Value,
                                     "From rules history (default: the one before the active one)"},
                                    database_option(),
                                    fleet_option()},
                                   roll_rules_back});

const Registration kRulesAdd(
    {"rules add",
     "Add a rule written by hand",
     {{"FORMULA", Option::Kind::Value,
       "What must hold, in LTLf over comparisons: 'throttle > 0.9 -> F climb > 0'"},
      {"--never", Option::Kind::Value, "Instead, what must not last: 'voltage < 21 & current > 5'",
       "SITUATION"},
      {"--for", Option::Kind::Value, "The stretch on which the rule is judged (default: one tick)",
       "DURATION"},
      {"--whole-flight", Option::Kind::Flag, "The formula is over the flight's phases: '!LAND U CRUISE'"},
      {"--severity", Option::Kind::Value, "notice, warning (the default) or critical", "LEVEL"},
      {"--text", Option::Kind::Value, "The rule in your own words", "TEXT"},
      database_option(),
      fleet_option(),
      json_option()},
     add_rule_by_hand});

}  // namespace
}  // namespace tacit::daemon
