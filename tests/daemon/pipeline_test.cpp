// The pipeline on a real database, without a broker, so that each test decides when time passes, when a batch
// is committed and when the process dies.
#include "daemon/service/pipeline.hpp"

#include <algorithm>
#include <fstream>
#include <random>

#include <gtest/gtest.h>
#include <boost/json.hpp>

#include "daemon/operations/known_conditions.hpp"
#include "daemon/operations/lessons.hpp"
#include "daemon/service/rule_keeper.hpp"
#include "daemon/store/database.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/retention.hpp"
#include "daemon/store/trends.hpp"
#include "daemon/store/wall_clock.hpp"
#include "tests/daemon/fixtures.hpp"

namespace tacit::daemon {
namespace {

class PipelineTest : public ::testing::Test {
 protected:
  PipelineTest() {
    settings_.service.database = folder_.path("t.db");
    store_.activate(limit_rules(25, true), "test");
    restart();
  }

  /// As after `kill -9`: what was not committed is only in the journal.
  void restart() {
    pipeline_.emplace(settings_, [this](const LiveAlert& live) {
      events_.push_back((live.held ? "held " : "") + live.alert.rule +
                        (live.alert.cleared ? " cleared" : ""));
    });
    keeper_.emplace(store_, *pipeline_, outbox_);
    keeper_->refresh(settings_);
    pipeline_->recover();
  }

  void feed(const std::vector<Reading>& all, const std::string& vehicle = "kite") {
    for (const Reading& reading : all)
      pipeline_->receive({"telemetry/" + vehicle + "/state", reading.json(), ++clock_});
  }

  void save() {
    Batch batch = pipeline_->take_batch();
    commit(store_, batch);
    pipeline_->stored(batch);
    keeper_->refresh(settings_);
  }

  void fly(const std::string& vehicle, Reading like, int calm_seconds = 0) {
    const double start = clock_;
    feed(readings(start, 10 * calm_seconds), vehicle);
    feed(readings(start + calm_seconds, 10, like), vehicle);
    feed(readings(start + calm_seconds + 1, 1, {.armed = false}), vehicle);
    save();
  }

  void wait(int seconds) {
    for (int i = 0; i <= seconds; ++i) pipeline_->pass_time(1);
  }

  using Events = std::vector<std::string>;
  Events take_events() { return std::exchange(events_, {}); }

