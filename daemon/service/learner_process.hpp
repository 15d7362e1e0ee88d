// One relearning in a child process. Whatever happens to it, monitoring is not touched.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>

#include "daemon/service/configuration.hpp"

namespace tacit::daemon {

struct LearnerResult {
  std::string outcome;  ///< `activated`, `unchanged`, `rejected`, `waiting` or `failed`.
  std::string message;
  double seconds = 0;
};

class LearnerProcess {
 public:
  /// Starts `tacit relearn --supervised`. Throws std::system_error.
  LearnerProcess(const Configuration& configuration, const std::string& fleet);
  LearnerProcess(const LearnerProcess&) = delete;
  LearnerProcess& operator=(const LearnerProcess&) = delete;
  /// Kills it. A rule set is activated in one transaction, so nothing is left half done.
  ~LearnerProcess();

  /// The result once it has ended or has been killed for overrunning its time; never waits for it.
  std::optional<LearnerResult> poll();

 private:
  /// A file in memory.
  struct Tape {
    Tape();
    Tape(const Tape&) = delete;
    Tape& operator=(const Tape&) = delete;
    ~Tape();
    std::string last_line() const;
    int file;
  };

  LearnerResult result_of(int status) const;

  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double time_limit_;
  Tape output_;
  Tape errors_;
  pid_t child_ = 0;
};

/// For the child: lowers its priority, limits its memory, and ties its life to the daemon's.
void submit_to_supervision(const RelearnSettings& settings);

}  // namespace tacit::daemon
