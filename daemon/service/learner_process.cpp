#include "daemon/service/learner_process.hpp"

#include <sched.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <system_error>
#include <vector>

#include <fmt/format.h>
#include <boost/json.hpp>

#include "monitor/json_text.hpp"

namespace tacit::daemon {
namespace {

constexpr int kLearnerNiceness = 10;
constexpr off_t kLongestLastLine = 4096;

void require_system(bool holds, int error) {
  if (!holds) throw std::system_error(error, std::generic_category(), "cannot start the learner");
}

pid_t spawn_self(std::vector<std::string> words, int input, int output, int errors) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  pid_t child = 0;
  // This name still leads to the running version after an upgrade has replaced the file.
  const int error = posix_spawn(&child, "/proc/self/exe", &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  require_system(error == 0, error);
  return child;
}

/// What the process has mapped before any work: little, except under a sanitizer.
rlim_t mapped_data_bytes() {
  std::ifstream status("/proc/self/status");
  rlim_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmData:") status >> kibibytes;
  }
  return kibibytes * 1024;
}

}  // namespace

LearnerProcess::Tape::Tape() : file(memfd_create("tacit-learner", MFD_CLOEXEC)) {
  require_system(file >= 0, errno);
}

LearnerProcess::Tape::~Tape() { close(file); }

std::string LearnerProcess::Tape::last_line() const {
  std::string text(kLongestLastLine, '\0');
  const off_t from = std::max<off_t>(0, lseek(file, 0, SEEK_END) - kLongestLastLine);
  text.resize(std::max<ssize_t>(0, pread(file, text.data(), text.size(), from)));
  while (text.ends_with('\n')) text.pop_back();
  return text.substr(text.rfind('\n') + 1);
}

LearnerProcess::LearnerProcess(const Configuration& configuration, const std::string& fleet)
    : time_limit_(configuration.settings.service.relearn.time_limit) {
  const Tape input;
  const std::string& text = configuration.text;
  require_system(pwrite(input.file, text.data(), text.size(), 0) == std::ssize(text), ENOSPC);
  std::vector<std::string> words{
      "tacit",  "relearn",          "--supervised",
      "--json", "--fleet=" + fleet, "--db=" + configuration.settings.service.database.string()};
  if (!configuration.file.empty()) words.push_back("--config=" + configuration.file.string());
  child_ = spawn_self(std::move(words), input.file, output_.file, errors_.file);
}

LearnerProcess::~LearnerProcess() {
  if (child_ == 0) return;
  kill(child_, SIGKILL);
  waitpid(child_, nullptr, 0);
}

std::optional<LearnerResult> LearnerProcess::poll() {
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  int status = 0;
  if (waitpid(child_, &status, WNOHANG) == 0) {
    if (seconds > time_limit_) kill(child_, SIGKILL);
    return std::nullopt;
  }
  child_ = 0;
  LearnerResult result = result_of(status);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL && seconds > time_limit_) {
    result.message = fmt::format("the learner overran its time_limit of {} s", time_limit_);
  }
  result.seconds = seconds;
  return result;
}

LearnerResult LearnerProcess::result_of(int status) const {
  const std::string last_words = errors_.last_line();
  if (WIFSIGNALED(status)) {
    return {"failed", fmt::format("the learner died ({}) {}", strsignal(WTERMSIG(status)), last_words)};
  }
  if (WEXITSTATUS(status) != 0 && last_words.empty())
    return {"failed", fmt::format("the learner exited with {}", WEXITSTATUS(status))};
  if (WEXITSTATUS(status) != 0)
    return {"failed", last_words.substr(last_words.starts_with("tacit: ") ? 7 : 0)};
  try {
    const boost::json::value report = monitor::parse_json(output_.last_line());
    return {std::string(report.at("outcome").as_string()), std::string(report.at("message").as_string())};
  } catch (const std::exception&) {
    return {"failed", "the learner gave no report"};
  }
}

void submit_to_supervision(const RelearnSettings& settings) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_NAME, "tacit-learner");
  const sched_param no_priority{};
  sched_setscheduler(0, SCHED_BATCH, &no_priority);
  setpriority(PRIO_PROCESS, 0, std::max(kLearnerNiceness, getpriority(PRIO_PROCESS, 0)));
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  const rlim_t bytes = mapped_data_bytes() + settings.memory_limit;
  const rlimit limit{bytes, bytes};
  setrlimit(RLIMIT_DATA, &limit);
}

}  // namespace tacit::daemon
