#include "daemon/web/plots.hpp"

#include <gtest/gtest.h>

#include <boost/json/value.hpp>

#include "monitor/json_text.hpp"

namespace tacit::daemon::web {
namespace {

TEST(Plots, ThinningKeepsSpikesAndGaps) {
  telemetry::Recording flight;
  for (int tick = 0; tick < 20'000; ++tick) {
    const telemetry::Field field{"x", tick == 7777 ? 99.0 : tick == 7778 ? -99.0 : tick % 3};
    if (tick < 12'000 || tick > 12'050) flight.append({"v", tick * 0.1, {&field, 1}});
  }
  const Span span{0, 2000};
  const boost::json::object json = series_json(read_series(flight, {"x"}, span).front(), span, 0, 100);
  const boost::json::array& values = json.at("values").as_array();
  EXPECT_LE(values.size(), 210U);
  EXPECT_EQ(std::count(values.begin(), values.end(), 99.0) + std::count(values.begin(), values.end(), -99.0),
            2);
  EXPECT_NE(monitor::json_text(values).find("null"), std::string::npos);
}

TEST(Plots, ATextBecomesStretchesWithinTheSpan) {
  telemetry::Recording flight;
  for (const auto& [time, mode] : {std::pair{100.0, "A"}, {105.0, "A"}, {110.0, "B"}, {130.0, "C"}}) {
    const telemetry::Field field{.name = "mode", .text = mode};
    flight.append({"v", time, {&field, 1}});
  }
  const Span span{107, 120};
  EXPECT_EQ(monitor::json_text(series_json(read_series(flight, {"mode"}, span).front(), span, 100, 100)),
            R"({"name":"mode","stretches":[{"from":7,"to":10,"index":0,"text":"A"},)"
            R"({"from":10,"to":20,"index":1,"text":"B"}]})");
}

}  // namespace
}  // namespace tacit::daemon::web
