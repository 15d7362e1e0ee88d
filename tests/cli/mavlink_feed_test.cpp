#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include <boost/json/value.hpp>

#include "daemon/mqtt/client.hpp"
#include "monitor/json_text.hpp"
#include "tests/support/collected.hpp"
#include "tests/support/log_writers.hpp"
#include "tests/support/mailbox.hpp"

namespace tacit::testing {
namespace {

/// Each second's frames of a swaying flight of 40 s, which rolls over after `upset` seconds.
std::vector<std::vector<std::string>> swaying_frames(int upset) {
  std::vector<std::vector<std::string>> seconds;
  for (int step = 0; step < 400; ++step) {
    if (step % 10 == 0) seconds.push_back({heartbeat_packet(true, 5).v2()});
    const double roll = step < 10 * upset ? 0.2 * std::sin(step / 7.0) : 2 + step / 1000.0;
    seconds.back().push_back(attitude_packet(60'000 + 100 * step, static_cast<float>(roll)).v2());
  }
  return seconds;
}

std::string swaying_tlog(int upset) {
  std::string log;
  for (const std::vector<std::string>& frames : swaying_frames(upset)) {
    for (const std::string& frame : frames) log += tlog_record(1790000000, frame);
  }
  return log;
}

TEST(MavlinkFeed, RulesMinedFromALogRaiseTheSameAlertLive) {
  const Scratch folder;
  const std::string database = folder.path("tacit.db");
  ASSERT_EQ(run_tacit({"mine", folder.write("normal.tlog", swaying_tlog(40)), "--db", database}).exit_code,
            0);
  const Outcome checked =
      run_tacit({"check", folder.write("upset.tlog", swaying_tlog(20)), "--db", database, "--json"});
  ASSERT_EQ(checked.exit_code, 1) << checked.err;
  const boost::json::value expected = monitor::parse_json(checked.out.substr(0, checked.out.find('\n')));
  EXPECT_GE(expected.at("time").to_number<double>(), 80);

  const Broker broker;
  const Mailbox alerts(broker, "tacit/alerts/tern");
  const Process station({tacit_program(), "run", "--config", source_path("config/feeds/mavlink.toml"),
                         "--broker", broker.uri(), "--db", database, "--http", "off"});
  ASSERT_TRUE(eventually([&] { return station.err().find("connected to") != std::string::npos; }));
  daemon::MqttClient link({.uri = broker.uri()}, {});
  for (const std::vector<std::string>& frames : swaying_frames(20))
    link.publish("mavlink/tern/up", std::accumulate(frames.begin(), frames.end(), std::string()));
  link.flush();
  ASSERT_TRUE(eventually([&] { return alerts.size() > 0; })) << station.err();
  const boost::json::value raised = monitor::parse_json(alerts.letters().front().payload);
  for (const char* key : {"rule", "time"}) EXPECT_EQ(raised.at(key), expected.at(key)) << key;
}

}  // namespace
}  // namespace tacit::testing
