// enumeration FOLDER [PART...] times the enumerator on the `.trace` files of a folder, each of which names
// its ground truth. `study_workloads` writes such a folder. docs/enumeration.md describes the parts.
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <random>
#include <thread>

#include <fmt/format.h>

#include "learner/ltl/learn.hpp"
#include "learner/samples/reader.hpp"
#include "logic/syntax.hpp"

namespace tacit {
namespace {

using learner::LtlOptions;
using learner::TraceFile;
using Files = std::vector<std::filesystem::path>;

constexpr double kCpuLimit = 1000;
constexpr double kSemiSymbolicCpuLimit = 60;

struct Measurement {
  double cpu = 0;
  double wall = 0;
  double megabytes = 0;
  bool complete = false;
  bool implies_truth = false;
  std::size_t formulas = 0;
  std::size_t cover = 0;
};

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

Measurement learn_here(TraceFile file, const LtlOptions& options, double cpu_limit, int repeats) {
  std::stop_source stop;
  const double cpu_start = cpu_seconds();
  const std::jthread watcher([&](const std::stop_token& done) {
    while (!done.stop_requested() && cpu_seconds() < cpu_start + cpu_limit) usleep(50'000);
    stop.request_stop();
  });
  const auto start = std::chrono::steady_clock::now();
  learner::LtlResult result;
  for (int repeat = 0; repeat < repeats; ++repeat)
    result = learn_ltl(file.sample, options, {stop.get_token()});
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
  Measurement measured{(cpu_seconds() - cpu_start) / repeats,
                       wall.count() / repeats,
                       0,
                       result.complete,
                       false,
                       result.formulas.size(),
                       result.cover.size()};
  const logic::Formula truth = logic::parse_formula(file.formula, file.sample.alphabet);
  measured.implies_truth = logic::implies(result.formula, truth, file.sample.alphabet);
  return measured;
}

/// In a process of its own, so that the peak memory is this run's. Loading counts for memory, not for time.
Measurement measure(const std::function<TraceFile()>& load, const LtlOptions& options,
                    double cpu_limit = kCpuLimit, int repeats = 1) {
  static void* const shared =
      mmap(nullptr, sizeof(Measurement), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  std::fflush(stdout);
  const pid_t child = shared == MAP_FAILED ? -1 : fork();
  if (child == 0) {
    new (shared) Measurement(learn_here(load(), options, cpu_limit, repeats));
    _exit(0);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
    throw std::runtime_error("a run failed");
  Measurement measured = *static_cast<Measurement*>(shared);
  measured.megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
  return measured;
}

Measurement measure(const std::filesystem::path& path, const LtlOptions& options,
                    double cpu_limit = kCpuLimit) {
  return measure([&] { return learner::read_trace_file(path); }, options, cpu_limit);
}

std::string cpu_cell(const Measurement& run) {
  return fmt::format("{}{:.3g}", run.complete ? "" : "over ", run.cpu);
}

void heading(const std::string& title, const std::vector<std::string>& columns) {
  fmt::print("\n{}\n\n| {} |\n|{}|\n", title, fmt::join(columns, " | "),
             fmt::join(std::vector<std::string>(columns.size(), "---"), "|"));
}

void against_sat(const Files& files) {
  heading("CPU seconds to prove size 7 on one thread",
          {"Sample", "Enumerate", "Semi-symbolic, horizon 8", "Ratio"});
  std::vector<double> ratios;
  for (const auto& file : files) {
    const Measurement fast = measure(file, {.max_size = 7});
    const Measurement slow =
        measure(file, {.max_size = 7, .algorithm = learner::LtlAlgorithm::SemiSymbolic, .horizon = 8},
                kSemiSymbolicCpuLimit);
    ratios.push_back(slow.cpu / fast.cpu);
    fmt::print("| {} | {} | {} | {:.0f} |\n", file.stem().string(), cpu_cell(fast), cpu_cell(slow),
               ratios.back());
  }
  std::ranges::sort(ratios);
  fmt::print("\nMedian ratio: {:.0f}\n", (ratios[(ratios.size() - 1) / 2] + ratios[ratios.size() / 2]) / 2);
}

void time_each(const Files& files, const std::string& title, const LtlOptions& options) {
  heading(title, {"Sample", "CPU s", "Wall s", "MB", options.all ? "Formulas (cover)" : "Implies the truth"});
  for (const auto& file : files) {
    const Measurement run = measure(file, options);
    fmt::print("| {} | {} | {:.3g} | {:.0f} | {} |\n", file.stem().string(), cpu_cell(run), run.wall,
               run.megabytes,
               options.all         ? fmt::format("{} ({})", run.formulas, run.cover)
               : run.implies_truth ? "yes"
                                   : "no");
  }
}

/// Random walks over ladders of thresholds, which never reach the outermost rung. With one rung they are
/// Boolean signals that fall at most once.
TraceFile telemetry_like(int signals, int rungs, int length, int count) {
  std::mt19937 random(1);
  TraceFile file{.sample = {logic::Alphabet::numbered(signals * rungs),
                            std::vector(count, logic::Word(length, signals * rungs))},
                 .formula = "true"};
  const auto draw = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  for (int signal = 0; signal < signals; ++signal) {
    logic::Alphabet::Group ladder{logic::Alphabet::Group::Kind::Ladder};
    for (int rung = 0; rung < rungs; ++rung) ladder.members.push_back(signal * rungs + rung);
    const int lowest = rungs > 1 ? 1 : 0;
    for (logic::Word& word : file.sample.positives) {
      for (int position = 0, level = draw(lowest, rungs); position < length; ++position) {
        for (int rung = level; rung < rungs; ++rung) word.set(position, ladder.members[rung]);
        if (draw(0, 3) == 0) level = std::clamp(level + draw(-lowest, 1), lowest, rungs);
      }
    }
    if (rungs > 1) file.sample.alphabet.constrain(ladder);
  }
  return file;
}

void scale(const Files& /*files*/) {
  heading("Size 7 on 3 propositions, one thread", {"Traces", "Length", "CPU s", "MB"});
  for (const auto& [count, length] :
       {std::pair{10'000, 10}, {100'000, 10}, {1'000'000, 10}, {100, 100}, {100, 1'000}, {100, 10'000}}) {
    const Measurement run = measure(std::bind_front(telemetry_like, 3, 1, length, count), {.max_size = 7});
    fmt::print("| {} | {} | {} | {:.0f} |\n", count, length, cpu_cell(run), run.megabytes);
  }
}

void wide(const Files& /*files*/) {
  heading("All minimal formulas on 500 windows of 20 ticks, one thread",
          {"Signals", "Rungs", "Size", "CPU ms", "Formulas"});
  for (const auto& [signals, rungs, size] :
       {std::tuple{1, 16, 3}, {2, 8, 4}, {30, 1, 4}, {30, 1, 5}, {40, 8, 3}, {40, 8, 4}}) {
    const Measurement run = measure(std::bind_front(telemetry_like, signals, rungs, 20, 500),
                                    {.max_size = size, .sample_lengths = true, .all = true, .cover = false},
                                    kCpuLimit, signals < 3 ? 50 : 1);
    fmt::print("| {} | {} | {} | {:.3g} | {} |\n", signals, rungs, size, 1000 * run.cpu, run.formulas);
  }
}

std::map<std::string, std::function<void(const Files&)>> benchmark_parts() {
  const auto each = [](const std::string& title, const LtlOptions& options) {
    return [title, options](const Files& files) { time_each(files, title, options); };
  };
  std::map<std::string, std::function<void(const Files&)>> parts{
      {"sat", against_sat},
      {"all", each("All minimal formulas to size 6, one thread", {.max_size = 6, .all = true})},
      {"portable", each("Size 9 without AVX2, two threads", {.max_size = 9, .threads = 2, .simd = false})},
      {"scale", scale},
      {"wide", wide}};
  for (int size = 7; size <= 11; ++size) {
    parts[std::to_string(size)] =
        each(fmt::format("Size {}, two threads", size), {.max_size = size, .threads = 2});
  }
  return parts;
}

Files samples_at(const std::filesystem::path& path) {
  if (!std::filesystem::is_directory(path)) return {path};
  Files files;
  for (const auto& entry : std::filesystem::directory_iterator(path)) {
    if (entry.path().extension() == ".trace") files.push_back(entry.path());
  }
  if (files.empty()) throw std::invalid_argument(path.string() + " holds no .trace file");
  std::ranges::sort(files);
  return files;
}

void run_benchmark(const std::vector<std::string>& arguments) {
  const auto parts = benchmark_parts();
  const auto known = [&](const std::string& name) { return parts.contains(name); };
  if (arguments.empty() || !std::all_of(arguments.begin() + 1, arguments.end(), known)) {
    throw std::invalid_argument(
        "usage: enumeration FOLDER|FILE [sat|7|8|9|10|11|all|portable|scale|wide]...");
  }
  std::vector<std::string> wanted(arguments.begin() + 1, arguments.end());
  if (wanted.empty()) wanted = {"sat", "8", "9", "10", "all", "scale", "wide"};
  const Files files = samples_at(arguments.front());
  for (const std::string& name : wanted) parts.at(name)(files);
}

}  // namespace
}  // namespace tacit

int main(int argc, char** argv) {
  try {
    tacit::run_benchmark({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "enumeration: {}\n", error.what());
    return 2;
  }
}
