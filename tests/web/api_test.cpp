#include <gmock/gmock.h>

#include <chrono>
#include <csignal>

#include "tests/support/process.hpp"
#include "tests/web/example_server.hpp"

namespace tacit::daemon {
namespace {

using testing::ExampleServer;
using ::testing::HasSubstr;

TEST(HttpApi, GetChangesNothing) {
  const ExampleServer site;
  const std::string alert = "/api/alerts/" + site.alert.id;
  const auto on_disk = [&] {
    return testing::read_file(site.scratch.path("tacit.db")) +
           testing::read_file(site.scratch.path("tacit.db-wal"));
  };
  const std::string before = on_disk();
  for (const std::string& target : std::vector<std::string>{
           "/", "/healthz", "/metrics", "/api/status", "/api/alerts", "/api/alerts.csv", alert,
           "/api/flights", "/api/flights/1", "/api/flights/1/signal?name=roll", "/api/fleets/default/rules",
           "/api/fleets/default/rules/roll-error/history", "/api/rule-sets/1/changes",
           "/api/rule-sets/1/export/json", "/api/rule-sets/1/export/c"}) {
    EXPECT_EQ(site.get(target).status, 200) << target;
    EXPECT_EQ(site.post(target).status, 405) << target;
  }
  for (const std::string& target : std::vector<std::string>{
           alert + "/acknowledge", "/api/flights/1/mark-normal", "/api/fleets/default/rules/roll-error/mute",
           "/api/fleets/default/rules/roll-error/pin", "/api/rule-sets/1/roll-back"}) {
    EXPECT_EQ(site.get(target).status, 405) << target;
  }
  EXPECT_TRUE(on_disk() == before);
  EXPECT_EQ(site.post(alert + "/acknowledge").status, 200);
  EXPECT_FALSE(on_disk() == before);
}

TEST(HttpApi, AnAlertComesWithItsThresholdsAndSignals) {
  const ExampleServer site;
  const boost::json::value detail = site.json("/api/alerts/" + site.alert.id);
  EXPECT_EQ(detail.at_pointer("/rule/id"), "roll-error");
  EXPECT_EQ(detail.at_pointer("/plots/0/lines/0/name"), "abs(roll - roll_cmd)");
  EXPECT_EQ(detail.at_pointer("/plots/0/limits/0/value").to_number<double>(), 20);
  EXPECT_EQ(detail.at_pointer("/plots/0/limits/1/value").to_number<double>(), 9);
  EXPECT_EQ(detail.at_pointer("/plots/0/limits/1/learned"), true);
  EXPECT_EQ(detail.at_pointer("/plots/1/lines/0/name"), "roll");
  EXPECT_EQ(detail.at_pointer("/bands/0/name"), "mode");
  EXPECT_NEAR(detail.at_pointer("/broken/0/from").to_number<double>(), site.alert.since - 1000, 0.001);
  EXPECT_LT(detail.at("from").to_number<double>(), site.alert.since - 1000);
  EXPECT_GT(detail.at("to").to_number<double>(), site.alert.time - 1000);
}

TEST(HttpApi, RulesAreMutedAndRolledBack) {
  const ExampleServer site;
  EXPECT_EQ(site.post("/api/fleets/default/rules/roll-error/mute").body, "{\"version\":2}\n");
  EXPECT_TRUE(site.store.active_rules("default")->find("roll-error")->muted);
  EXPECT_EQ(site.json("/api/alerts/" + site.alert.id).at("rule_now"), "muted");
  EXPECT_EQ(site.json("/api/rule-sets/2/changes").at_pointer("/0/change"), "muted");
  EXPECT_EQ(site.post("/api/rule-sets/1/roll-back").body, "{\"version\":3}\n");
  EXPECT_FALSE(site.store.active_rules("default")->find("roll-error")->muted);
  const boost::json::value history = site.json("/api/fleets/default/rules/roll-error/history");
  EXPECT_EQ(history.at_pointer("/0/change"), "unmuted");
  EXPECT_EQ(history.at_pointer("/2/change"), "added");
}

TEST(HttpApi, AVehiclesStateFollowsTheDaemon) {
  ExampleServer site;
  const auto state = [&] { return site.json("/api/status").at_pointer("/vehicles/0/state"); };
  const auto publish = [&](const LiveVehicle& vehicle) { site.server.publish({.vehicles = {vehicle}}); };
  const double soon =
      std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count() + 3600;
  site.store.put_alert({.id = "going on", .vehicle = "sim-1"}, 1);
  EXPECT_EQ(state(), "offline");
  publish({.vehicle = "sim-1"});
  EXPECT_EQ(state(), "idle");
  publish({.vehicle = "sim-1", .flying = true, .last_contact = 1});
  EXPECT_EQ(state(), "silent");
  publish({.vehicle = "sim-1", .flying = true, .last_contact = soon, .flight = 1});
  EXPECT_EQ(state(), "alerting");
  publish({.vehicle = "sim-1", .flying = true, .last_contact = soon, .flight = 2});
  EXPECT_EQ(state(), "flying");
}

TEST(HttpApi, AWrongRequestIsToldItsCause) {
  const ExampleServer site;
  const auto expect = [](const testing::HttpReply& reply, int status, const std::string& cause) {
    EXPECT_EQ(reply.status, status) << cause;
    EXPECT_THAT(std::string(boost::json::parse(reply.body).at("error").as_string()), HasSubstr(cause));
  };
  expect(site.get("/api/flights/9"), 404, "no flight 9");
  expect(site.get("/api/flights/99999999999999999999"), 400, "the id must be a number");
  expect(site.get("/api/alerts?limit=-1"), 400, "limit must be a number");
  expect(site.get("/api/alerts/%FF%00'"), 404, "no alert");
  expect(site.get("/api/flights/1/signal?name=absent"), 404, "no signal \"absent\"");
  expect(site.get("/api/flights/1/signal?name=roll&from=nan"), 400, "from must be a number");
  expect(site.get("/api/flights/1/signal?name=roll&from=5&to=5"), 400, "less than");
  expect(site.get("/api/fleets/absent/rules"), 404, "no rules yet");
  expect(site.get("/api/rule-sets/1/export/pdf"), 400, "pdf");
  expect(site.post("/api/fleets/default/rules/absent/mute"), 400, "absent");
  expect(site.post("/api/rule-sets/7/roll-back"), 404, "no rule set 7");
  EXPECT_EQ(site.get("/api/flights/1/signal?name=roll&from=1e9").status, 200);
}

TEST(ServeCommand, ServesADatabaseUntilInterrupted) {
  const ExampleServer other;
  const std::string database = other.scratch.path("tacit.db");
  testing::Process serve({testing::tacit_program(), "serve", "--db", database, "--http", "127.0.0.1:0"});
  ASSERT_TRUE(testing::eventually([&] { return serve.out().ends_with('\n') || !serve.running(); }));
  EXPECT_THAT(testing::http(testing::port_in(serve.out()), "GET", "/api/alerts").body,
              HasSubstr(other.alert.id));
  serve.signal(SIGINT);
  EXPECT_EQ(serve.wait(), 0);

  const auto expect_refusal = [](const std::string& file, const std::string& address, const char* cause) {
    const testing::Outcome outcome = testing::run_tacit({"serve", "--db", file, "--http", address});
    EXPECT_EQ(outcome.exit_code, 2);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  };
  expect_refusal(other.scratch.path("absent.db"), "127.0.0.1:0", "absent.db");
  expect_refusal(database, "127.0.0.1:" + std::to_string(other.port), "choose another with --http");
  expect_refusal(database, "8421", "write 127.0.0.1:8421");
}

}  // namespace
}  // namespace tacit::daemon
