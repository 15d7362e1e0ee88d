// Stands in for libFuzzer in ordinary builds: runs a target on each file of a folder, and on each file cut
// short or with one byte changed at a few places.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

#include "tests/fuzz/fuzz.hpp"

int main(int argc, char** argv) {
  using tacit::testing::require;
  require(argc == 2, "the one argument is a folder of inputs");
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(argv[1])) {
    std::fprintf(stderr, "%s\n", entry.path().c_str());
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> input(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(input.data(), input.size());
    const std::size_t stride = std::max<std::size_t>(input.size() / 8, 1);
    for (std::size_t place = stride; place < input.size(); place += stride) {
      const std::vector<std::uint8_t> cut(input.data(), input.data() + place);
      LLVMFuzzerTestOneInput(cut.data(), cut.size());
      std::vector<std::uint8_t> changed = input;
      changed[place] ^= 0xA5;
      LLVMFuzzerTestOneInput(changed.data(), changed.size());
    }
    ++files;
  }
  require(files > 0, "the corpus is not empty");
}
