#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tacit::testing {

/// A folder that lives as long as this object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name = {}) const { return (folder_ / name).string(); }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path folder_;
};

std::string read_file(const std::filesystem::path& path);

/// A path in the source tree.
std::filesystem::path source_path(const std::string& name);

/// A path in the optional data folder: $TACIT_DATA, or `shared` beside the source tree. None if absent.
std::optional<std::filesystem::path> data_path(const std::string& name);

}  // namespace tacit::testing
