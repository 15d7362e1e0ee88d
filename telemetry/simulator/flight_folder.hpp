// Simulated flights as CSV files, with a labels.csv that says which fault began when.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "telemetry/simulator/simulator.hpp"

namespace tacit::telemetry::simulator {

/// Errors are std::runtime_error.
class FlightFolder {
 public:
  struct Written {
    std::filesystem::path path;
    std::optional<double> onset;
  };

  /// Creates the folder. The labels of flights that it already holds are kept.
  explicit FlightFolder(std::filesystem::path folder);

  /// Writes `normal-001.csv`, or for a faulty flight `engine-001.csv`, replacing any file of that name.
  Written add(const FlightPlan& plan);
  void write_labels() const;

 private:
  std::filesystem::path folder_;
  std::map<std::string_view, int> counts_;     ///< By fault.
  std::map<std::string, std::string> labels_;  ///< Lines of labels.csv, by flight.
};

}  // namespace tacit::telemetry::simulator
