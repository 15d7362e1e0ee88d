#include "monitor/flight_monitor.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "monitor/calibration_text.hpp"
#include "monitor/diagnosis.hpp"
#include "monitor/fingerprint.hpp"
#include "monitor/grader.hpp"
#include "monitor/incidents.hpp"
#include "monitor/known_defects.hpp"
#include "monitor/law_wording.hpp"
#include "monitor/long_judge.hpp"
#include "monitor/pace.hpp"
#include "monitor/phase_judge.hpp"
#include "monitor/sentences.hpp"
#include "monitor/suspects.hpp"
#include "monitor/window_judge.hpp"
#include "telemetry/recording.hpp"
#include "telemetry/symbols/everyday.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::monitor {
namespace {

/// Enough past to refill the usual windows after a change of rules.
constexpr double kRecentSeconds = 12;
constexpr std::size_t kRecentSamples = 2000;
/// In units of `sure_beyond`.
constexpr double kSlightExcess = 2;

/// The state that depends on the rules.
struct Judges {
  explicit Judges(std::shared_ptr<const CompiledRules> rules)
      : compiled(std::move(rules)),
        ticker(compiled->rules.vocabulary),
        pace(*compiled),
        windows(*compiled),
        phases(*compiled),
        laws(*compiled),
        grader(compiled->rules) {}

  std::shared_ptr<const CompiledRules> compiled;
  telemetry::Ticker ticker;
  Pace pace;
  WindowJudge windows;
  PhaseJudge phases;
  LongJudge laws;
  Grader grader;
};

}  // namespace

class FlightMonitor::State {
 public:
  State(std::string vehicle, AlertSink sink) : vehicle_(std::move(vehicle)), sink_(std::move(sink)) {}

  void observe(const telemetry::Sample& sample, std::string_view source) {
    if (source_ != source) source_ = source;
    if (!start_) start_ = newest_ = sample.time;
    newest_ = std::max(newest_, sample.time);
    says_if_flying_ = says_if_flying_ || sample.flying.has_value();
    remember(sample);
    ahead_.reset();
    if (judges) judges->ticker.observe(sample, [this](const telemetry::Tick& tick) { judge(tick); });
  }

  /// Runs ahead on a copy: if the samples were only delayed, the real judges must not have seen a gap.
  void observe_silence(double seconds) {
    if (!judges || seconds < kShortestSilence) return;
    if (!ahead_) ahead_ = judges;
    ahead_->ticker.wait(seconds, [this](const telemetry::Tick& tick) {
      std::vector<int> broken;
      for (const auto* check : ahead_->windows.step(tick)) {
        if (check->reads_silence) broken.push_back(check->rule);
      }
      report_windows(broken, tick.time, *ahead_);
    });
  }

  void finish(telemetry::FlightEnd end) {
    // A vehicle that was armed when the data stopped may yet have landed as usual.
    if (judges && (end == telemetry::FlightEnd::Disarmed || !says_if_flying_)) {
      // Arming and disarming again on the ground is no flight, and owes nothing.
      const bool brief = start_ && newest_ - *start_ < kOutsetSeconds;
      const std::vector<Rule>& rules = judges->compiled->rules.rules;
      std::vector<PhaseBreach> unfinished = judges->phases.finish();
      if (brief && !judges->phases.has_left_first_phase())
        std::erase_if(unfinished, [&](const PhaseBreach& breach) {
          return !rules[breach.rule].manual && rules[breach.rule].evidence.flights > 0;
        });
      report_phases(std::move(unfinished), newest_);
      std::vector<LongBreach> breaches = judges->laws.finish(&judges->pace);
      std::erase_if(breaches, [&](const LongBreach& breach) {
        return breach.cause == LongBreach::Cause::End && breach.before < 0 &&
               (rules[breach.rule].course.by_phase || brief);
      });
      report_laws(breaches, newest_);
    }
    for (Incidents* incidents : {&incidents_, &known_incidents_}) {
      for (const Alert& alert : incidents->clear_all(newest_)) sink_(alert);
    }
  }

