#include "learner/mining/candidates.hpp"

#include <fmt/format.h>

#include "telemetry/symbols/naming.hpp"

namespace tacit::mining {
namespace {

using telemetry::Feature;

/// Each window and span here earned its place on real flights. More of them catch no more, and each adds a
/// chance of a false alarm.
class Catalogue {
 public:
  Catalogue(monitor::RuleSet& rules, bool by_behaviour) : vocabulary_(rules.vocabulary) {
    if (by_behaviour) behaviours_ = rules.behaviours.names;
  }

  void add_signal(int signal, Role role) {
    if (role == Role::Ignored || role == Role::Command) return;
    const std::string& name = vocabulary_.signals[signal].name;
    const int value = value_of(vocabulary_, signal);
    const int reference =
        vocabulary_.signals[signal].wrap > 0 ? change_of(vocabulary_, value, ticks(1)) : value;
    begin(Family::Missing, "missing " + name, reference);
    add(value_of(vocabulary_, signal, Feature::Kind::MissingFor), 0);
    if (role == Role::Flag || role == Role::Mode) return;
    begin(Family::Jump, "jump " + name, reference);
    add(roughness(value, 1, 1), 0);
    if (role == Role::Drifting) return;
    begin(Family::Stuck, "stuck " + name, reference);
    add(value_of(vocabulary_, signal, Feature::Kind::StuckFor), 0);

    const int swing = roughness(value, ticks(0.4), std::max(2, ticks(2)));
    begin(Family::Swing, "swing " + name, reference);
    add(swing, 0);
    add(swing, 10);
    add_by_behaviour(swing, 0);
    if (role == Role::Heading || role == Role::Relative) return;
    for (const double sign : {1, -1}) {
      begin(Family::Level, (sign > 0 ? "high " : "low ") + name, reference, sign);
      add(value, 0);
      add(value, 5);
      next_.plainness = 0.5;
      add(mean_of(vocabulary_, value, ticks(3)), 12);
    }
  }

  void add_relation(const Relation& relation) {
    using enum Relation::Kind;
    const int first = vocabulary_.features[relation.residual].inputs.front();
    const int size = size_of(vocabulary_, relation.residual);
    const bool compared = relation.kind == Command || relation.kind == Stated;
    const std::string subject = compared ? vocabulary_.features[relation.residual].name
                                         : vocabulary_.signals[subject_of(vocabulary_, first)].name;
    const std::string topic =
        fmt::format("{} {} {}", static_cast<int>(relation.kind), relation.rank, subject);
    const auto terms = static_cast<double>(vocabulary_.features[relation.residual].inputs.size());
    // That two copies of one quantity agree is no news.
    const double plainness =
        !compared && terms == 2 && relation.explained > 0.995 && relation.kind != Norm ? 0.2 : 2 / terms;
    if ((relation.kind == Change || relation.kind == Step) && relation.rank == 0) {
      begin(Family::Reversal, "reversal " + topic, first);
      next_.plainness = plainness * relation.explained;
      add(mean_of(vocabulary_, reversal(relation.residual), ticks(6)), 4);
    }
    if (relation.loose) return;
    begin(compared ? Family::Command : Family::Relation, "relation " + topic,
          vocabulary_.features[relation.residual].wrap > 0 ? relation.residual : first);
    next_.plainness = plainness * (relation.kind == Step ? 0.5 : 1);
    if (const double turn = vocabulary_.features[relation.residual].wrap; turn > 0) next_.ceiling = turn / 2;
    if (compared) {
      add(size, 1);
      add(size, 3);
    } else if (relation.kind == Norm) {
      add(size, 1);
    } else if (relation.kind == Level) {
      const int bias = size_of(vocabulary_, mean_of(vocabulary_, relation.residual, ticks(3)));
      add(bias, 0);
      add(bias, 10);
      add_by_behaviour(size, 3);
    } else {
      if (relation.kind == Step) {
        add(size, 0);
        // A single step matters by how far it moves the signal, however smooth the signal usually is.
        if (vocabulary_.features[first].wrap == 0)
          candidates.back().reference = vocabulary_.features[first].inputs.front();
      }
      add(mean_of(vocabulary_, size, ticks(4)), 6);
      if (relation.kind == Change) add_by_behaviour(size, 3);
    }
  }

  void add_silence() {
    const int silence = intern(vocabulary_, Feature{.kind = Feature::Kind::SilentFor});
    begin(Family::Silence, "silence", silence);
    add(silence, 0);
  }

  std::vector<Candidate> candidates;

 private:
  int ticks(double seconds) const { return ticks_in(seconds, vocabulary_); }

