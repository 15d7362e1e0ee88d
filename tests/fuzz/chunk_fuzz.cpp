// Stored samples. What the reader accepts must survive being written and read again.
#include <vector>

#include "daemon/store/chunk.hpp"
#include "tests/fuzz/fuzz.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tacit;
  tacit::daemon::ChunkWriter writer;
  std::vector<std::uint64_t> first;
  try {
    tacit::daemon::read_chunk(testing::as_text(data, size), "a", [&](const telemetry::Sample& sample) {
      testing::require(std::isfinite(sample.time), "a sample's time is finite");
      first.push_back(tacit::daemon::digest(sample));
      writer.append(sample);
    });
  } catch (const tacit::daemon::DamagedChunk&) {
    return 0;
  }
  std::vector<std::uint64_t> second;
  tacit::daemon::read_chunk(writer.take().bytes, "a", [&](const telemetry::Sample& sample) {
    second.push_back(tacit::daemon::digest(sample));
  });
  testing::require(first == second, "samples survive a round trip");
  return 0;
}