  void use_rules(std::shared_ptr<const CompiledRules> rules) {
    ahead_.reset();
    if (!rules) return judges.reset();
    Judges next(std::move(rules));
    for (const telemetry::Recording* part : {&older_, &recent_}) {
      part->replay([&](const telemetry::Sample& sample) {
        next.ticker.observe(sample, [&](const telemetry::Tick& tick) {
          next.windows.step(next.pace.step(tick, next.ticker));
          next.laws.step(next.windows.features(), &next.pace);
        });
      });
    }
    if (judges) {
      next.phases.continue_from(judges->phases);
      next.laws.continue_from(judges->laws);
      next.grader.continue_from(judges->grader);
    } else if (start_) {
      next.phases.stand_down();
      next.laws.stand_down();
    }
    judges = std::move(next);
  }

  std::optional<Judges> judges;
  KnownDefects defects;

 private:
  static constexpr double kShortestSilence = 0.5;

  void remember(const telemetry::Sample& sample) {
    if (!recent_.empty() &&
        (sample.time - recent_.start() > kRecentSeconds || recent_.size() >= kRecentSamples)) {
      std::swap(older_, recent_);
      recent_.clear();
    }
    recent_.append(sample);
  }

  void judge(const telemetry::Tick& tick) {
    judges->grader.step(tick.time, tick.values);
    std::vector<int> broken;
    for (const auto* check : judges->windows.step(judges->pace.step(tick, judges->ticker))) {
      if (!judges->pace.explains(check->rule)) broken.push_back(check->rule);
    }
    if (!broken.empty()) report_windows(broken, tick.time, *judges);
    report_phases(judges->phases.step(tick, judges->windows.behaviour()), tick.time);
    report_laws(judges->laws.step(judges->windows.features(), &judges->pace), tick.time);
    // Silence shows nothing, so it cannot show that an incident is over.
    if (tick.link == telemetry::Tick::Link::Silent) return;
    for (Incidents* incidents : {&incidents_, &known_incidents_}) {
      if (incidents->empty()) continue;
      for (const Alert& alert : incidents->clear_quiet(tick.time)) sink_(alert);
    }
  }

  /// What broke a rule, and for how many seconds that had been going on.
  struct Account {
    std::string text;
    double seconds = 0;
    int suspect = -1;  ///< A signal.
  };

  /// The rules know a new mode only as "none of those"; the ticker has its name.
  static std::string new_mode_text(const Rule& rule, const Judges& witness) {
    const telemetry::Vocabulary& vocabulary = witness.compiled->rules.vocabulary;
    const std::vector<int> conditions = rule.conditions();
    if (rule.manual || conditions.size() != 1) return {};
    const telemetry::Condition& condition = vocabulary.conditions[conditions.front()];
    const telemetry::Feature& feature = vocabulary.features[condition.feature];
    if (!is_mode(vocabulary, feature) || condition.threshold >= 0) return {};
    const telemetry::Signal& signal = vocabulary.signals[feature.signal];
    return fmt::format("{} was {} for the first time; in {} it was only {}", everyday_name(signal),
                       witness.ticker.strange_mode(feature.signal),
                       counted(rule.evidence.flights, "normal flight"), listed(signal.modes, "or"));
  }

  static Account window_account(int index, const Judges& witness) {
    const RuleSet& rules = witness.compiled->rules;
    const Rule& rule = rules.rules[index];
    const std::vector<double>& features = witness.windows.features();
    const Diagnosis diagnosis = diagnose(*witness.compiled, index, features, witness.windows.recent_peaks());
    std::string text = new_mode_text(rule, witness);
    if (text.empty()) text = breach_sentence(rules, rule, features, witness.ticker.latest());
    // The operator's own words come first.
    if (!rule.manual) text = led_by_suspect(rules.vocabulary, diagnosis, text);
    return {std::move(text), breach_seconds(rules, rule), diagnosis.suspect};
  }

