// ArduPilot's DataFlash: records of two marker bytes, a type and a body. FMT records define the other types.
#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/logs/onboard_log.hpp"

namespace tacit::telemetry {
namespace {

constexpr std::string_view kDataflashMarker = "\xA3\x95";
constexpr std::size_t kDataflashHeader = 3;
constexpr std::uint8_t kFmtType = 0x80;
constexpr std::size_t kFmtSize = 89;

struct DataflashLetter {
  char letter;
  Scalar type;
  std::size_t count = 0;
  double divisor = 1;
};

constexpr std::array<DataflashLetter, 21> kDataflashLetters{{
    {'a', Scalar::I16, 32},     {'b', Scalar::I8},          {'B', Scalar::U8},
    {'h', Scalar::I16},         {'H', Scalar::U16},         {'i', Scalar::I32},
    {'I', Scalar::U32},         {'q', Scalar::I64},         {'Q', Scalar::U64},
    {'g', Scalar::F16},         {'f', Scalar::F32},         {'d', Scalar::F64},
    {'n', Scalar::Text, 4},     {'N', Scalar::Text, 16},    {'Z', Scalar::Text, 64},
    {'M', Scalar::U8},          {'L', Scalar::I32, 0, 1e7}, {'c', Scalar::I16, 0, 100},
    {'C', Scalar::U16, 0, 100}, {'e', Scalar::I32, 0, 100}, {'E', Scalar::U32, 0, 100},
}};

struct DataflashFormat {
  std::string name;
  std::size_t size = 0;  ///< With the header; 0 while the type is undefined.
  std::vector<Slot> slots;
  std::vector<std::size_t> column_offsets;
  std::optional<Slot> time;
  std::optional<std::size_t> instance_offset;
  std::map<int, std::unique_ptr<OnboardLog::Topic>> topics;

  const Slot* slot(std::string_view wanted) const {
    const auto found = std::ranges::find(slots, wanted, &Slot::name);
    return found == slots.end() ? nullptr : &*found;
  }
};

std::string_view padded_text(std::string_view body, std::size_t offset, std::size_t size) {
  const std::string_view text = body.substr(offset, size);
  return text.substr(0, text.find('\0'));
}

void find_time_and_instance(DataflashFormat& format) {
  const Slot* time = format.slot("TimeUS");
  const double divisor = time != nullptr ? 1e6 : 1e3;
  // In old GPS records TimeMS is the time of the GPS week, and T the time since boot.
  if (time == nullptr && format.slot("TimeMS") != nullptr)
    time = format.slot(format.slot("Week") != nullptr ? "T" : "TimeMS");
  if (time != nullptr) format.time = {time->name, time->type, time->offset, time->size, divisor};

  // A guess, for records that come before the FMTU which marks the instance field.
  for (const std::string_view name : {"I", "C", "IMU", "Inst", "Instance"}) {
    const Slot* slot = format.slot(name);
    if (slot != nullptr && slot->type == Scalar::U8 && slot->offset == 8)
      format.instance_offset = slot->offset;
  }
}

/// None if the letters are unknown or do not add up to the size.
std::optional<DataflashFormat> parse_dataflash_format(std::size_t size, std::string_view name,
                                                      std::string_view letters, std::string_view columns) {
  DataflashFormat format{.name = std::string(name), .size = size};
  std::size_t offset = 0;
  for (const char letter : letters) {
    const auto kind = std::ranges::find(kDataflashLetters, letter, &DataflashLetter::letter);
    if (kind == kDataflashLetters.end()) return std::nullopt;
    std::string column(trim(take_until(columns, ',')));
    if (column.empty()) column = fmt::format("field{}", format.column_offsets.size());
    format.column_offsets.push_back(offset);
    offset = add_slots(format.slots, column, kind->type, kind->count, offset);
    format.slots.back().divisor = kind->divisor;
  }
  if (offset + kDataflashHeader > size) return std::nullopt;
  find_time_and_instance(format);
  return format;
}

bool names_a_format(std::string_view body) {
  const std::string_view name = padded_text(body, 2, 4);
  return !name.empty() && load_bytes<std::uint8_t>(body, 1) >= kDataflashHeader &&
         std::ranges::all_of(name, [](char c) { return c >= ' ' && c <= '~'; });
}

class DataflashReader {
 public:
  DataflashReader(ByteSource& source, LogContext& log)
      : source_(source), log_(log), onboard_(log, "ardupilot") {
    formats_[kFmtType].size = kFmtSize;
  }

