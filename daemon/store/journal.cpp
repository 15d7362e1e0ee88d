#include "daemon/store/journal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <charconv>
#include <cstring>
#include <fstream>
#include <map>

#include "daemon/store/chunk.hpp"

namespace tacit::daemon {
namespace {

struct JournalHeader {
  std::uint64_t checksum;  ///< Of the rest of the record.
  double arrival;
  std::uint32_t payload_bytes;
  std::uint16_t topic_bytes;
  std::uint8_t retained;
  std::uint8_t resumed;
};
static_assert(sizeof(JournalHeader) == 24, "padding would be written uninitialised");

std::uint64_t record_checksum(std::string_view record) {
  return digest(record.substr(sizeof(std::uint64_t)));
}

std::map<std::uint64_t, std::filesystem::path> journal_files(const std::filesystem::path& folder) {
  std::map<std::uint64_t, std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    std::uint64_t number = 0;
    const auto [rest, error] = std::from_chars(name.data(), name.data() + name.size(), number);
    if (error == std::errc{} && std::string_view(rest) == ".messages") files[number] = entry.path();
  }
  return files;
}

void read_journal_file(const std::filesystem::path& path, const Journal::Reader& reader) {
  std::ifstream file(path, std::ios::binary);
  const std::uintmax_t file_size = std::filesystem::file_size(path);
  JournalHeader header{};
  std::string record(sizeof header, '\0');
  while (file.read(record.data(), sizeof header)) {
    std::memcpy(&header, record.data(), sizeof header);
    if (header.payload_bytes > file_size) return;
    const std::size_t body_bytes = std::size_t{header.topic_bytes} + header.payload_bytes;
    record.resize(sizeof header + body_bytes);
    file.read(record.data() + sizeof header, static_cast<std::streamsize>(body_bytes));
    if (!file || record_checksum(record) != header.checksum) return;
    const std::string_view body = std::string_view(record).substr(sizeof header);
    reader({body.substr(0, header.topic_bytes), body.substr(header.topic_bytes), header.arrival,
            header.retained != 0},
           header.resumed != 0);
  }
}

}  // namespace

Journal::Journal(std::filesystem::path folder) : folder_(std::move(folder)) {
  if (const auto files = journal_files(folder_); !files.empty()) number_ = files.rbegin()->first + 1;
}

Journal::~Journal() { turn(); }

void Journal::recover(const Reader& reader) const {
  for (const auto& [number, path] : journal_files(folder_)) read_journal_file(path, reader);
}

bool Journal::append(const telemetry::FeedMessage& message, bool resumed) {
  if (file_ < 0) {
    std::error_code ignored;
    std::filesystem::create_directory(folder_, ignored);
    const std::filesystem::path path = folder_ / (std::to_string(number_) + ".messages");
    file_ = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0640);
    if (file_ < 0) return false;
  }
  const JournalHeader header{0,
                             message.arrival,
                             static_cast<std::uint32_t>(message.payload.size()),
                             static_cast<std::uint16_t>(message.topic.size()),
                             message.retained,
                             resumed};
  record_.assign(reinterpret_cast<const char*>(&header), sizeof header);
  record_.append(message.topic).append(message.payload);
  const std::uint64_t checksum = record_checksum(record_);
  std::memcpy(record_.data(), &checksum, sizeof checksum);
  // At a stated offset, so that the next record overwrites one that the disk took only in part.
  if (pwrite(file_, record_.data(), record_.size(), static_cast<off_t>(size_)) != std::ssize(record_))
    return false;
  size_ += record_.size();
  return true;
}

void Journal::turn() {
  if (file_ >= 0) close(file_);
  file_ = -1;
  size_ = 0;
  ++number_;
}

void Journal::discard_through(std::uint64_t number) const {
  std::error_code ignored;
  for (const auto& [found, path] : journal_files(folder_)) {
    if (found <= number) std::filesystem::remove(path, ignored);
  }
}

}  // namespace tacit::daemon
