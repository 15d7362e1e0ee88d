#include <sstream>

#include "telemetry/profiles/profile.hpp"
#include "tests/fuzz/log_target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tacit;
  telemetry::LogOptions options;
  try {
    options.profile = std::make_shared<telemetry::Profile>(
        telemetry::parse_profile(testing::as_text(data, size), "own.toml"));
  } catch (const std::runtime_error& error) {
    testing::require(std::string_view(error.what()).starts_with("own.toml:"), "an error names the file");
    return 0;
  }
  std::istringstream table(
      "time,a,b(m),m,w,x,y,z\n0,1,2,ON,1,0,0,0\n0.5,,-1,A|B,0,0,0,0\n2,3,1e300,OFF,1,1,1,1\n");
  read_log(table, "log", options, testing::require_sound);
  return 0;
}
