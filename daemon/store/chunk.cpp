#include "daemon/store/chunk.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace tacit::daemon {
namespace {

static_assert(std::endian::native == std::endian::little, "chunks hold numbers in little-endian order");

constexpr std::size_t kMaxChunkBytes = 256'000;
constexpr std::array<double, 10> kPowersOfTen{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
constexpr double kMostDigits = 1e14;

enum RowFlag : std::uint8_t { kSaysFlying = 1, kIsFlying = 2, kNewLayout = 4 };
enum CellTag : std::uint8_t { kSameNumber, kNoNumber, kDouble, kFloat, kText, kDecimals, kFirstStep };

bool identical(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

double decimal_value(std::int64_t digits, int decimals) {
  return static_cast<double>(digits) / kPowersOfTen[decimals];
}

void put_varint(std::string& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) out.push_back(static_cast<char>(value | 0x80));
  out.push_back(static_cast<char>(value));
}

void put_text(std::string& out, std::string_view text) {
  put_varint(out, text.size());
  out.append(text);
}

/// A name's number, followed by the name itself on its first use.
int put_name(std::string& out, telemetry::NameTable& table, std::string_view name) {
  const int known = table.size();
  const int number = table.add(name);
  put_varint(out, number);
  if (number == known) put_text(out, name);
  return number;
}

template <typename Number>
void put_raw(std::string& out, CellTag tag, Number number) {
  out.push_back(static_cast<char>(tag));
  out.append(std::bit_cast<std::array<char, sizeof number>>(number).data(), sizeof number);
}

bool put_decimal(std::string& out, ChunkColumn& column, double number) {
  for (int decimals = column.decimals; decimals < std::ssize(kPowersOfTen); ++decimals) {
    const double scaled = number * kPowersOfTen[decimals];
    if (!(std::abs(scaled) < kMostDigits)) break;
    const auto digits = static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled));
    if (!identical(decimal_value(digits, decimals), number)) continue;
    if (decimals != column.decimals) {
      out.append({static_cast<char>(kDecimals), static_cast<char>(decimals)});
      column.decimals = decimals;
      column.digits = 0;
    }
    const std::int64_t step = digits - column.digits;
    put_varint(out, kFirstStep + (step < 0 ? -2 * step - 1 : 2 * step));
    column.digits = digits;
    return true;
  }
  return false;
}

void put_number(std::string& out, ChunkColumn& column, double number) {
  if (std::isnan(number)) return out.push_back(static_cast<char>(kNoNumber));
  if (identical(number, column.number)) return out.push_back(static_cast<char>(kSameNumber));
  column.number = number;
  if (put_decimal(out, column, number)) return;
  if (std::abs(number) <= std::numeric_limits<float>::max() && static_cast<float>(number) == number) {
    return put_raw(out, kFloat, static_cast<float>(number));
  }
  put_raw(out, kDouble, number);
}

class ChunkReader {
 public:
  explicit ChunkReader(std::string_view bytes) : rest_(bytes) {}
  bool done() const { return rest_.empty(); }

  telemetry::Sample row(std::string_view vehicle) {
    const std::uint64_t flags = varint();
    telemetry::Sample sample{.vehicle = vehicle, .time = number(time_, varint())};
    require(std::isfinite(sample.time));
    if ((flags & kSaysFlying) != 0) sample.flying = (flags & kIsFlying) != 0;
    if ((flags & kNewLayout) != 0) read_layout();
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      std::uint64_t tag = varint();
      fields_[i].text = {};
      if (tag == kText) {
        const std::size_t text = name(texts_);
        fields_[i].text = texts_[text];
        tag = varint();
      }
      fields_[i].number = number(columns_[layout_[i]], tag);
    }
    sample.fields = fields_;
    return sample;
  }

 private:
  static void require(bool holds) {
    if (!holds) throw DamagedChunk();
  }

  std::string_view take(std::size_t count) {
    require(count <= rest_.size());
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      require(shift < 56);
      const auto byte = static_cast<std::uint8_t>(take(1).front());
      value |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return value;
    }
  }

  template <typename Number>
  Number raw() {
    Number value{};
    const std::string_view bytes = take(sizeof value);
    std::memcpy(&value, bytes.data(), bytes.size());
    return value;
  }

  std::size_t name(std::vector<std::string_view>& table) {
    const std::uint64_t index = varint();
    require(index <= table.size());
    if (index == table.size()) table.push_back(take(varint()));
    return index;
  }

  void read_layout() {
    const std::uint64_t count = varint();
    require(count <= rest_.size());
    fields_.resize(count);
    layout_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      layout_[i] = name(names_);
      fields_[i].name = names_[layout_[i]];
      const std::size_t unit = name(texts_);
      fields_[i].unit = texts_[unit];
    }
    columns_.resize(names_.size());
  }

  double number(ChunkColumn& column, std::uint64_t tag) {
    if (tag == kNoNumber) return telemetry::kMissing;
    if (tag == kSameNumber) return column.number;
    if (tag == kDouble) return column.number = raw<double>();
    if (tag == kFloat) return column.number = raw<float>();
    if (tag == kDecimals) {
      column.decimals = raw<std::uint8_t>();
      column.digits = 0;
      tag = varint();
    }
    require(tag >= kFirstStep && column.decimals < std::ssize(kPowersOfTen));
    const auto folded = static_cast<std::int64_t>(tag - kFirstStep);
    column.digits += folded % 2 == 0 ? folded / 2 : -(folded + 1) / 2;
    require(std::abs(static_cast<double>(column.digits)) <= kMostDigits);
    return column.number = decimal_value(column.digits, column.decimals);
  }

  std::string_view rest_;
  std::vector<std::string_view> names_;
  std::vector<std::string_view> texts_;
  ChunkColumn time_;
  std::vector<ChunkColumn> columns_;
  std::vector<std::size_t> layout_;
  std::vector<telemetry::Field> fields_;
};