  void read() {
    while (step()) continue;
    if (unreadable_.count > 0) {
      log_.warn(0, fmt::format("left out {} kinds of record whose format cannot be read, first {}",
                               unreadable_.count, unreadable_.cause));
    }
  }

 private:
  /// Reads a record or passes over damage. False at the end.
  bool step() {
    const std::string_view bytes = source_.peek(255 + kDataflashMarker.size());
    if (bytes.empty()) return false;
    const bool marked = begins_as_record(bytes);
    const std::size_t size = bytes.size() < kDataflashHeader ? kDataflashHeader : format_of(bytes).size;
    if (marked && bytes.size() < size) {
      log_.note_cut(source_.offset());
      return false;
    }
    // A record that damage follows may be partly overwritten itself. Only a raw reading wants it.
    const bool wanted_anyway = log_.options.raw && !log_.in_damage(source_);
    if (!marked || size == 0 || !(begins_as_record(bytes.substr(size)) || wanted_anyway)) {
      log_.skip_damage(source_, std::min(bytes.find(kDataflashMarker[0], 1), bytes.size()));
      return true;
    }
    handle(format_of(bytes), bytes.substr(kDataflashHeader, size - kDataflashHeader));
    source_.skip(size);
    return true;
  }

  static bool begins_as_record(std::string_view bytes) {
    return kDataflashMarker.starts_with(bytes.substr(0, 2));
  }
  DataflashFormat& format_of(std::string_view record) {
    return formats_[load_bytes<std::uint8_t>(record, 2)];
  }

  void handle(DataflashFormat& format, std::string_view body) {
    if (&format == &formats_[kFmtType]) return define(body);
    if (format.name == "FMTU") return mark_instance(format, body);
    if (format.slots.empty()) return;
    const int instance = format.instance_offset ? load_bytes<std::uint8_t>(body, *format.instance_offset) : 0;
    std::unique_ptr<OnboardLog::Topic>& topic = format.topics[instance];
    if (!topic) topic = onboard_.add_topic(format.name, instance, format.slots);
    onboard_.deliver(*topic, body, format.time ? format.time->number(body) : kMissing);
  }

  void define(std::string_view body) {
    const auto type = load_bytes<std::uint8_t>(body, 0);
    const std::size_t size = load_bytes<std::uint8_t>(body, 1);
    const std::string_view name = padded_text(body, 2, 4);
    DataflashFormat& format = formats_[type];
    if (type == kFmtType || !names_a_format(body) || (format.name == name && format.size == size)) return;
    if (auto parsed =
            parse_dataflash_format(size, name, padded_text(body, 6, 16), padded_text(body, 22, 64))) {
      format = std::move(*parsed);
      return;
    }
    format = {.name = std::string(name), .size = size};
    if (unreadable_.note(source_.offset())) unreadable_.cause = excerpt(name);
  }

  void mark_instance(const DataflashFormat& fmtu, std::string_view body) {
    const Slot* type = fmtu.slot("FmtType");
    const Slot* units = fmtu.slot("UnitIds");
    if (type == nullptr || units == nullptr) return;
    DataflashFormat& format = formats_[load_bytes<std::uint8_t>(body, type->offset)];
    const std::size_t column = padded_text(body, units->offset, units->size).find('#');
    if (column < format.column_offsets.size()) format.instance_offset = format.column_offsets[column];
  }

  ByteSource& source_;
  LogContext& log_;
  OnboardLog onboard_;
  std::vector<DataflashFormat> formats_{256};
  FaultCount unreadable_;
};

}  // namespace

bool is_dataflash(std::string_view head) {
  constexpr std::string_view kFmtStart = "\xA3\x95\x80";
  if (head.starts_with(kFmtStart)) return true;
  const std::size_t start = head.find(kFmtStart);
  return start != std::string_view::npos && start + kFmtSize < head.size() &&
         head.substr(start + kFmtSize).starts_with(kDataflashMarker);
}

void read_dataflash(ByteSource& source, LogContext& log) {
  log.report.format = "dataflash";
  DataflashReader(source, log).read();
}

}  // namespace tacit::telemetry
