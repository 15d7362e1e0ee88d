#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/files.hpp"

namespace tacit::testing {

/// A child process, killed when this object or the test program goes.
class Process {
 public:
  /// `environment` holds `NAME=value` entries to add.
  explicit Process(const std::vector<std::string>& command, const std::vector<std::string>& environment = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void signal(int number) const;
  bool running();
  /// The exit code, or 128 plus the signal.
  int wait();
  /// What it has printed so far.
  std::string out() const { return read_file(output_.path("out")); }
  std::string err() const { return read_file(output_.path("err")); }

 private:
  void reap(int flags);

  Scratch output_;
  pid_t id_ = 0;
  std::optional<int> exit_code_;
};

struct Outcome {
  int exit_code = 0;
  std::string out;
  std::string err;
};

std::string tacit_program();
Outcome run(const std::vector<std::string>& command);
Outcome run_tacit(std::vector<std::string> arguments);

/// Polls until `condition` holds; false if it does not within `patience`, which allows for a learner at low
/// priority under a sanitizer.
bool eventually(const std::function<bool()>& condition,
                std::chrono::seconds patience = std::chrono::seconds(400));

}  // namespace tacit::testing
