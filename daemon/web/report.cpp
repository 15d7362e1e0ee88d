#include "daemon/web/report.hpp"

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include <fmt/format.h>

#include "daemon/exports/output_file.hpp"
#include "daemon/web/http.hpp"
#include "daemon/web/page_files.hpp"
#include "daemon/web/views.hpp"
#include "monitor/json_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::daemon {
namespace {

// These keep a report small enough to send: the more flights, the fewer and coarser their plots.
constexpr int kReportBuckets = 150'000;
constexpr int kReportFewestBuckets = 100;
constexpr int kReportFewestSignals = 4;
constexpr int kReportMostSignals = 60;
constexpr int kReportMostAlerts = 500;

void add_flight_answers(boost::json::object& answers, web::Archive& archive, std::int64_t id, int budget) {
  const int most_signals =
      std::clamp(budget / kReportFewestBuckets, kReportFewestSignals, kReportMostSignals);
  const boost::json::object flight = web::flight_view(archive, id, most_signals);
  answers[fmt::format("flights/{}", id)] = flight;
  std::vector<std::string> names;
  for (const boost::json::value& name : flight.at("signals").as_array()) names.emplace_back(name.as_string());
  const int buckets = std::clamp(budget / std::max(1, static_cast<int>(names.size())), kReportFewestBuckets,
                                 web::kPlotBuckets);
  const boost::json::array signals = web::signals_view(archive, id, names, {}, buckets);
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string name = web::encode_segment(telemetry::valid_utf8(names[i]));
    answers[fmt::format("flights/{}/signal?name={}", id, name)] = signals[i];
  }
}

/// `--report *.csv` would otherwise write over the first log.
void refuse_to_replace_data(const std::filesystem::path& path) {
  std::error_code absent;
  char first = '<';
  if (std::filesystem::is_regular_file(path, absent)) std::ifstream(path) >> first;
  if (first != '<') {
    throw std::runtime_error(path.string() + " is not a page, and is left as it is; name another file");
  }
}

}  // namespace

void write_report(const Store& store, const std::string& fleet, const std::filesystem::path& path,
                  const std::map<std::int64_t, std::string>& shortfalls) {
  refuse_to_replace_data(path);
  web::Archive archive(store);
  const std::vector<FlightRecord> flights = store.flights(fleet);
  const int count = static_cast<int>(flights.size());
  // The keys are the addresses that the page would ask a server for.
  boost::json::object answers{{"status", web::status_view(archive, nullptr)},
                              {"alerts", web::alerts_view(archive, {.fleet = fleet})},
                              {"flights", web::flights_view(archive, fleet, "", count)}};
  if (archive.active_rules(fleet)) {
    answers[fmt::format("fleets/{}/rules", web::encode_segment(fleet))] = web::rules_view(archive, fleet);
  }
  boost::json::object& unchecked = answers["shortfalls"].emplace_object();
  for (const auto& [flight, text] : shortfalls) unchecked[std::to_string(flight)] = text;
  int alerts_left = kReportMostAlerts;
  for (const FlightRecord& flight : flights) {
    add_flight_answers(answers, archive, flight.id, kReportBuckets / count);
    for (const AlertRecord& record : store.alerts({.flight = flight.id})) {
      boost::json::object alert = web::alert_view(archive, record.alert.id);
      if (--alerts_left < 0) alert.erase("plots");
      answers["alerts/" + web::encode_segment(record.alert.id)] = std::move(alert);
    }
  }
  exports::write_output(path, web::standalone_page(monitor::json_text(answers)));
}

}  // namespace tacit::daemon
