#include "daemon/store/chunk.hpp"

#include <random>

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace tacit::daemon {
namespace {

/// Hexadecimal, so that equal texts mean equal bits.
std::string spell_exactly(const telemetry::Sample& sample) {
  std::string text = fmt::format("{:a} {}", sample.time, sample.flying ? int{*sample.flying} : -1);
  for (const telemetry::Field& field : sample.fields) {
    text += fmt::format(" {}[{}]={:a}/{}", field.name, field.unit, field.number, field.text);
  }
  return text;
}

double awkward_number(std::mt19937_64& random) {
  const double wild = std::normal_distribution<double>(0, 100)(random);
  const std::vector<double> choices{wild,
                                    std::round(wild),
                                    std::round(wild * 1000) / 1000,
                                    -0.0,
                                    0,
                                    static_cast<float>(wild),
                                    1e300,
                                    -5e-324,
                                    99999999999999.0,
                                    1e-9,
                                    telemetry::kMissing,
                                    -99999999999999.0};
  return choices[random() % choices.size()];
}

Chunk random_chunk(std::mt19937_64& random, std::vector<std::string>& spelled) {
  const std::vector<std::string_view> words{"", "roll", "m/s", "AUTO", std::string_view("a\0b", 3), "höhe"};
  const auto word = [&] { return words[random() % words.size()]; };
  ChunkWriter writer;
  std::vector<telemetry::Field> fields;
  for (int row = 0; row < 40; ++row) {
    if (random() % 4 == 0) {
      fields.resize(random() % 6);
      for (telemetry::Field& field : fields) field = {.name = word(), .unit = word()};
    }
    for (telemetry::Field& field : fields) {
      field.number = awkward_number(random);
      field.text = random() % 4 == 0 ? word() : "";
    }
    telemetry::Sample sample{"v", 1790000000 + row * 0.1, fields};
    if (random() % 2 == 0) sample.flying = random() % 2 == 0;
    spelled.push_back(spell_exactly(sample));
    writer.append(sample);
  }
  return writer.take();
}

TEST(Chunk, GivesBackEveryBit) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 200; ++round) {
    std::vector<std::string> written;
    std::vector<std::string> read;
    read_chunk(random_chunk(random, written).bytes, "v",
               [&](const telemetry::Sample& sample) { read.push_back(spell_exactly(sample)); });
    ASSERT_EQ(read, written);
  }
}

TEST(Chunk, DamageIsReportedOrHarmless) {
  std::mt19937_64 random(2);
  int reported = 0;
  for (int round = 0; round < 300; ++round) {
    std::vector<std::string> written;
    std::string bytes = random_chunk(random, written).bytes;
    bytes[random() % bytes.size()] = static_cast<char>(random());
    try {
      read_chunk(bytes, "v", [](const telemetry::Sample& sample) { spell_exactly(sample); });
    } catch (const DamagedChunk&) {
      ++reported;
    }
  }
  EXPECT_GT(reported, 0);
}

TEST(Chunk, ASlowDecimalSignalCostsAboutAByte) {
  ChunkWriter writer;
  for (int row = 0; row < 1000; ++row) {
    const std::vector<telemetry::Field> fields(1, {"altitude", (10000 + row * 7) / 100.0});
    writer.append({"v", row / 100.0, fields});
  }
  EXPECT_LT(writer.take().bytes.size(), 3100U);  // Flags, time and value.
}

TEST(Digest, TellsApartTimeNamesAndValues) {
  const auto of = [](double time, const std::vector<telemetry::Field>& fields) {
    return digest(telemetry::Sample{"v", time, fields});
  };
  const std::uint64_t plain = of(1, {{"a", 1}, {"b", 2}});
  EXPECT_EQ(plain, of(1, {{"b", 2}, {"a", 1}}));
  EXPECT_NE(plain, of(2, {{"a", 1}, {"b", 2}}));
  EXPECT_NE(plain, of(1, {{"a", 2}, {"b", 1}}));
  EXPECT_NE(plain, of(1, {{"a", 1}, {"b", 2, "x"}}));
}

}  // namespace
}  // namespace tacit::daemon
