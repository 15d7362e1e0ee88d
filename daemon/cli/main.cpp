#include <algorithm>
#include <cstdio>
#include <exception>

#include <fmt/format.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <CLI/CLI.hpp>

#include "daemon/cli/command.hpp"
#include "daemon/config/spelling.hpp"

namespace tacit::daemon {
namespace {

constexpr int kWrongCall = 2;

CLI::App* command_group(CLI::App& app, const std::string& name) {
  static const std::map<std::string, std::string> help{
      {"alerts", "List alerts, acknowledge them, or mark their flights normal"},
      {"config", "Check a configuration file"},
      {"flights", "List the stored flights, and choose which are learned from"},
      {"formula", "Evaluate, compare and translate LTLf formulas"},
      {"learn", "Learn a minimal formula or automaton from a sample file"},
      {"rules", "Read, change, export and import the rules"}};
  for (CLI::App* group : app.get_subcommands({})) {
    if (group->get_name() == name) return group;
  }
  return app.add_subcommand(name, help.contains(name) ? help.at(name) : "")->require_subcommand(1);
}

CLI::Option* declare_option(CLI::App& app, const Option& option) {
  if (option.kind == Option::Kind::Flag) return app.add_flag(option.name)->description(option.help);
  CLI::Option* declared = app.add_option(option.name)->description(option.help);
  declared->type_name(option.placeholder)->required(option.required);
  if (option.kind == Option::Kind::Value) return declared->take_last();
  // A repeatable flag takes one value each time, so that it does not swallow the positional arguments.
  return declared->expected(1, -1)->allow_extra_args(!option.name.starts_with('-'))->take_all();
}

void declare_command(CLI::App& app, Command command, int& exit_code) {
  const std::size_t space = command.name.find(' ');
  CLI::App* parent = space == std::string::npos ? &app : command_group(app, command.name.substr(0, space));
  CLI::App* declared = parent->add_subcommand(command.name.substr(space + 1), command.help);
  command.options.push_back(
      {"--config", Option::Kind::Value, "Settings in TOML; flags override them", "FILE"});
  std::map<std::string, CLI::Option*> options;
  for (const Option& option : command.options) {
    options[option.name.substr(option.name.rfind(',') + 1)] = declare_option(*declared, option);
  }
  declared->callback([options, run = command.run, &exit_code, &app] {
    std::map<std::string, std::vector<std::string>> given;
    if (app.count("--config") > 0) given["--config"] = app.get_option("--config")->results();
    for (const auto& [name, option] : options) {
      if (option->count() > 0) given[name] = option->results();
    }
    exit_code = run(Arguments(std::move(given)));
  });
}

void report_wrong_call(CLI::App& app, const CLI::ParseError& error) {
  CLI::App* reached = &app;
  std::string path = "tacit";
  while (!reached->get_subcommands().empty()) {
    reached = reached->get_subcommands().front();
    path += " " + reached->get_name();
  }
  std::vector<std::string> commands;
  for (const CLI::App* command : reached->get_subcommands({})) commands.push_back(command->get_name());
  std::string cause = error.what();
  if (!commands.empty() && reached->remaining().empty()) {
    cause = fmt::format("name a command: {}", fmt::join(commands, ", "));
  } else if (!commands.empty()) {
    const std::string typed = reached->remaining().front();
    cause = fmt::format(R"(unknown command "{}"; the nearest is "{}")", typed, nearest_name(typed, commands));
  }
  fmt::print(stderr, "{0}: {1}\nSee {0} --help.\n", path, cause);
}

int run_program(int argc, char** argv) {
  spdlog::set_default_logger(spdlog::stderr_logger_mt("tacit"));
  spdlog::set_pattern("%Y-%m-%d %H:%M:%S %l: %v");
  CLI::App app("Learns the temporal rules that normal flights keep, and alerts when a flight breaks one.",
               "tacit");
  app.set_version_flag("--version", "tacit " TACIT_VERSION);
  declare_option(app, {"--config", Option::Kind::Value, "Settings in TOML; flags override them", "FILE"});
  app.require_subcommand(1);
  int exit_code = 0;
  std::ranges::sort(Registration::commands(), {}, &Command::name);
  for (const Command& command : Registration::commands()) declare_command(app, command, exit_code);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    report_wrong_call(app, error);
    return kWrongCall;
  }
  if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to standard output");
  return exit_code;
}

}  // namespace
}  // namespace tacit::daemon

int main(int argc, char** argv) {
  try {
    return tacit::daemon::run_program(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "tacit: %s\n", error.what());
    return tacit::daemon::kWrongCall;
  }
}
