// The exported monitor is the fixed code in c/, around tables that describe one rule set.
#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <set>

#include <fmt/format.h>

#include "daemon/exports/c_table.hpp"
#include "daemon/exports/rule_formats.hpp"
#include "monitor/long_rules.hpp"
#include "monitor/sliding_window.hpp"
#include "telemetry/symbols/feature_engine.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::embedded {
const std::map<std::string_view, std::string_view>& c_monitor();
}

namespace tacit::daemon::exports {
namespace {

using monitor::Rule;
using telemetry::Feature;

// In the order of Feature::Kind, Condition::Test and logic::Op. An unknown one throws.
constexpr std::array kCKinds{"VALUE",     "CHANGE",    "MEAN",        "ROUGHNESS",  "SUM",
                             "MAGNITUDE", "STUCK_FOR", "MISSING_FOR", "SILENT_FOR", "LAST",
                             "NEAREST",   "STRENGTH",  "RATIO",       "PRODUCT",    "POWERED"};
constexpr std::array kCTests{"ABOVE", "AT_LEAST", "BELOW", "AT_MOST", "EQUALS", "WITHIN"};
constexpr std::array kCOperators{
    "NO",           "YES",        "ATOM",     "NOT",       "NEXT",           "WEAK_NEXT",
    "EVENTUALLY",   "ALWAYS",     "AND",      "OR",        "IMPLIES",        "IFF",
    "UNTIL",        "WEAK_UNTIL", "RELEASE",  "YESTERDAY", "WEAK_YESTERDAY", "ONCE",
    "HISTORICALLY", "SINCE",      "TRIGGERED"};

int c_memory_needed(const Feature& feature) {
  if (feature.kind == Feature::Kind::StuckFor) return 2;
  if (feature.kind == Feature::Kind::MissingFor) return 1;
  if (feature.kind == Feature::Kind::Strength) return feature.span / feature.lag + 1;
  return feature.span == 0 ? 0 : feature.span + 1 + 2 * feature.lag;
}

const char* c_state_kind(const logic::Dfa& dfa, const std::vector<logic::Verdict>& verdicts, int state) {
  return verdicts[state] == logic::Verdict::Violated ? "VIOLATED"
         : dfa.accepting[state]                      ? "ACCEPTING"
                                                     : "REJECTING";
}

/// Keeps only the features and conditions that the unmuted rules and the behaviours read.
class CMonitorWriter {
 public:
  explicit CMonitorWriter(const monitor::RuleSet& rules) : rules_(rules), vocabulary_(rules.vocabulary) {
    for (const Rule& rule : rules.rules) {
      if (!rule.muted) add_rule(rule);
    }
    add_features();
    for (const telemetry::Condition* condition : used_conditions_) {
      conditions_.add("{{{}, {}, {:d}, {:#}, {:#}, {:#}}}", feature_rows_.at(condition->feature),
                      kCTests.at(static_cast<std::size_t>(condition->test)),
                      is_mode(vocabulary_, vocabulary_.features[condition->feature]), condition->threshold,
                      condition->upper, condition->hysteresis);
    }
    add_behaviours();
    for (const telemetry::Signal& signal : vocabulary_.signals) {
      signal_names_.add("{}", c_string(signal.name));
      stale_after_.add("{:#}", signal.stale_after);
    }
  }

  std::string constants() const {
    return fmt::format(
        "#define TACIT_RULE_SET {}\n#define TACIT_FLEET {}\n#define TACIT_TICK_SECONDS {:#}\n\n"
        "enum {{ TACIT_RULES = {}, TACIT_SIGNALS = {}, TACIT_BEHAVIOURS = {} }};\n"
        "enum {{ TACIT_FEATURES = {}, TACIT_CONDITIONS = {}, TACIT_MEMORY = {} }};\n"
        "enum {{ TACIT_LONG_RULES = {}, TACIT_SLOTS = {} }};\n\n{}",
        rules_.version, c_string(rules_.fleet), vocabulary_.tick, rule_rows_.size(), signal_names_.size(),
        rules_.behaviours.names.size(), features_.size(), conditions_.size(), memory_, long_rules_.size(),
        slots_, signal_constants());
  }

