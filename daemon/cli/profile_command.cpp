#include <fmt/core.h>

#include "daemon/cli/command.hpp"
#include "telemetry/formats/value_text.hpp"

namespace tacit::daemon {
namespace {

int print_profile(const Arguments& arguments) {
  const auto& texts = telemetry::built_in_profile_texts();
  if (arguments.has("NAME")) {
    fmt::print("{}", texts.at(telemetry::Profiles().named(arguments.text("NAME"))->name));
    return 0;
  }
  for (auto [name, text] : texts) {
    const std::string_view comment = telemetry::take_until(text, '\n').substr(2);
    fmt::print("{:<16}{}\n", name, comment.substr(0, std::min(comment.find(". "), comment.size() - 1)));
  }
  return 0;
}

const Registration kProfile({"profile",
                             "List the built-in signal profiles, or print one to edit",
                             {{"NAME", Option::Kind::Value, "The profile to print"}},
                             print_profile});

}  // namespace
}  // namespace tacit::daemon
