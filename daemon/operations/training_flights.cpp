#include "daemon/operations/training_flights.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

namespace tacit::daemon {
namespace {

mining::TrainingFlight loaded_on_demand(const Store& store, const FlightRecord& flight) {
  return {flight.id, flight.marked_normal, [&store, id = flight.id] { return store.samples(id); },
          flight.ended == telemetry::FlightEnd::Gap};
}

}  // namespace

bool is_normal(const FlightRecord& flight) {
  return flight.ended && !flight.trimmed && !flight.excluded &&
         flight.end - flight.start >= kShortestFlight && (flight.alerts == 0 || flight.marked_normal);
}

std::vector<mining::TrainingFlight> training_flights(const Store& store, const std::string& fleet, int most) {
  std::vector<mining::TrainingFlight> flights;
  for (const FlightRecord& flight : store.flights(fleet)) {
    if (is_normal(flight)) flights.push_back(loaded_on_demand(store, flight));
  }
  std::ranges::stable_sort(flights, {}, &mining::TrainingFlight::vouched);
  if (std::ssize(flights) > most) flights.erase(flights.begin(), flights.end() - most);
  std::ranges::sort(flights, {}, &mining::TrainingFlight::id);
  return flights;
}

std::vector<mining::TrainingFlight> stored_flights(const Store& store, const std::vector<std::int64_t>& ids) {
  std::vector<mining::TrainingFlight> flights;
  for (const std::int64_t id : ids) {
    const std::optional<FlightRecord> flight = store.flight(id);
    if (!flight || flight->trimmed)
      throw std::runtime_error(fmt::format("retention has removed the samples of flight {}", id));
    flights.push_back(loaded_on_demand(store, *flight));
  }
  return flights;
}

}  // namespace tacit::daemon
