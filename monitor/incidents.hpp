// Groups broken rules into incidents, so that one fault is one alert.
#pragma once

#include <map>
#include <set>
#include <string>
#include <unordered_set>
#include <vector>

#include "monitor/alert.hpp"

namespace tacit::monitor {

/// A broken rule joins an open incident if it follows closely on that incident's latest news, or if it reads
/// one of its signals and is no more severe. Otherwise it is news of its own, so that a dead sensor hides no
/// failure.
class Incidents {
 public:
  struct Breach {
    const Rule& rule;
    const std::vector<std::string>& signals;  ///< Its subject first.
    double time = 0;
    Severity severity = Severity::Warning;  ///< Which is less than the rule's where it lacks the evidence.
    bool from_outset = false;
    bool slight = false;  ///< A bound, and not by much.
  };

  /// False if the breach belongs to no open incident. An alarm never belongs to a notice.
  bool join(const Breach& breach);
  void open(Alert alert, const Breach& breach);

  /// Notes that `rule` is broken at `time`. False if it belongs to no open incident.
  bool join(const Rule& rule, const std::vector<std::string>& signals, double time);
  void open(Alert alert, bool by_hand);
  /// The alert of the incident opened last, or so many before it, with the rules that have joined it.
  const Alert& newest(std::size_t before) const { return open_[open_.size() - 1 - before].alert; }

  /// Removes and returns the incidents that have been quiet for long enough.
  std::vector<Alert> clear_quiet(double time);
  std::vector<Alert> clear_all(double time);
  bool empty() const { return open_.empty(); }

 private:
  struct Incident {
    Alert alert;
    std::unordered_set<std::string> rules;
    std::set<std::string> signals;
    double last_news = 0;
    double last_breach = 0;
    double quiet_needed = 0;
    bool by_hand = false;
    bool slight = false;  ///< All of its breaches were.
    /// The signals of each rule that was broken from the outset.
    std::vector<std::vector<std::string>> standing;
  };

  static Alert cleared_at(const Incident& incident, double time);
  static void accuse(Incident& incident, const Breach& breach);

  std::vector<Incident> open_;
  std::map<std::string, int> earlier_incidents_;  ///< By rule.
};

}  // namespace tacit::monitor