  testing::Scratch folder_;
  Settings settings_;
  Store store_{folder_.path("t.db"), Store::Access::Create};
  Outbox outbox_{{}, 10};
  std::optional<Pipeline> pipeline_;
  std::optional<RuleKeeper> keeper_;
  Events events_;
  double clock_ = 1000;
};

TEST_F(PipelineTest, RandomRedeliveriesAndCrashesStoreEachSampleOnce) {
  // Five flights on a clock that restarts, with two different samples at each time.
  std::vector<Reading> all;
  all.reserve(1500);
  for (int i = 0; i < 1500; ++i) all.push_back({.time = (i % 300 - i % 2) / 20.0, .roll = i / 1000.0});
  std::mt19937 random(5);
  for (std::size_t next = 0; next < all.size();) {
    feed({all[next++]});
    if (random() % 40 == 0) save();
    if (random() % 100 != 0) continue;
    if (random() % 2 == 0) restart();
    pipeline_->expect_repeats();
    for (std::size_t again = random() % next; again < next; ++again) feed({all[again]});
  }
  save();
  std::vector<double> stored;
  for (const FlightRecord& flight : store_.flights("")) {
    store_.replay(flight.id,
                  [&](const telemetry::Sample& sample) { stored.push_back(sample.fields[0].number); });
    EXPECT_EQ(flight.samples, 300);
    EXPECT_FALSE(flight.trimmed);
  }
  ASSERT_EQ(stored.size(), all.size());
  for (std::size_t i = 0; i < all.size(); ++i) ASSERT_EQ(stored[i], all[i].roll);
}

TEST_F(PipelineTest, APublishersRepeatsAreSkippedButALateSampleIsKept) {
  feed(readings(0, 200));
  save();
  feed(readings(19, 10));
  feed(readings(16, 5));
  feed({{.time = 19.5, .roll = 1}});
  feed(readings(0, 200));
  save();
  EXPECT_EQ(store_.counts().samples, 201);
  EXPECT_EQ(store_.counts().flights, 1);
  EXPECT_EQ(pipeline_->counts().repeats, 215);
}

TEST_F(PipelineTest, ASampleThatReadsAsOneOfAnEarlierBootIsNoRepeat) {
  // Each tick has a reading of this flight's own, and one that every flight sends alike.
  const auto boot = [&](double roll) {
    for (const Reading& common : readings(0, 100)) feed({{.time = common.time, .roll = roll}, common});
  };
  boot(1);
  save();
  boot(2);
  boot(3);
  save();
  EXPECT_EQ(store_.counts().samples, 600);
  EXPECT_EQ(store_.counts().flights, 3);
  boot(2);
  EXPECT_EQ(pipeline_->counts().repeats, 200);
}

TEST_F(PipelineTest, ACrashBetweenCommitAndCleanUpRepeatsNothing) {
  feed(readings(0, 50, {.roll = 30}));
  Batch batch = pipeline_->take_batch();
  commit(store_, batch);
  restart();
  save();
  EXPECT_EQ(store_.counts().samples, 50);
  EXPECT_EQ(take_events(), Events{"roll"});
}

TEST_F(PipelineTest, ATornJournalGivesAllBeforeTheTear) {
  feed(readings(0, 50));
  const auto file = spool_folder(settings_.service.database) / "1.messages";
  std::filesystem::resize_file(file, std::filesystem::file_size(file) - 5);
  std::ofstream(file, std::ios::app) << std::string(100, '\0');
  restart();
  save();
  EXPECT_EQ(store_.counts().samples, 49);
  EXPECT_FALSE(std::filesystem::exists(file));
}

TEST_F(PipelineTest, AnIncidentSpansARestart) {
  feed(readings(0, 20, {.roll = 30}));
  save();
  restart();
  feed(readings(2, 20, {.roll = 30}));
  feed(readings(4, 200));
  EXPECT_EQ(take_events(), (Events{"roll", "roll cleared"}));
}

TEST_F(PipelineTest, SilenceAlertsOnceAcrossARestartAndThenEndsTheFlight) {
  feed(readings(0, 20));
  wait(3);
  save();
  restart();
  wait(3);
  EXPECT_EQ(take_events(), Events{"silence"});
  wait(30);
  save();
  EXPECT_EQ(take_events(), Events{"silence cleared"});
  EXPECT_EQ(store_.flight(1)->ended, telemetry::FlightEnd::Gap);
}

TEST_F(PipelineTest, AGapInABacklogIsSilenceToo) {
  feed(readings(0, 20));
  feed(readings(100, 20));
  EXPECT_EQ(take_events(), (Events{"silence", "silence cleared"}));
}

TEST_F(PipelineTest, TheEndOfDataIsNoSilence) {
  feed(readings(0, 20));
  pipeline_->receive({"tacit/end/kite", "0.5"});
  save();
  EXPECT_FALSE(store_.flight(1)->ended);
  pipeline_->receive({"tacit/end/kite", "1.9"});
  wait(5);
  save();
  EXPECT_EQ(store_.flight(1)->ended, telemetry::FlightEnd::EndOfData);
  EXPECT_EQ(take_events(), Events{});
}

TEST_F(PipelineTest, AClockThatJumpsYearsAheadAndBackBlindsNothing) {
  feed(readings(0, 20));
  feed(readings(4e9, 1));
  feed(readings(2, 20, {.roll = 30}));
  save();
  prune(store_, {}, unix_now());
  EXPECT_EQ(take_events(), Events{"roll"});
  EXPECT_EQ(store_.counts().samples, 41);
  EXPECT_EQ(store_.counts().flights, 3);
}

TEST_F(PipelineTest, ItsOwnTopicsAreNeverTelemetry) {
  settings_.input.feeds.front().topics = {"+/+/{vehicle}"};
  pipeline_->configure(settings_);
  for (const char* topic :
       {"tacit/alerts/kite", "tacit/cleared/kite", "tacit/status/x", "other/alerts/kite"}) {
    pipeline_->receive({topic, Reading{.time = ++clock_}.json()});
  }
  EXPECT_EQ(pipeline_->counts().samples, 1);
}

TEST_F(PipelineTest, AFullBacklogDropsAndCountsSamplesButKeepsAlerts) {
  settings_.service.max_backlog = 2000;
  pipeline_->configure(settings_);
  feed(readings(0, 3000));
  feed(readings(300, 10, {.roll = 30}));
  save();
  const PipelineCounts counts = pipeline_->counts();
  EXPECT_GT(counts.unstored_samples, 0);
  EXPECT_EQ(store_.counts().samples + counts.unstored_samples, 3010);
  EXPECT_EQ(store_.counts().alerts, 1);
  EXPECT_TRUE(store_.flight(1)->trimmed);
}

TEST_F(PipelineTest, AVehicleIsForgottenAfterAnHourButItsSamplesAreNot) {
  const std::vector<Reading> parked = readings(0, 10, {.armed = false});
  feed(parked);
  save();
  wait(3601);
  EXPECT_TRUE(pipeline_->vehicles().empty());
  feed(parked);
  EXPECT_EQ(pipeline_->counts().repeats, 10);
}

TEST_F(PipelineTest, DriftHoldsBackOneRuleAndHidesNoOther) {
  for (int i = 0; i < 9; ++i) fly(std::to_string(i), {.roll = 30});
  EXPECT_TRUE(store_.drifts("").empty());
  fly("9", {.roll = 30});
  ASSERT_EQ(store_.drifts("").size(), 1U);
  EXPECT_EQ(store_.drifts("")[0].rule, "roll");

  take_events();
  fly("10", {.roll = 30, .heat = 90});
  EXPECT_EQ(take_events(), (Events{"heat", "held roll", "heat cleared", "held roll cleared"}));
  EXPECT_EQ(store_.counts().alerts, 12);

  for (const std::int64_t flight : {1, 2}) store_.mark_normal(flight);
  save();
  EXPECT_TRUE(store_.drifts("").empty());
  fly("11", {.roll = 30});
  EXPECT_EQ(take_events(), (Events{"roll", "roll cleared"}));
}

TEST_F(PipelineTest, ADefectFromTheStartAlarmsOnceAndThenStandsOnAListUntilItIsMended) {
  for (int flight = 0; flight < 3; ++flight) fly("kite", {.roll = 30});
  EXPECT_EQ(std::ranges::count(take_events(), "roll"), 1);
  const boost::json::array conditions = known_conditions(store_);
  ASSERT_EQ(conditions.size(), 1U);
  EXPECT_EQ(conditions[0].at("signal"), "roll");
  EXPECT_EQ(conditions[0].at("flights"), 3);

  restart();
  fly("kite", {.roll = 30, .heat = 90});
  fly("another", {.roll = 30});
  const Events events = take_events();
  EXPECT_EQ(std::ranges::count(events, "heat"), 1);
  EXPECT_EQ(std::ranges::count(events, "held roll"), 1);
  EXPECT_EQ(std::ranges::count(events, "roll"), 1);

  fly("kite", {}, 40);
  EXPECT_EQ(known_conditions(store_).size(), 1U);
  fly("kite", {.roll = 30});
  EXPECT_EQ(take_events(), (Events{"roll", "roll cleared"}));
}

TEST_F(PipelineTest, AFlightTeachesWhatWentRightInIt) {
  const auto lesson = [&] { return lesson_of(store_, store_.flights("").back()); };
  fly("sound", {}, 60);
  EXPECT_TRUE(lesson().is_whole());

  const double start = clock_;
  fly("late", {.roll = 30}, 60);
  const telemetry::Recording part = lesson().of(store_.samples(store_.flights("").back().id));
  EXPECT_NEAR(part.end() - start, 40, 1);
  EXPECT_EQ(lesson().text, "its first 40 s, before its alarm");

  feed(readings(clock_, 600, {.roll = 30}), "early");
  fly("early", {.roll = 30});
  const FlightRecord defective = store_.flights("").at(2);
  const Lesson partial = lesson_of(store_, defective);
  EXPECT_EQ(partial.withheld, std::vector<std::string>{"roll"});
  EXPECT_LT(partial.of(store_.samples(defective.id)).signals().find("roll"), 0);
  store_.mark_normal(defective.id);
  EXPECT_TRUE(lesson_of(store_, *store_.flight(defective.id)).is_whole());
}

TEST_F(PipelineTest, OneFailingVehicleIsNoDrift) {
  for (const char* vehicle : {"sound", "also sound"}) fly(vehicle, {});
  for (int i = 0; i < 15; ++i) fly("failing", {.roll = 30}, 20);
  EXPECT_TRUE(store_.drifts("").empty());
  EXPECT_EQ(std::ranges::count(events_, "roll"), 15);
}

TEST_F(PipelineTest, CriticalAlertsInMidFlightAreNeverHeldBack) {
  for (int i = 0; i < 15; ++i) fly(std::to_string(i), {.roll = 30, .current = 60}, 20);
  EXPECT_EQ(store_.drifts("").size(), 1U);
  EXPECT_EQ(std::ranges::count(events_, "current"), 15);
  take_events();
  fly("next", {.roll = 30});
  EXPECT_EQ(take_events(), (Events{"roll", "roll cleared"}));
}

TEST_F(PipelineTest, ACriticalRuleThatMostFlightsBreakFromTheOutsetIsDrift) {
  for (int i = 0; i < 15; ++i) fly(std::to_string(i), {.current = 60});
  EXPECT_EQ(std::ranges::count(events_, "current"), 10);
  EXPECT_EQ(std::ranges::count(events_, "held current"), 5);
}

TEST_F(PipelineTest, AgeKeepsEvidenceAndMinedLogs) {
  fly("normal", {});
  feed(readings(0, 3000));
  feed(readings(300, 10, {.roll = 30}));
  feed(readings(301, 3000));
  feed(readings(601, 10, {.armed = false}));
  save();
  const std::int64_t mined =
      store_.add_flight("default", "log", store_.samples(1), telemetry::FlightEnd::Gap);
  EXPECT_EQ(prune(store_, {.max_age = 100}, unix_now()).samples, 0);

  while (prune(store_, {.max_age = 100}, unix_now() + 200).more) continue;
  EXPECT_FALSE(store_.flight(1));
  EXPECT_EQ(store_.samples(mined).size(), 10U);
  const telemetry::Recording evidence = store_.samples(store_.alerts({}).at(0).flight);
  EXPECT_LE(evidence.start(), 300 - kEvidenceSeconds);
  EXPECT_GE(evidence.end(), 300 + kEvidenceSeconds);
  EXPECT_LT(evidence.size(), 1300U);
  EXPECT_EQ(store_.counts().samples, 10 + std::ssize(evidence));
}

TEST_F(PipelineTest, AgeSparesTheFlightsBehindTheRulesAndThoseMarkedNormal) {
  for (const char* vehicle : {"learned", "vouched", "other"}) fly(vehicle, {}, 10);
  monitor::RuleSet rules = limit_rules();
  rules.calibration.training = {1};
  store_.activate(rules, "test");
  store_.mark_normal(2);
  while (prune(store_, {.max_age = 100}, unix_now() + 200).more) continue;
  EXPECT_EQ(store_.samples(1).size(), 110U);
  EXPECT_EQ(store_.samples(2).size(), 110U);
  EXPECT_FALSE(store_.flight(3));
}

TEST_F(PipelineTest, OldRuleSetsGoBeforeAnyFlight) {
  fly("kite", {}, 10);
  const auto limit = static_cast<std::size_t>(used_bytes(store_) + 40'000);
  for (int edit = 0; edit < 60; ++edit) store_.activate(limit_rules(edit), "test");
  while (prune(store_, {.max_size = limit}, unix_now()).more) continue;
  EXPECT_LT(store_.counts().rule_sets, 60);
  EXPECT_EQ(store_.samples(1).size(), 110U);
}

TEST_F(PipelineTest, AFeedThatNeverEndsTeachesInPieces) {
  store_.activate(limit_rules(), "without a rule on silence");
  save();
  for (int second = 0; second < 7300; second += 5) feed({{.time = static_cast<double>(second)}});
  save();
  const std::vector<FlightRecord> pieces = store_.flights("");
  ASSERT_EQ(pieces.size(), 3U);
  EXPECT_TRUE(lesson_of(store_, pieces[1]).is_whole());
  EXPECT_FALSE(pieces[2].ended);
}

TEST_F(PipelineTest, ANewTrendIsPublishedOnce) {
  const boost::json::array trends{
      boost::json::object{{"vehicle", "a/b"}, {"signals", boost::json::array{"roll"}}, {"text", "worn"}}};
  for (int look = 0; look < 2; ++look) {
    store_trends(store_, "default", "a/b", trends);
    save();
    restart();
  }
  const std::vector<OutgoingMessage> sent = outbox_.take_changes().added;
  EXPECT_EQ(std::ranges::count(sent, "tacit/trends/a%2Fb", &OutgoingMessage::topic), 1);
}

TEST_F(PipelineTest, SizeBoundsEvenAFlightThatNeverEnds) {
  fly("faulty", {.roll = 30});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> noise(0, 1);
  const auto limit = used_bytes(store_) + 50'000;
  for (int minute = 0; minute < 15; ++minute) {
    std::vector<Reading> all = readings(60 * minute, 600);
    for (Reading& reading : all) reading = {reading.time, noise(random), noise(random), noise(random)};
    feed(all);
    save();
    while (prune(store_, {.max_size = static_cast<std::size_t>(limit)}, unix_now()).more) continue;
    ASSERT_LE(used_bytes(store_), limit);
  }
  EXPECT_GT(store_.samples(2).start(), 300);
  EXPECT_NEAR(store_.samples(2).end(), 899.9, 1e-9);
  EXPECT_EQ(store_.samples(store_.alerts({}).at(0).flight).size(), 10U);
}

TEST_F(PipelineTest, PlainSqlRunsAnActiveRule) {
  Database sql(store_.path(), false);
  Query rule = sql.query(
      "SELECT formula, window_ticks, signal, test, threshold FROM active_rules "
      "JOIN active_propositions USING (fleet, rule) JOIN active_features AS f ON f.name = feature "
      "WHERE rule = 'roll'");
  ASSERT_TRUE(rule.next());
  EXPECT_EQ(rule.text(0), "F !\"roll > 25\"");
  EXPECT_EQ(rule.text(1) + rule.text(2) + rule.text(3) + rule.text(4), "3roll>25.0");
  const auto accepts = [&](const std::vector<int>& letters) {
    std::int64_t state = sql.integer("SELECT state FROM active_states WHERE rule = 'roll' AND initial");
    for (const int letter : letters) {
      state =
          sql.integer("SELECT next FROM active_transitions WHERE rule = 'roll' AND state = ? AND letter = ?",
                      state, letter);
    }
    return sql.integer("SELECT accepting FROM active_states WHERE rule = 'roll' AND state = ?", state) != 0;
  };
  EXPECT_TRUE(accepts({1, 0, 1}));
  EXPECT_FALSE(accepts({1, 1, 1}));
}

TEST(Outbox, OverflowIsCountedAndOnlyTheUndeliveredAreStored) {
  Outbox outbox({{.key = 7, .topic = "t", .payload = "old"}}, 2);
  for (const char* payload : {"a", "b"}) outbox.post("t", payload);
  const OutgoingMessage first = *outbox.next();
  EXPECT_EQ(first.payload, "a");
  outbox.answered(first.key, {});
  EXPECT_EQ(outbox.next()->payload, "b");
  EXPECT_FALSE(outbox.next());
  outbox.rewind();
  EXPECT_EQ(outbox.next()->payload, "b");

  const OutboxChanges changes = outbox.take_changes();
  ASSERT_EQ(changes.added.size(), 1U);
  EXPECT_EQ(changes.added[0].payload, "b");
  EXPECT_EQ(changes.removed, std::vector<std::uint64_t>{7});
  EXPECT_EQ(outbox.counts().overflowed, 1);
}

TEST_F(PipelineTest, AHoleThatItsOwnAbsenceMadeInQos0IsHeldBack) {
  for (const bool unqueued : {true, false}) {
    const std::string vehicle = unqueued ? "kite" : "tern";
    feed(readings(0, 10), vehicle);
    pipeline_->expect_repeats();
    pipeline_->receive(
        {"telemetry/" + vehicle + "/state", Reading{.time = 15}.json(), ++clock_, false, unqueued});
    feed(readings(15.1, 1, {.armed = false}), vehicle);
  }
  EXPECT_EQ(take_events(), (Events{"held silence", "held silence cleared", "silence", "silence cleared"}));
}

}  // namespace
}  // namespace tacit::daemon