/// SplitMix64's finaliser, so that every input bit reaches every output bit.
std::uint64_t mix_word(std::uint64_t state, std::uint64_t word) {
  state = (state ^ word) + 0x9e3779b97f4a7c15U;
  state = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9U;
  state = (state ^ (state >> 27)) * 0x94d049bb133111ebU;
  return state ^ (state >> 31);
}

}  // namespace

bool ChunkWriter::fits(double time) const {
  return empty() || (chunk_.bytes.size() < kMaxChunkBytes &&
                     std::max(chunk_.end, time) - std::min(chunk_.start, time) < kMaxChunkSpan);
}

bool ChunkWriter::same_layout(const telemetry::Sample& sample) const {
  return std::ranges::equal(sample.fields, layout_, [&](const telemetry::Field& field, int signal) {
    return field.name == names_[signal] && field.unit == columns_[signal].unit;
  });
}

void ChunkWriter::write_layout(const telemetry::Sample& sample) {
  put_varint(chunk_.bytes, sample.fields.size());
  layout_.clear();
  for (const telemetry::Field& field : sample.fields) {
    layout_.push_back(put_name(chunk_.bytes, names_, field.name));
    put_name(chunk_.bytes, texts_, field.unit);
    columns_.resize(names_.size());
    columns_[layout_.back()].unit = field.unit;
  }
}

void ChunkWriter::append(const telemetry::Sample& sample) {
  chunk_.start = empty() ? sample.time : std::min(chunk_.start, sample.time);
  chunk_.end = empty() ? sample.time : std::max(chunk_.end, sample.time);
  ++chunk_.samples;
  std::string& out = chunk_.bytes;
  const bool new_layout = !same_layout(sample);
  out.push_back(static_cast<char>((sample.flying ? kSaysFlying : 0) |
                                  (sample.flying == true ? kIsFlying : 0) | (new_layout ? kNewLayout : 0)));
  put_number(out, time_, sample.time);
  if (new_layout) write_layout(sample);
  for (std::size_t i = 0; i < layout_.size(); ++i) {
    const telemetry::Field& field = sample.fields[i];
    if (!field.text.empty()) {
      out.push_back(static_cast<char>(kText));
      put_name(out, texts_, field.text);
    }
    put_number(out, columns_[layout_[i]], field.number);
  }
}

Chunk ChunkWriter::take() {
  Chunk taken = std::move(chunk_);
  *this = {};
  return taken;
}

void read_chunk(std::string_view bytes, std::string_view vehicle, const telemetry::SampleSink& sink) {
  for (ChunkReader reader(bytes); !reader.done();) sink(reader.row(vehicle));
}

std::uint64_t digest(std::string_view text, std::uint64_t seed) {
  for (; text.size() >= sizeof seed; text.remove_prefix(sizeof seed)) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    seed = mix_word(seed, word);
  }
  std::uint64_t tail = text.size();
  for (const char byte : text) tail = tail << 8 | static_cast<std::uint8_t>(byte);
  return mix_word(seed, tail);
}

std::uint64_t digest(const telemetry::Sample& sample, std::uint64_t seed) {
  // A sum, so that the fields' hashes are computed side by side rather than one after another.
  std::uint64_t fields = sample.flying ? 1 + static_cast<int>(*sample.flying) : 0;
  for (const telemetry::Field& field : sample.fields) {
    const std::uint64_t named = digest(
        field.name, std::isnan(field.number) ? 0 : mix_word(0, std::bit_cast<std::uint64_t>(field.number)));
    fields += field.text.empty() ? named : digest(field.text, named);
  }
  return mix_word(mix_word(seed, std::bit_cast<std::uint64_t>(sample.time)), fields);
}

}  // namespace tacit::daemon
