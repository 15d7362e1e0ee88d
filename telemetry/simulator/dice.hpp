#pragma once

#include <cstdint>
#include <random>

namespace tacit::telemetry::simulator {

/// Seeded random numbers. The standard's distributions are avoided, since they differ between libraries.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  bool chance(double probability) { return between(0, 1) < probability; }
  /// Nearly normal, with mean 0.
  double noise(double deviation) {
    double sum = 0;
    for (int term = 0; term < 6; ++term) sum += between(-1, 1);
    return sum * deviation * 0.7071;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace tacit::telemetry::simulator
