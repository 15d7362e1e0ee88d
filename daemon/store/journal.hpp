// Messages as they arrived, kept in numbered files until the database has them. One write() before the
// acknowledgement outlives any death of the process, and costs a fraction of a commit.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

#include "telemetry/feeds/feed_decoder.hpp"

namespace tacit::daemon {

class Journal {
 public:
  /// `resumed` marks the first message of a connection, from which on the broker may repeat itself.
  using Reader = std::function<void(const telemetry::FeedMessage&, bool resumed)>;

  explicit Journal(std::filesystem::path folder);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// What earlier processes left, in order. A file is read up to its first torn record.
  void recover(const Reader& reader) const;

  /// False if the disk refused it.
  bool append(const telemetry::FeedMessage& message, bool resumed);
  /// The number of the file that is being written.
  std::uint64_t number() const { return number_; }
  /// Starts the next file.
  void turn();
  /// Deletes the files up to `number`. It may run beside the other calls.
  void discard_through(std::uint64_t number) const;

 private:
  std::filesystem::path folder_;
  std::uint64_t number_ = 1;
  int file_ = -1;
  std::size_t size_ = 0;
  std::string record_;
};

}  // namespace tacit::daemon
