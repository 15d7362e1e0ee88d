#include "daemon/config/learning_settings.hpp"

#include "daemon/config/table.hpp"

namespace tacit::daemon {

void read_learning_settings(ConfigTable& root, LearningSettings& settings) {
  root.table("flights",
             [&](ConfigTable& flights) { flights.read_duration("gap", settings.flights.gap, 0.1); });
  root.table("learning", [&](ConfigTable& learning) {
    learning.read("min_flights", settings.mining.min_flights, 1, 100000);
  });
}

}  // namespace tacit::daemon