  /// (|x - p| - |x + p|) / 2 is positive only while a change x and its prediction p differ in sign. Unlike
  /// the residual it does not grow in a hard manoeuvre, so it can see a reversed sensor in calm flight.
  int reversal(int residual) {
    Feature mirrored = vocabulary_.features[residual];
    const std::string terms = mirrored.name.substr(mirrored.name.find('('));
    mirrored.weights.front() = -1;
    mirrored.name = "mirrored" + terms;
    const int apart = size_of(vocabulary_, residual);
    const int together = size_of(vocabulary_, intern(vocabulary_, std::move(mirrored)));
    return intern(vocabulary_, Feature{.kind = Feature::Kind::Sum,
                                       .name = "reversal" + terms,
                                       .inputs = {apart, together},
                                       .weights = {0.5, -0.5}});
  }

  int roughness(int value, int lag, int span) {
    return intern(vocabulary_, Feature{.kind = Feature::Kind::Roughness,
                                       .inputs = {value},
                                       .span = span,
                                       .lag = lag,
                                       .wrap = vocabulary_.features[value].wrap});
  }

  void begin(Family family, std::string group, int reference, double sign = 1) {
    next_ = {.bound = {.sign = sign}, .family = family, .group = std::move(group), .reference = reference};
  }

  void add(int feature, double seconds, int behaviour = -1) {
    Candidate& candidate = candidates.emplace_back(next_);
    candidate.bound = {feature, next_.bound.sign, ticks(seconds), behaviour};
    candidate.key =
        fmt::format("{} {} {}", next_.group, seconds, behaviour < 0 ? "" : behaviours_[behaviour]);
  }

  void add_by_behaviour(int feature, double seconds) {
    for (int behaviour = 0; behaviours_.size() > 1 && behaviour < std::ssize(behaviours_); ++behaviour)
      add(feature, seconds, behaviour);
  }

  telemetry::Vocabulary& vocabulary_;
  std::vector<std::string> behaviours_;
  Candidate next_;
};

/// The median of one measure of a feature over the flights that had it; 0 if none did.
template <typename Measure>
double in_usual_flight(const std::vector<std::vector<Moments>>& flights, int feature,
                       const Measure& measure) {
  std::vector<double> values;
  for (const std::vector<Moments>& flight : flights) {
    if (flight[feature].count() > 0) values.push_back(std::invoke(measure, flight[feature]));
  }
  return values.empty() ? 0 : median(values);
}

}  // namespace

std::vector<Candidate> list_candidates(const TrainingSet& training, const std::vector<Relation>& relations,
                                       monitor::RuleSet& rules) {
  Catalogue catalogue(rules, training.experience() >= 1);
  for (const Relation& relation : relations) catalogue.add_relation(relation);
  for (int signal = 0; signal < std::ssize(training.signals); ++signal)
    catalogue.add_signal(signal, training.signals[signal].role);
  catalogue.add_silence();
  return std::move(catalogue.candidates);
}

void measure_candidates(const TrainingSet& training, const monitor::RuleSet& rules,
                        std::vector<Candidate>& candidates) {
  std::vector<Bound> bounds;
  std::set<int> measured;
  for (const Candidate& candidate : candidates) {
    bounds.push_back(candidate.bound);
    measured.insert({candidate.bound.feature, candidate.reference});
  }
  std::vector<int> wanted(measured.begin(), measured.end());
  wanted.insert(wanted.end(), rules.behaviours.features.begin(), rules.behaviours.features.end());
  const telemetry::FeatureEngine engine(rules.vocabulary, wanted);

  std::vector<std::vector<Moments>> moments;
  for (const TickedFlight& flight : training.flights) {
    training.stop_if_asked();
    PeakTracker tracker(bounds);
    std::vector<Moments>& seen = moments.emplace_back(rules.vocabulary.features.size());
    flight.play(engine, [&](const telemetry::Tick&, const std::vector<double>& features) {
      tracker.step(features, monitor::nearest_behaviour(rules.behaviours, features));
      for (std::size_t i = 0; i < measured.size(); ++i) seen[wanted[i]].add(features[wanted[i]]);
    });
    for (std::size_t i = 0; i < candidates.size(); ++i) candidates[i].peaks.push_back(tracker.peaks()[i]);
  }

  for (Candidate& candidate : candidates) {
    const Bound& bound = candidate.bound;
    if (candidate.family == Family::Level)
      candidate.rest = bound.sign * in_usual_flight(moments, bound.feature, &Moments::mean);
    const double furthest =
        bound.sign * in_usual_flight(moments, bound.feature, bound.sign > 0 ? &Moments::high : &Moments::low);
    candidate.reach = std::abs(furthest - candidate.rest);
    candidate.spread = in_usual_flight(moments, candidate.reference, &Moments::deviation);
    if (candidate.family != Family::Reversal) continue;
    // How well the signals agreed says nothing of how far they may disagree.
    candidate.reach = 0.2 * candidate.spread;
    for (double& peak : candidate.peaks) peak = peak == kNoPeak ? peak : std::max(peak, 0.0);
  }
}

}  // namespace tacit::mining