  void report_laws(std::vector<LongBreach> breaches, double time) {
    std::erase_if(breaches, [&](const LongBreach& breach) {
      return breach.cause == LongBreach::Cause::Window && judges->pace.explains(breach.rule);
    });
    if (breaches.empty()) return;
    const RuleSet& rules = judges->compiled->rules;
    std::vector<int> broken;
    broken.reserve(breaches.size());
    for (const LongBreach& breach : breaches) broken.push_back(breach.rule);
    report(broken, time, *judges, [&](std::size_t i) {
      const LongBreach& breach = breaches[i];
      if (breach.cause == LongBreach::Cause::Window) return window_account(breach.rule, *judges);
      return Account{course_breach_sentence(rules, breach),
                     static_cast<double>(breach.ago) * rules.vocabulary.tick, course_suspect(rules, breach)};
    });
  }

  void report_windows(const std::vector<int>& broken, double time, const Judges& witness) {
    report(broken, time, witness, [&](std::size_t i) { return window_account(broken[i], witness); });
  }

  void report_phases(std::vector<PhaseBreach> breaches, double time) {
    std::erase_if(breaches, [&](const PhaseBreach& breach) {
      return judges->pace.may_have_missed(breach.rule, judges->compiled->rules.phases.dwell);
    });
    if (breaches.empty()) return;
    std::vector<int> broken;
    broken.reserve(breaches.size());
    for (const PhaseBreach& breach : breaches) broken.push_back(breach.rule);
    const RuleSet& rules = judges->compiled->rules;
    report(broken, time, *judges, [&](std::size_t i) {
      return Account{breaches[i].text, breach_seconds(rules, rules.rules[broken[i]]), rules.phases.signal};
    });
  }

  /// The learned rules that break with the first new one join its incident, before its alert goes out.
  void report(const std::vector<int>& broken, double time, const Judges& witness,
              const std::function<Account(std::size_t)>& explain) {
    const RuleSet& rules = judges->compiled->rules;
    std::vector<std::pair<Severity, std::size_t>> graded;
    const std::vector<CompiledRules::Charge>& charges = judges->compiled->charges;
    const auto early = [&](int rule) { return time - charges[rule].seconds - *start_ <= kOutsetSeconds; };
    for (std::size_t i = 0; i < broken.size(); ++i) {
      const Rule& rule = rules.rules[broken[i]];
      graded.emplace_back(judges->grader.grade(rule, witness.windows.features(), early(broken[i])), i);
    }
    std::ranges::stable_sort(graded, std::greater{}, [](const auto& entry) { return entry.first; });

    std::array<std::size_t, 2> opened{};
    for (const auto& [severity, i] : graded) {
      const Rule& rule = rules.rules[broken[i]];
      const bool from_outset = rule.kind == Rule::Kind::Window && early(broken[i]);
      accused_ = charges[broken[i]].signals;
      const bool known = !rule.manual && defects.explain(accused_, time, from_outset);
      const Incidents::Breach breach{rule,
                                     accused_,
                                     time,
                                     known ? rule.severity : severity,
                                     !rule.manual && from_outset,
                                     excess_of(rules, rule, witness.windows.features()) <= kSlightExcess};
      Incidents& incidents = known ? known_incidents_ : incidents_;
      if (incidents.join(breach)) continue;
      Alert alert = make_alert(rule, time, explain(i), signal_names(broken[i]));
      alert.severity = breach.severity;
      alert.known = known;
      incidents.open(std::move(alert), breach);
      ++opened[known ? 1 : 0];
    }
    for (; opened[0] > 0; --opened[0]) sink_(incidents_.newest(opened[0] - 1));
    for (; opened[1] > 0; --opened[1]) sink_(known_incidents_.newest(opened[1] - 1));
  }