  std::string tables() const {
    std::string source = fmt::format(
        "enum {{ REPEATS_ARE_SILENCE = {:d}, AXES = {}, LARGEST_FORMULA = {} }};\n"
        "enum {{ PHASES = {}, PHASE_SIGNAL = {}, PHASE_DWELL = {} }};\n",
        vocabulary_.repeats_are_silence, axes_.size(), largest_formula_, rules_.phases.names.size(),
        rules_.phases.signal, rules_.phases.dwell);
    for (const CTable* table : {&rule_names_, &signal_names_, &stale_after_, &features_, &terms_,
                                &conditions_, &axes_, &centroids_, &rule_rows_, &nodes_, &state_kinds_,
                                &successors_, &long_rules_, &symbols_, &long_states_, &long_successors_}) {
      source += "\n" + table->source();
    }
    return source;
  }

 private:
  void add_rule(const Rule& rule) {
    rule_names_.add("{{{}, \"{}\", {}}}", c_string(rule.id), to_string(rule.severity), c_string(rule.text));
    if (is_long(rule)) return add_long_rule(rule);
    if (rule.is_over_phases()) {
      rule_rows_.add("{{ON_PHASES, {}, 0, 0, -1, {}, {:d}}}", state_kinds_.size(), rule.automaton.initial,
                     rule.manual);
      add_automaton(rule.automaton);
      return;
    }
    rule_rows_.add("{{ON_WINDOWS, {}, {}, {}, {}, 0, 0}}", nodes_.size(), rule.enforced.size(), rule.window,
                   rule.behaviour);
    largest_formula_ = std::max(largest_formula_, rule.enforced.size());
    for (const logic::Formula::Node& node : rule.enforced.nodes()) {
      nodes_.add("{{{}, {}, {}}}", kCOperators.at(static_cast<std::size_t>(node.op)),
                 node.op == logic::Op::Atom ? condition_row(node.left) : node.left, node.right);
    }
  }

  void add_long_rule(const Rule& rule) {
    const bool on_course = rule.kind == Rule::Kind::Flight;
    const monitor::Course course = on_course ? rule.course : monitor::Course{rule.enforced.propositions()};
    const logic::Dfa dfa = on_course ? rule.automaton : monitor::window_automaton(rule.enforced);
    rule_rows_.add("{{{}, {}, 0, {}, -1, {}, 0}}", on_course ? "ON_COURSE" : "ON_LONG_WINDOWS",
                   long_rules_.size(), rule.window, dfa.initial);
    long_rules_.add("{{{}, {}, {}, {}, {:d}, {:d}, {}, {}, {}, {}, {}, {}, {}}}", symbols_.size(),
                    course.conditions.size(), course.scope.once.size(), course.scope.unless.size(),
                    course.scope.at_end, course.by_phase, course.dwell, course.patience, long_states_.size(),
                    dfa.states(), long_successor_count_, dfa.letters(), slots_);
    for (const std::vector<int>* conditions :
         {&course.conditions, &course.scope.once, &course.scope.unless}) {
      for (const int condition : *conditions) symbols_.add("{}", condition_row(condition));
    }
    const std::vector<logic::Verdict> verdicts = logic::verdicts(dfa);
    for (int state = 0; state < dfa.states(); ++state) {
      long_states_.add("{{{}, {}}}", c_state_kind(dfa, verdicts, state),
                       on_course ? course.deadlines[state] : 0);
      long_successors_.add("{}", fmt::join(dfa.delta[state], ", "));
    }
    long_successor_count_ += dfa.states() * dfa.letters();
    if (!on_course) slots_ += 2 * (dfa.states() + rule.window);
  }

  int condition_row(logic::Proposition proposition) {
    const auto [row, fresh] = condition_rows_.try_emplace(proposition, used_conditions_.size());
    if (fresh) used_conditions_.push_back(&vocabulary_.conditions[proposition]);
    return row->second;
  }

  void add_automaton(const logic::Dfa& dfa) {
    const std::vector<logic::Verdict> verdicts = logic::verdicts(dfa);
    for (int state = 0; state < dfa.states(); ++state) {
      state_kinds_.add("{}", c_state_kind(dfa, verdicts, state));
      if (dfa.letters() > 0) successors_.add("{}", fmt::join(dfa.delta[state], ", "));
    }
  }

