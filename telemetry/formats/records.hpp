// What every payload format is parsed into: flat lists of named values.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "telemetry/formats/limits.hpp"
#include "telemetry/sample.hpp"

namespace tacit::telemetry {

/// A field, with its value as the payload spells it: the vehicle "007" is not the number 7.
struct Entry {
  Field field;
  std::string_view spelling;
};

/// Removes and returns the first entry of that name; an empty one if there is none, or `name` is empty.
Entry take_entry(std::vector<Entry>& entries, std::string_view name);

/// The records of one payload. Views stay valid until `clear`.
class Records {
 public:
  static constexpr std::size_t kMostValues = 200'000;

  void clear();

  /// Starts a record. `key` is the object key that it was found under, if that names something.
  void open(std::string_view key = {});
  /// Adds to the open record, or with `shared` to all of them. The name must outlive the records.
  Entry& add(std::string_view name, bool shared = false);
  /// Adds the value that `text` spells.
  void add_text(std::string_view name, std::string_view text);
  /// A copy of the joined parts that lives as long as the records.
  std::string_view keep(std::initializer_list<std::string_view> parts);

  std::size_t size() const { return starts_.size(); }
  std::string_view key(std::size_t record) const { return starts_[record].key; }
  /// Replaces `entries` with those of a record, the shared ones last.
  void copy(std::size_t record, std::vector<Entry>& entries) const;

 private:
  struct Start {
    std::size_t field;
    std::string_view key;
  };

  void check_size() const;

  std::vector<Start> starts_;
  std::vector<Entry> fields_;
  std::vector<Entry> shared_;
  std::array<std::byte, 8192> first_block_{};
  std::pmr::monotonic_buffer_resource texts_{first_block_.data(), first_block_.size()};
};

}  // namespace tacit::telemetry
