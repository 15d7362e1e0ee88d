#include "daemon/exports/output_file.hpp"

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <system_error>

namespace tacit::daemon::exports {
namespace {

bool holds_database(const std::filesystem::path& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return false;
  std::string start(15, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "SQLite format 3";
}

}  // namespace

void write_output(const std::filesystem::path& path, std::string_view content) {
  const bool to_file = !path.empty() && path != "-";
  if (to_file && holds_database(path)) {
    throw std::runtime_error(path.string() + " is a database, and is left as it is; name another file");
  }
  std::FILE* file = to_file ? std::fopen(path.c_str(), "wb") : stdout;
  bool written = file != nullptr && std::fwrite(content.data(), 1, content.size(), file) == content.size();
  if (file != nullptr) written = (to_file ? std::fclose(file) : std::fflush(file)) == 0 && written;
  if (!written) {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(),
                            "cannot write " + (to_file ? path.string() : "to standard output"));
  }
}

}  // namespace tacit::daemon::exports
