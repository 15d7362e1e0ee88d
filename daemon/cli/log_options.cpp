#include "daemon/cli/log_options.hpp"

#include <algorithm>
#include <stdexcept>

namespace tacit::daemon {
namespace {

std::string option_name(const LogChoice& choice) {
  std::string name = "--" + choice.key;
  std::ranges::replace(name, '_', '-');
  return name;
}

}  // namespace

std::vector<Option> log_options() {
  std::vector<Option> options;
  for (const LogChoice& choice : log_choices())
    options.push_back({option_name(choice), Option::Kind::Value, choice.help, choice.placeholder});
  options.push_back(
      {"--dialect", Option::Kind::Value, "MAVLink definitions beyond the built-in ones", "FILE.xml"});
  return options;
}

telemetry::LogOptions log_options_from(const Arguments& arguments, const Settings& settings) {
  telemetry::LogOptions options = settings.input.logs;
  for (const LogChoice& choice : log_choices()) {
    const std::string name = option_name(choice);
    try {
      if (arguments.has(name)) choice.apply(arguments.text(name), {}, options);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(name + ": " + error.what());
    }
  }
  for (const std::string& path : arguments.texts("--dialect")) add_dialect(path, options);
  return options;
}

}  // namespace tacit::daemon
