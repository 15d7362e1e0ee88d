// Samples kept in memory, compactly, to be played again.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "telemetry/name_table.hpp"
#include "telemetry/sample.hpp"

namespace tacit::telemetry {

/// The samples of one vehicle, in the order in which they were appended.
class Recording {
 public:
  void append(const Sample& sample);
  /// Drops the samples, and keeps the memory for the next ones.
  void clear();
  void replay(const SampleSink& sink) const;
  /// The samples that are earlier than `time`.
  Recording before(double time) const;

  bool empty() const { return rows_.empty(); }
  std::size_t size() const { return rows_.size(); }
  /// The first and the last sample's time; the recording is not empty.
  double start() const { return rows_.front().time; }
  double end() const { return rows_.back().time; }
  const std::string& vehicle() const { return vehicle_; }
  const NameTable& signals() const { return signals_; }
  const std::string& unit(int signal) const { return units_[signal]; }
  std::size_t bytes() const { return rows_.size() * sizeof(Row) + cells_.size() * sizeof(Cell); }

 private:
  struct Row {
    double time;
    std::uint32_t fields;
    std::optional<bool> flying;
  };
  struct Cell {
    double number;
    std::int32_t signal;
    std::int32_t text;  ///< -1 for none.
  };

  std::string vehicle_;
  NameTable signals_;
  NameTable texts_;
  std::vector<std::string> units_;
  std::vector<Row> rows_;
  std::vector<Cell> cells_;
};

}  // namespace tacit::telemetry
