#include "telemetry/logs/log_reader.hpp"

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"

namespace tacit::telemetry {
namespace {

std::vector<std::string_view> comma_cells(std::string_view line) {
  std::vector<std::string_view> cells;
  for (std::size_t comma = 0; comma != std::string_view::npos; line.remove_prefix(comma + 1)) {
    comma = line.find(',');
    cells.push_back(trim(line.substr(0, comma)));
  }
  return cells;
}

}  // namespace

LogReport read_log(const std::filesystem::path& path, const LogOptions& options, const SampleSink& sink) {
  std::ifstream file(path);
  std::string header;
  if (!std::getline(file, header)) throw std::runtime_error(path.string() + ": cannot be read");
  const std::vector<std::string_view> names = comma_cells(header);
  const std::string time_name = options.time_column.empty() ? "time" : options.time_column;
  const std::size_t time = std::ranges::find(names, time_name) - names.begin();
  if (time == names.size()) throw std::runtime_error(path.string() + ":1: no time column");

  LogReport report{.format = "csv"};
  const std::string vehicle = path.stem();
  std::vector<Field> fields;
  for (std::string line; std::getline(file, line); ++report.samples) {
    const std::vector<std::string_view> cells = comma_cells(line);
    const double seconds =
        cells.size() == names.size() ? parse_number(cells[time]).value_or(kMissing) : kMissing;
    if (std::isnan(seconds))
      throw std::runtime_error(
          fmt::format("{}:{}: not a row of this table", path.string(), report.samples + 2));
    Sample sample{.vehicle = vehicle, .time = seconds};
    fields.clear();
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (column == time) continue;
      Field& field = fields.emplace_back(Field{.name = names[column]});
      set_value(field, cells[column]);
      if (field.name == "armed" && !std::isnan(field.number)) sample.flying = field.number != 0;
    }
    sample.fields = fields;
    sink(sample);
  }
  return report;
}

std::vector<std::filesystem::path> find_logs(const std::vector<std::string>& paths) {
  std::vector<std::filesystem::path> logs;
  for (const std::string& path : paths) {
    if (!std::filesystem::is_directory(path)) {
      logs.emplace_back(path);
      continue;
    }
    std::vector<std::filesystem::path> below;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path)) {
      std::string header;
      if (!entry.is_regular_file() || !std::getline(std::ifstream(entry.path()), header)) continue;
      if (std::ranges::count(comma_cells(header), "time") > 0) below.push_back(entry.path());
    }
    std::ranges::sort(below);
    logs.insert(logs.end(), below.begin(), below.end());
  }
  return logs;
}

}  // namespace tacit::telemetry
