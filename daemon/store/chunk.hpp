// A run of one vehicle's samples as a few bytes a value, without loss. docs/schema.md has the layout.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "telemetry/name_table.hpp"
#include "telemetry/sample.hpp"

namespace tacit::daemon {

/// No chunk spans more seconds, so that an index on their ends finds those that cover a moment.
inline constexpr double kMaxChunkSpan = 30;

struct Chunk {
  std::string bytes;
  std::int64_t samples = 0;
  double start = 0;  ///< The earliest and the latest time.
  double end = 0;
};

/// What a chunk remembers of one signal. Telemetry is mostly short decimals that change little, so a
/// number is written as the step of its digits.
struct ChunkColumn {
  double number = 0;
  std::int64_t digits = 0;
  int decimals = 0;
  std::string unit;
};

class ChunkWriter {
 public:
  bool empty() const { return chunk_.samples == 0; }
  /// Whether a sample of that time may join this chunk.
  bool fits(double time) const;
  void append(const telemetry::Sample& sample);
  /// Hands the chunk over, and starts the next.
  Chunk take();

 private:
  bool same_layout(const telemetry::Sample& sample) const;
  void write_layout(const telemetry::Sample& sample);

  Chunk chunk_;
  telemetry::NameTable names_;
  telemetry::NameTable texts_;
  ChunkColumn time_;
  std::vector<ChunkColumn> columns_;
  std::vector<int> layout_;
};

struct DamagedChunk : std::runtime_error {
  DamagedChunk() : std::runtime_error("a chunk of samples is damaged") {}
};

/// Throws DamagedChunk if the bytes are no chunk.
void read_chunk(std::string_view bytes, std::string_view vehicle, const telemetry::SampleSink& sink);

/// A hash of the sample's time and content that is the same in every build. `seed` chains several.
std::uint64_t digest(const telemetry::Sample& sample, std::uint64_t seed = 0);
std::uint64_t digest(std::string_view text, std::uint64_t seed = 0);

}  // namespace tacit::daemon