  void add_features() {
    std::vector<int> wanted = rules_.behaviours.features;
    for (const telemetry::Condition* condition : used_conditions_) wanted.push_back(condition->feature);
    for (const int index : telemetry::with_inputs(vocabulary_, wanted)) {
      const Feature& feature = vocabulary_.features[index];
      feature_rows_[index] = features_.size();
      const bool nearest = feature.kind == Feature::Kind::Nearest;
      const std::size_t terms = nearest ? feature.weights.size() : feature.inputs.size();
      // The level up to which a signal may rest goes into the offset, and the lag says that there is one.
      const bool excused = feature.kind == Feature::Kind::StuckFor && !feature.weights.empty();
      features_.add("{{{}, {}, {}, {}, {}, {}, {}, {:#}, {:#}}}",
                    kCKinds.at(static_cast<std::size_t>(feature.kind)), feature.signal, terms_.size(),
                    feature.inputs.size(), feature.span,
                    nearest                                   ? terms / feature.inputs.size() - 1
                    : feature.kind == Feature::Kind::StuckFor ? int{excused}
                                                              : feature.lag,
                    memory_, excused ? feature.weights.front() : feature.offset, feature.wrap);
      memory_ += c_memory_needed(feature);
      for (std::size_t i = 0; i < terms; ++i) {
        terms_.add("{{{}, {:#}}}", feature_rows_.at(feature.inputs[i % feature.inputs.size()]),
                   i < feature.weights.size() ? feature.weights[i] : 1.0);
      }
    }
  }

  void add_behaviours() {
    const monitor::Behaviours& behaviours = rules_.behaviours;
    for (std::size_t axis = 0; axis < behaviours.features.size(); ++axis) {
      axes_.add("{{{}, {:#}}}", feature_rows_.at(behaviours.features[axis]), behaviours.scales[axis]);
    }
    for (const std::vector<double>& centroid : behaviours.centroids) {
      if (!centroid.empty()) centroids_.add("{:#}", fmt::join(centroid, ", "));
    }
  }

  std::string signal_constants() const {
    std::set<std::string> taken;
    std::string source =
        "/* Each signal's place in the array that tacit_tick takes, and each mode's value. */\n";
    const auto define = [&](std::string name, std::size_t value) {
      for (char& c : name) {
        const auto byte = static_cast<unsigned char>(c);
        c = std::isalnum(byte) != 0 ? static_cast<char>(std::toupper(byte)) : '_';
      }
      while (!taken.insert(name).second) name += fmt::format("_{}", value);
      source += fmt::format("#define {} {}\n", name, value);
    };
    for (std::size_t index = 0; index < vocabulary_.signals.size(); ++index) {
      const telemetry::Signal& signal = vocabulary_.signals[index];
      define("TACIT_SIGNAL_" + signal.name, index);
      for (std::size_t mode = 0; mode < signal.modes.size(); ++mode) {
        define(fmt::format("TACIT_MODE_{}_{}", signal.name, signal.modes[mode]), mode);
      }
    }
    return source;
  }

  const monitor::RuleSet& rules_;
  const telemetry::Vocabulary& vocabulary_;
  std::vector<const telemetry::Condition*> used_conditions_;
  std::map<int, int> condition_rows_, feature_rows_;  ///< By index in the vocabulary.
  int memory_ = 0;
  int largest_formula_ = 1;
  int long_successor_count_ = 0;
  int slots_ = 0;
  CTable rule_names_{"const tacit_rule_name tacit_rule_names", "{0, 0, 0}"};
  CTable signal_names_{"const char *const tacit_signal_names", "0"};
  CTable stale_after_{"static const double stale_after", "0"};
  CTable features_{"static const feature_row features", "{0}"};
  CTable terms_{"static const term_row terms", "{0}"};
  CTable conditions_{"static const condition_row conditions", "{0}"};
  CTable axes_{"static const axis_row axes", "{0}"};
  CTable centroids_{"static const double centroids", "0"};
  CTable rule_rows_{"static const rule_row rules", "{0}"};
  CTable nodes_{"static const node_row nodes", "{0}"};
  CTable state_kinds_{"static const uint8_t state_kinds", "0"};
  CTable successors_{"static const int16_t successors", "0"};
  CTable long_rules_{"static const long_row long_rules", "{0}"};
  CTable symbols_{"static const int32_t symbols", "0"};
  CTable long_states_{"static const long_state_row long_states", "{0}"};
  CTable long_successors_{"static const uint8_t long_successors", "0"};
};

}  // namespace

std::string to_c(const monitor::RuleSet& rules) {
  constexpr std::string_view kPlace = "/* The rule set's constants go here. */\n";
  const auto& parts = embedded::c_monitor();
  const CMonitorWriter writer(rules);
  std::string interface(parts.at("interface.inc"));
  interface.replace(interface.find(kPlace), kPlace.size(), writer.constants());
  return fmt::format("{}\n#ifndef TACIT_DECLARATIONS_ONLY\n\n{}\n{}{}{}{}{}\n#endif\n", interface,
                     parts.at("types.inc"), writer.tables(), parts.at("arithmetic.inc"),
                     parts.at("features.inc"), parts.at("long_rules.inc"), parts.at("verdicts.inc"));
}

}  // namespace tacit::daemon::exports
