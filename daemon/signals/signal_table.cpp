#include "daemon/signals/signal_table.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <boost/json/value.hpp>

#include "learner/mining/signal_symbols.hpp"
#include "learner/mining/signals/signal_review.hpp"
#include "telemetry/printable.hpp"
#include "telemetry/symbols/naming.hpp"

namespace tacit::daemon {
namespace {

std::string range_text(const SignalRow& row) {
  constexpr std::size_t kWidest = 36;
  if (row.texts > row.count) {
    const std::string all = fmt::format("{}", fmt::join(row.values, ", "));
    return all.size() > kWidest ? all.substr(0, kWidest - 3) + "..." : all;
  }
  if (row.count == 0) return "no value";
  const std::string highest = telemetry::quantity_text(row.max, row.unit, 7);
  return row.min == row.max ? highest : telemetry::number_text(row.min, 7) + " to " + highest;
}

double updates_of(const SignalRow& row) { return static_cast<double>(row.count + row.texts + row.missing); }

}  // namespace

void SignalRow::add(const telemetry::Field& field) {
  constexpr std::size_t kMostValues = 12;
  if (unit.empty()) unit = field.unit;
  if (field.missing()) {
    ++missing;
  } else if (field.text.empty()) {
    min = count == 0 ? field.number : std::min(min, field.number);
    max = count == 0 ? field.number : std::max(max, field.number);
    ++count;
  } else {
    ++texts;
    if (values.size() < kMostValues && !values.contains(field.text)) values.emplace(field.text);
  }
}

void SignalTable::Tally::add(const telemetry::Sample& sample) {
  int place = -1;
  for (const telemetry::Field& field : sample.fields) {
    place = names.add(field.name, place + 1);
    if (place == std::ssize(rows)) rows.push_back({names[place]});
    rows[place].add(field);
  }
}

std::vector<SignalRow> SignalTable::rows() const {
  std::vector<SignalRow> all = raw_.rows;
  for (SignalRow& row : all) row.shown = range_text(row);
  for (const SignalRow& selected : selected_.rows) {
    const int place = raw_.names.find(selected.name);
    SignalRow& row = place >= 0 ? all[place] : all.emplace_back(selected);
    row.selected = true;
    row.derived = place < 0;
    row.unit = selected.unit;
    row.values = selected.values;
    // Thinning may miss the extremes, so the raw range is the better one where it means the same.
    row.shown = range_text(selected.missing > 0 || selected.texts > 0 ? selected : row);
  }
  return all;
}

void FlightReview::add(const telemetry::Sample& sample) {
  auto found = vehicles_.find(sample.vehicle);
  if (found == vehicles_.end())
    found = vehicles_.emplace(sample.vehicle, Vehicle{telemetry::FlightSplitter(settings_.flights)}).first;
  const auto placement = found->second.splitter.place(sample);
  if (placement.ends) end_flight(found->second);
  if (placement.in_flight) found->second.flight.append(sample);
}

void FlightReview::end_flight(Vehicle& vehicle) {
  if (vehicle.flight.empty()) return;
  survey_.add(vehicle.flight);
  ++flights_;
  seconds_ += vehicle.flight.end() - vehicle.flight.start();
  constexpr std::size_t kMostKeptBytes = 200'000'000;
  if (kept_bytes_ < kMostKeptBytes)
    kept_bytes_ += first_flights_.emplace_back(std::move(vehicle.flight)).bytes();
  vehicle.flight = {};
}

void FlightReview::end_flights() {
  for (auto& [name, vehicle] : vehicles_) end_flight(vehicle);
  vehicles_.clear();
}

void FlightReview::judge(std::vector<SignalRow>& rows) const {
  std::map<std::string, mining::SignalReview> reviews;
  for (const mining::SignalReview& review : mining::review_signals(survey_, settings_.mining))
    reviews[review.name] = review;
  std::vector<mining::TrainingFlight> flights;
  flights.reserve(first_flights_.size());
  for (const telemetry::Recording& flight : first_flights_)
    flights.push_back({.load = [&flight] { return flight; }});
  std::map<std::string, std::vector<std::string>> symbols = symbols_by_signal(flights, settings_.mining);
  for (SignalRow& row : rows) {
    row.symbols = std::move(symbols[row.name]);
    if (const auto found = reviews.find(row.name); found != reviews.end()) {
      row.used = found->second.used;
      row.reason = found->second.reason;
    } else if (!row.selected) {
      row.reason = "not in the profile";
    } else {
      row.reason = flights_ == 0 ? "the vehicle is never armed or flying" : "it is never sent in flight";
    }
  }
}

boost::json::array signals_json(const std::vector<SignalRow>& rows, double seconds) {
  boost::json::array all;
  for (const SignalRow& row : rows) {
    boost::json::object entry{{"name", row.name},       {"count", row.count},       {"min", row.min},
                              {"max", row.max},         {"unit", row.unit},         {"texts", row.texts},
                              {"missing", row.missing}, {"selected", row.selected}, {"derived", row.derived}};
    if (!row.values.empty()) entry["values"] = boost::json::array(row.values.begin(), row.values.end());
    if (seconds > 0) entry["rate"] = updates_of(row) / seconds;
    if (!row.reason.empty()) {
      entry["used"] = row.used;
      entry["reason"] = row.reason;
      entry["symbols"] = boost::json::array(row.symbols.begin(), row.symbols.end());
    }
    all.emplace_back(std::move(entry));
  }
  return all;
}

boost::json::array heard_vehicles_json(const std::map<std::string, HeardVehicle>& vehicles, double seconds) {
  boost::json::array all;
  for (const auto& [name, vehicle] : vehicles) {
    all.emplace_back(boost::json::object{{"vehicle", name},
                                         {"samples", vehicle.samples},
                                         {"rate", static_cast<double>(vehicle.samples) / seconds},
                                         {"signals", signals_json(vehicle.signals.rows(), seconds)}});
  }
  return all;
}

std::string signals_text(std::vector<SignalRow> rows, bool all, double seconds) {
  all = all || std::ranges::none_of(rows, &SignalRow::selected);
  const std::size_t left_out =
      std::erase_if(rows, [&](const SignalRow& row) { return !all && !row.selected; });
  std::size_t name_width = 6;
  std::size_t range_width = 6;
  for (const SignalRow& row : rows) {
    name_width = std::max(name_width, std::min<std::size_t>(row.name.size(), 48));
    range_width = std::max(range_width, row.shown.size());
  }
  const auto line = [&](std::string_view name, std::string_view count, std::string_view range,
                        std::string_view note) {
    std::string text = fmt::format("{:<{}}  {:>7}  {:<{}}  {}", telemetry::printable(name), name_width, count,
                                   telemetry::printable(range), range_width, note);
    return text.erase(text.find_last_not_of(' ') + 1) + '\n';
  };
  std::string text = line("SIGNAL", seconds > 0 ? "HZ" : "COUNT", "VALUES", seconds > 0 ? "" : "LEARNING");
  for (const SignalRow& row : rows) {
    const std::string count = seconds > 0 ? fmt::format("{:.1f}", updates_of(row) / seconds)
                                          : fmt::to_string(row.count + row.texts);
    const std::string note =
        row.reason.empty() ? "" : fmt::format("{}: {}", row.used ? "yes" : "no", row.reason);
    const std::string symbols = telemetry::printable(fmt::to_string(fmt::join(row.symbols, ", ")));
    text += line(row.name, count, row.shown,
                 symbols.empty() ? note : fmt::format("{}; symbols: {}", note, symbols));
  }
  if (left_out > 0)
    text += fmt::format("and {} more that the profile leaves out; --all lists them\n", left_out);
  return text;
}

}  // namespace tacit::daemon
