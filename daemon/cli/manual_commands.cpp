// The manual page and the shell completion, both made from the commands themselves.
#include <map>
#include <set>

#include <fmt/format.h>

#include "daemon/cli/command.hpp"

namespace tacit::daemon {
namespace {

constexpr const char* kManualHead = R"(.TH TACIT 1 "" "tacit )" TACIT_VERSION R"(" "User Commands"
.ad l
.nh
.SH NAME
tacit \- learn the temporal rules that normal flights keep, and alert when one breaks
.SH SYNOPSIS
.B tacit
.I command
.RI [ options ]
.RB [ \-\-config
.IR FILE ]
.SH DESCRIPTION
Tacit reads drone telemetry from MQTT or from logs, learns temporal rules from normal flights alone,
keeps them in SQLite, and checks flights against them.
Results go to standard output, progress and logs to standard error.
Every command takes its settings from the TOML file given by
.BR \-\-config ;
options override them.
.SH COMMANDS
)";

constexpr const char* kManualTail = R"(.SH EXIT STATUS
0 on success; 1 if
.B check
found an alert; 2 on a wrong call or bad input.
.SH SIGNALS
SIGHUP makes the daemon reload its settings; SIGTERM and SIGINT stop it.
.SH ENVIRONMENT
.TP
.B TACIT_MQTT_PASSWORD
The broker's password, unless the settings name a file for it.
.SH FILES
.TP
.I /etc/tacit/tacit.toml
The service's settings.
.TP
.I /var/lib/tacit/tacit.db
The service's database.
.TP
.I /usr/share/tacit/feeds
Settings for common telemetry bridges.
.TP
.I /usr/share/doc/tacit
The full manual.
)";

constexpr const char* kCompletionScript = R"(_tacit() {{
  local -A follows=(
{}  )
  local word path=tacit current=${{COMP_WORDS[COMP_CWORD]}}
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    [[ ${{follows[$path $word]-}} ]] && path+=" $word"
  done
  COMPREPLY=()
  # After a whole command, anything but an option is left to the shell's completion of file names.
  [[ ${{follows[$path]}} == -* && $current != -* ]] && return
  mapfile -t COMPREPLY < <(compgen -W "${{follows[$path]}}" -- "$current")
}}
complete -o default -F _tacit tacit
)";

std::string roff_text(std::string_view text) {
  std::string escaped = "\\&";
  for (const char character : text) {
    escaped += character == '\\' ? "\\e" : character == '-' ? "\\-" : std::string(1, character);
  }
  return escaped;
}

int print_manual(const Arguments& /*arguments*/) {
  fmt::print("{}", kManualHead);
  for (const Command& command : Registration::commands()) {
    fmt::print(".SS tacit {}\n{}.\n", roff_text(command.name), roff_text(command.help));
    for (const Option& option : command.options) {
      fmt::print(".TP\n\\fB{}\\fR{} \\fI{}\\fR\n{}.\n", roff_text(option.name),
                 option.kind == Option::Kind::Values && !option.name.starts_with('-') ? "..." : "",
                 roff_text(option.placeholder), roff_text(option.help));
    }
  }
  fmt::print("{}", kManualTail);
  return 0;
}

int print_completion(const Arguments& /*arguments*/) {
  std::map<std::string, std::set<std::string>> follows;
  for (const Command& command : Registration::commands()) {
    const std::size_t space = command.name.find(' ');
    const std::string first = command.name.substr(0, space);
    follows["tacit"].insert(first);
    if (space != std::string::npos) follows["tacit " + first].insert(command.name.substr(space + 1));
    std::set<std::string>& options = follows["tacit " + command.name] = {"--config", "--help"};
    for (const Option& option : command.options) {
      if (option.name.starts_with('-')) options.insert(option.name.substr(option.name.rfind(',') + 1));
    }
  }
  std::string table;
  for (const auto& [path, words] : follows)
    table += fmt::format("    [\"{}\"]=\"{}\"\n", path, fmt::join(words, " "));
  fmt::print(kCompletionScript, table);
  return 0;
}

const Registration kManualCommand({"manual", "Print the manual page, for `man -l -`", {}, print_manual});
const Registration kCompletionCommand(
    {"completion", "Print the completion script for bash", {}, print_completion});

}  // namespace
}  // namespace tacit::daemon
