// Commands as data. Only main.cpp sees the command-line library, which is slow to compile.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "daemon/config/settings.hpp"

namespace tacit::daemon {

struct Option {
  enum class Kind { Flag, Value, Values };

  std::string name;  ///< `--db`, `-n,--size`, or `LOG` for a positional one.
  Kind kind = Kind::Value;
  std::string help;
  std::string placeholder;  ///< `FILE`
  bool required = false;
};

/// What was typed, by each option's last name. A wrong value throws std::invalid_argument naming the option.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> given) : given_(std::move(given)) {}

  bool has(const std::string& name) const { return given_.contains(name); }
  std::string text(const std::string& name, const std::string& fallback = {}) const;
  std::vector<std::string> texts(const std::string& name) const;
  long integer(const std::string& name, long fallback, long low, long high) const;
  double number(const std::string& name, double fallback, double low, double high) const;
  double duration(const std::string& name, double fallback) const;

  /// The defaults, overridden by `--config`, overridden by `--db` and `--fleet`.
  Settings settings() const;
  /// `settings`, overridden by `--db` and `--fleet`.
  Settings overriding(Settings settings) const;

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

struct Command {
  std::string name;  ///< `mine`, `rules list`.
  std::string help;
  std::vector<Option> options;  ///< Every command also takes `--config`.
  /// Returns the exit code. An exception is printed, and exits 2.
  std::function<int(const Arguments&)> run;
};

/// A constant of this type, at namespace scope, adds its command to the program.
struct Registration {
  explicit Registration(Command command);
  static std::vector<Command>& commands();
};

Option database_option();
Option fleet_option();
Option json_option();
Option output_option();
Option rule_option();
Option version_option();

}  // namespace tacit::daemon
