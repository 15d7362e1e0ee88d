// What every payload format is parsed into: flat lists of named values.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <memory_resource>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "telemetry/sample.hpp"

namespace tacit::telemetry {

/// The input breaks its format.
struct MalformedInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input is past one of the InputLimits, which the message names.
struct LimitExceeded : MalformedInput {
  using MalformedInput::MalformedInput;
};

/// The records of one payload. Views stay valid until `clear`.
class Records {
 public:
  static constexpr std::size_t kMostValues = 200'000;

  void clear();

  /// Starts a record. `key` is the object key that it was found under, if that names something.
  void open(std::string_view key = {});
  /// Adds to the open record, or with `shared` to all of them. The name must outlive the records.
  Field& add(std::string_view name, bool shared = false);
  /// A copy of the joined parts that lives as long as the records.
  std::string_view keep(std::initializer_list<std::string_view> parts);

  std::size_t size() const { return starts_.size(); }
  std::string_view key(std::size_t record) const { return starts_[record].key; }
  /// Replaces `fields` with those of a record, the shared ones last.
  void copy(std::size_t record, std::vector<Field>& fields) const;

 private:
  struct Start {
    std::size_t field;
    std::string_view key;
  };

  void check_size() const;

  std::vector<Start> starts_;
  std::vector<Field> fields_;
  std::vector<Field> shared_;
  std::array<std::byte, 8192> first_block_{};
  std::pmr::monotonic_buffer_resource texts_{first_block_.data(), first_block_.size()};
};

}  // namespace tacit::telemetry
