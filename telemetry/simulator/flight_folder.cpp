#include "telemetry/simulator/flight_folder.hpp"

#include <fstream>
#include <stdexcept>

#include <fmt/format.h>

namespace tacit::telemetry::simulator {
namespace {

constexpr std::string_view kLabelsHeader = "flight,group,fault,onset";

void close_written(std::ofstream& file, const std::filesystem::path& path) {
  file.close();
  if (!file) throw std::runtime_error("cannot write " + path.string());
}

std::string csv_header(const Sample& sample) {
  std::string line = "time";
  for (const Field& field : sample.fields) line += fmt::format(",{}", field.name);
  return line + "\n";
}

std::string csv_row(const Sample& sample) {
  std::string line = fmt::to_string(sample.time);
  for (const Field& field : sample.fields) {
    line += ',';
    line += std::isnan(field.number) ? std::string(field.text) : fmt::to_string(field.number);
  }
  return line + "\n";
}

}  // namespace

FlightFolder::FlightFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw std::runtime_error(fmt::format("cannot create {}: {}", folder_.string(), error.message()));
  std::ifstream labels(folder_ / "labels.csv");
  std::string line;
  if (std::getline(labels, line) && line != kLabelsHeader) {
    throw std::runtime_error(folder_.string() + " holds a labels.csv of another form; choose another folder");
  }
  while (std::getline(labels, line)) labels_[line.substr(0, line.find(','))] = line;
}

FlightFolder::Written FlightFolder::add(const FlightPlan& plan) {
  const std::string_view kind = plan.fault ? to_string(plan.fault->kind) : "normal";
  const std::string name = fmt::format("{}-{:03}", kind, ++counts_[kind]);
  const std::filesystem::path path = folder_ / (name + ".csv");
  std::ofstream file(path);
  bool first = true;
  const Flown flown = fly(plan, [&](const Sample& sample) {
    if (first) file << csv_header(sample);
    first = false;
    file << csv_row(sample);
  });
  close_written(file, path);
  labels_[name] =
      fmt::format("{0},{0},{1}", name, flown.onset ? fmt::format("{},{}", kind, *flown.onset) : "none,");
  return {path, flown.onset};
}

void FlightFolder::write_labels() const {
  std::ofstream file(folder_ / "labels.csv");
  file << kLabelsHeader << '\n';
  for (const auto& [flight, line] : labels_) file << line << '\n';
  close_written(file, folder_ / "labels.csv");
}

}  // namespace tacit::telemetry::simulator
