// Fixed binary layouts, which ULog, DataFlash and MAVLink all come down to.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "telemetry/sample.hpp"

namespace tacit::telemetry {

static_assert(std::endian::native == std::endian::little, "the binary formats are read with memcpy");

template <typename Value>
Value load_bytes(std::string_view bytes, std::size_t offset) {
  Value value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

enum class Scalar { I8, U8, I16, U16, I32, U32, I64, U64, F16, F32, F64, Text };

/// 1 for Text.
std::size_t size_of(Scalar type);
/// `uint8_t`, `float`, `char` and the other names of C.
std::optional<Scalar> scalar_named(std::string_view name);

/// `float[4]`, taken apart. `count` is 0 for a type that is no array.
struct ArrayType {
  std::string_view element;
  std::size_t count = 0;
};
/// None unless the count is from 1 to 65535.
std::optional<ArrayType> split_array_type(std::string_view type);

/// One value in a message.
struct Slot {
  std::string name;
  Scalar type = Scalar::U8;
  std::size_t offset = 0;
  std::size_t size = 1;
  double divisor = 1;

  /// kMissing for text and for what is not finite. The slot lies within `bytes`.
  double number(std::string_view bytes) const;
};

/// Adds a value, an array as `name[0]`, `name[1]`..., or a text, and returns the offset after it.
std::size_t add_slots(std::vector<Slot>& slots, const std::string& name, Scalar type, std::size_t count,
                      std::size_t offset);

/// Names the values of one message `message.field`, or `message[instance].field` after the first instance.
class MessageDecoder {
 public:
  MessageDecoder(std::string_view message, int instance, std::vector<Slot> slots);
  MessageDecoder(const MessageDecoder&) = delete;
  MessageDecoder& operator=(const MessageDecoder&) = delete;

  std::span<Field> fields() { return fields_; }
  /// Sets the fields at `wanted`. Those past the end of `bytes` are missing; texts are views into it.
  std::span<Field> decode(std::string_view bytes, std::span<const int> wanted);
  std::span<Field> decode(std::string_view bytes);

 private:
  void decode_field(std::string_view bytes, std::size_t index);

  std::vector<Slot> slots_;
  std::vector<Field> fields_;
};

}  // namespace tacit::telemetry
