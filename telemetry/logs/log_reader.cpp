#include "telemetry/logs/log_reader.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include <fmt/core.h>

#include "telemetry/logs/binary_logs.hpp"
#include "telemetry/logs/text_logs.hpp"

namespace tacit::telemetry {
namespace {

constexpr std::size_t kBinaryHead = 64 << 10;

/// What to do with a kind of file that is often mistaken for a log.
void refuse_look_alike(std::string_view head, const LogContext& log) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kKinds{{
      {"\x1F\x8B", "compressed with gzip; unpack it first"},
      {"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"},
      {"ULogEnc", "an encrypted ULog; decrypt it first"},
      {"FMT, 128", "a DataFlash log turned into text; give the .bin file that it was made from"},
      {"H Product:Blackbox", "a Blackbox log; turn it into CSV with blackbox_decode"},
      {"#ROSBAG", "a ROS bag; export its topics as CSV"},
  }};
  if (head.empty()) throw NotALog(log.at(0, "the file is empty"));
  for (const auto& [magic, advice] : kKinds) {
    if (head.starts_with(magic)) throw NotALog(log.at(0, fmt::format("this is {}", advice)));
  }
}

void read_text_log(ByteSource& bytes, LogContext& log) {
  TextSource source(bytes, log);
  const std::string head = source.head();
  if (head.empty() && bytes.peek(log.options.limits.payload + 1).size() > log.options.limits.payload)
    throw NotALog(
        log.at(1, fmt::format("longer than input.limits.payload ({} bytes)", log.options.limits.payload)));
  if (is_json_lines(head)) return read_json_lines(source, head, log);
  read_csv(source, head, log);
}

void read_any_log(ByteSource& source, LogContext& log) {
  const std::string_view head = source.peek(kBinaryHead).substr(0, kBinaryHead);
  refuse_look_alike(head, log);
  if (is_ulog(head)) return read_ulog(source, log);
  if (is_text(head)) return read_text_log(source, log);
  if (is_dataflash(head)) return read_dataflash(source, log);
  if (const auto stamp = mavlink_stamp_size(head, log.options)) return read_mavlink_log(source, *stamp, log);
  // DJI's own files have no fixed first bytes.
  if (log.stem.find("FlightRecord") != std::string::npos ||
      (log.stem.starts_with("FLY") && log.file.ends_with(".DAT")))
    throw NotALog(log.at(
        0, "DJI's own flight records are not read; export CSV with Airdata, Phantom Help or Flight Reader"));
  throw NotALog(log.at(0, "not a log: its content is neither ULog, MAVLink, DataFlash, CSV nor JSON Lines"));
}

/// A log with a fault counts, so that reading it reports the fault.
bool holds_a_log(const std::filesystem::path& path, LogOptions options, const PassedOver& passed_over) {
  struct FirstSample {};
  options.raw = true;
  try {
    read_log(path, options, [](const Sample&) { throw FirstSample{}; });
  } catch (const NotALog& error) {
    if (passed_over) passed_over(path, error.what());
    return false;
  } catch (const FirstSample&) {
    return true;
  } catch (const std::runtime_error&) {
    return true;
  }
  return true;
}

std::vector<std::filesystem::path> logs_below(const std::filesystem::path& folder, const LogOptions& options,
                                              const PassedOver& passed_over) {
  namespace fs = std::filesystem;
  std::vector<fs::path> logs;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    std::error_code dangling;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file(dangling) && holds_a_log(entry->path(), options, passed_over)) {
      logs.push_back(entry->path());
    }
  }
  if (error)
    throw std::runtime_error(
        fmt::format("{}: cannot search the folder: {}", folder.string(), error.message()));
  if (logs.empty()) {
    throw std::runtime_error(fmt::format(
        "{}: no logs in this folder; `tacit signals FILE` says why a file is not one", folder.string()));
  }
  std::ranges::sort(logs);
  return logs;
}

}  // namespace

LogReport read_log(std::istream& input, const std::filesystem::path& name, const LogOptions& options,
                   const SampleSink& sink) {
  LogContext log(name, options, sink);
  ByteSource source([&](char* target, std::size_t size) {
    if (input.read(target, static_cast<std::streamsize>(size)).bad()) log.fail(0, "the file cannot be read");
    return static_cast<std::size_t>(input.gcount());
  });
  read_any_log(source, log);
  log.warn_of_damage();
  if (log.report.samples == 0 && !options.raw) {
    log.warn(0,
             fmt::format("holds none of the signals that the profile {} selects; `tacit signals` lists what "
                         "it holds, and --profile chooses another",
                         log.report.profile));
  }
  return std::move(log.report);
}

LogReport read_log(const std::filesystem::path& path, const LogOptions& options, const SampleSink& sink) {
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw std::runtime_error(
        fmt::format("{}: cannot open: {}", path.string(), std::generic_category().message(errno)));
  return read_log(file, path, options, sink);
}

std::vector<std::filesystem::path> find_logs(const std::vector<std::string>& paths, const LogOptions& options,
                                             const PassedOver& passed_over) {
  std::vector<std::filesystem::path> logs;
  for (const std::string& path : paths) {
    std::error_code left_to_the_reader;
    if (std::filesystem::is_directory(path, left_to_the_reader)) {
      std::ranges::move(logs_below(path, options, passed_over), std::back_inserter(logs));
    } else {
      logs.emplace_back(path);
    }
  }
  return logs;
}

}  // namespace tacit::telemetry