  std::vector<std::string> signal_names(int rule) const {
    std::vector<std::string> names;
    for (const int signal : judges->compiled->signals[rule])
      names.push_back(judges->compiled->rules.vocabulary.signals[signal].name);
    return names;
  }

  Alert make_alert(const Rule& rule, double time, Account account, std::vector<std::string> signals) const {
    const RuleSet& rules = judges->compiled->rules;
    // The values tell apart flights of one vehicle whose clock starts at zero each time.
    const std::string identity = fmt::format("{}\n{}\n{}\n{}\n{}\n{}", rules.fleet, vehicle_, rule.id,
                                             *start_, time, fmt::join(judges->ticker.latest(), ","));
    return {.id = fingerprint(identity, 16),
            .source = source_,
            .vehicle = vehicle_,
            .fleet = rules.fleet,
            .time = time,
            .since = std::max(*start_, time - account.seconds),
            .rule = rule.id,
            .formula = rules.enforced_text(rule),
            .text = std::move(account.text),
            .severity = rule.severity,
            .provisional = rules.calibration.provisional && !rule.manual,
            .rule_set = rules.version,
            .signals = std::move(signals),
            .suspect = account.suspect < 0 ? "" : rules.vocabulary.signals[account.suspect].name};
  }

  std::vector<std::string> accused_;  ///< Kept between breaches only for its memory.
  std::string vehicle_;
  AlertSink sink_;
  std::string source_;
  std::optional<double> start_;
  double newest_ = 0;
  bool says_if_flying_ = false;
  std::optional<Judges> ahead_;
  Incidents incidents_;
  Incidents known_incidents_;  ///< Apart, so that a known defect swallows no news.
  telemetry::Recording older_;
  telemetry::Recording recent_;
};

FlightMonitor::FlightMonitor(std::shared_ptr<const CompiledRules> rules, std::string vehicle, AlertSink sink)
    : state_(std::make_unique<State>(std::move(vehicle), std::move(sink))) {
  state_->use_rules(std::move(rules));
}
FlightMonitor::FlightMonitor(FlightMonitor&&) noexcept = default;
FlightMonitor& FlightMonitor::operator=(FlightMonitor&&) noexcept = default;
FlightMonitor::~FlightMonitor() = default;

void FlightMonitor::observe(const telemetry::Sample& sample, std::string_view source) {
  state_->observe(sample, source);
}
void FlightMonitor::observe_silence(double seconds) { state_->observe_silence(seconds); }
void FlightMonitor::finish(telemetry::FlightEnd end) { state_->finish(end); }
void FlightMonitor::expect_defects(std::vector<std::string> signals) {
  state_->defects = KnownDefects(signals);
}
void FlightMonitor::use_rules(std::shared_ptr<const CompiledRules> rules) {
  state_->use_rules(std::move(rules));
}

std::string FlightMonitor::behaviour() const {
  const std::optional<Judges>& judges = state_->judges;
  if (!judges || judges->windows.behaviour() < 0) return {};
  return judges->compiled->rules.behaviours.names[judges->windows.behaviour()];
}

std::vector<std::string> FlightMonitor::absent_signals() const {
  const std::optional<Judges>& judges = state_->judges;
  if (!judges) return {};
  const RuleSet& rules = judges->compiled->rules;
  std::set<std::string> absent;
  for (std::size_t rule = 0; rule < rules.rules.size(); ++rule) {
    if (rules.rules[rule].muted) continue;
    for (const int signal : judges->compiled->signals[rule]) {
      if (std::isnan(judges->ticker.latest()[signal])) absent.insert(rules.vocabulary.signals[signal].name);
    }
  }
  return {absent.begin(), absent.end()};
}

double FlightMonitor::coverage() const { return state_->judges ? state_->judges->windows.coverage() : 0; }

}  // namespace tacit::monitor
