// What was read, signal by signal, and what learning would make of it.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include <boost/json/fwd.hpp>

#include "daemon/config/learning_settings.hpp"
#include "learner/mining/signals/signal_survey.hpp"
#include "telemetry/name_table.hpp"
#include "telemetry/recording.hpp"

namespace tacit::daemon {

struct SignalRow {
  std::string name;
  std::string unit;
  std::size_t count = 0;  ///< Finite numbers.
  std::size_t texts = 0;
  std::size_t missing = 0;
  double min = telemetry::kMissing;
  double max = telemetry::kMissing;
  std::set<std::string, std::less<>> values;  ///< The first few texts.
  bool selected = false;                      ///< By the profile.
  bool derived = false;
  bool used = false;
  std::string reason;
  std::string shown;  ///< The values for people: modes by name, and without those that stand for "not known".
  std::vector<std::string> symbols;  ///< What laws would be searched over.

  void add(const telemetry::Field& field);
};

/// Takes the same data twice: as it is, and as the profile delivers it.
class SignalTable {
 public:
  void add_raw(const telemetry::Sample& sample) { raw_.add(sample); }
  void add_selected(const telemetry::Sample& sample) { selected_.add(sample); }

  /// In the order of their first appearance, derived signals last.
  std::vector<SignalRow> rows() const;

 private:
  struct Tally {
    telemetry::NameTable names;
    std::vector<SignalRow> rows;
    void add(const telemetry::Sample& sample);
  };

  Tally raw_;
  Tally selected_;
};

/// Splits samples into flights, and asks the learner about their signals.
class FlightReview {
 public:
  explicit FlightReview(const LearningSettings& settings) : settings_(settings) {}

  void add(const telemetry::Sample& sample);
  /// Ends the open flights, as the end of a log does.
  void end_flights();
  /// Sets `used`, `reason` and `symbols`.
  void judge(std::vector<SignalRow>& rows) const;

  int flights() const { return flights_; }
  double seconds() const { return seconds_; }

 private:
  struct Vehicle {
    telemetry::FlightSplitter splitter;
    telemetry::Recording flight;
  };

  void end_flight(Vehicle& vehicle);

  const LearningSettings& settings_;
  std::map<std::string, Vehicle, std::less<>> vehicles_;
  mining::SignalSurvey survey_;
  std::vector<telemetry::Recording> first_flights_;  ///< Symbols are found in these.
  std::size_t kept_bytes_ = 0;
  int flights_ = 0;
  double seconds_ = 0;
};

/// With `seconds` above 0, each row also has a rate.
boost::json::array signals_json(const std::vector<SignalRow>& rows, double seconds = 0);

struct HeardVehicle {
  SignalTable signals;
  std::size_t samples = 0;
};

/// By name, of those that were heard in `seconds`.
boost::json::array heard_vehicles_json(const std::map<std::string, HeardVehicle>& vehicles, double seconds);
/// Without `all`, those that the profile leaves out are only counted.
std::string signals_text(std::vector<SignalRow> rows, bool all, double seconds = 0);

}  // namespace tacit::daemon
