#include "tests/support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace tacit::testing {

Scratch::Scratch() {
  std::string pattern = (std::filesystem::temp_directory_path() / "tacit-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view content) const {
  std::filesystem::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << content;
  return path(name);
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::filesystem::path source_path(const std::string& name) {
  return std::filesystem::path(TACIT_SOURCE) / name;
}

std::optional<std::filesystem::path> data_path(const std::string& name) {
  const char* folder = std::getenv("TACIT_DATA");
  std::filesystem::path path = (folder != nullptr ? folder : source_path("../shared")) / name;
  if (!std::filesystem::exists(path)) return std::nullopt;
  return path;
}

}  // namespace tacit::testing
