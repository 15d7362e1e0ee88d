#include <gtest/gtest.h>

#include "telemetry/feeds/feed_decoder.hpp"
#include "tests/support/collected.hpp"

namespace tacit::testing {
namespace {

using telemetry::FeedDecoder;
using telemetry::FeedSettings;
using telemetry::PayloadFormat;
using DecodeKind = telemetry::DecodeResult::Kind;

struct FeedUnderTest : Collected {
  explicit FeedUnderTest(const FeedSettings& settings = {}) : decoder({settings}) {}

  telemetry::DecodeResult send(const std::string& payload, const std::string& topic = "telemetry/a",
                               double arrival = 1000) {
    return decoder.decode({topic, payload, arrival}, sink());
  }

  FeedDecoder decoder;
};

TEST(Feed, TakesJsonAsBridgesWriteIt) {
  FeedUnderTest feed;
  feed.send(R"({"time":"1.5","a":{"b":[1,"2.5",NaN,-Infinity,1e999]},"m":" AUTO ","u":"unknown","on":true})");
  feed.send(
      std::string("[{\"time\":1790000000500,\"t\":\"\xFF\"},{\"time\":\"2026-09-21T14:13:21Z\"}]") + '\0',
      "telemetry/b/x/y");
  EXPECT_EQ(
      feed.lines,
      (Texts{
          R"(a {"time":1.5,"a.b[0]":1,"a.b[1]":2.5,"a.b[2]":null,"a.b[3]":null,"a.b[4]":null,"m":"AUTO","u":null,"on":1})",
          "b {\"time\":1790000000.5,\"t\":\"\uFFFD\"}", R"(b {"time":1790000001})"}));
}

TEST(Feed, DeliversNothingOfABadMessage) {
  FeedUnderTest feed;
  for (const char* payload :
       {"", "42", "{", R"({"time":1,})", R"({"time":1}{"time":2})", R"({"time":1,"x":tru})", R"({"x":1})",
        R"({"time":null})", R"({"time":"soon"})", R"({"time":1e300})", R"({"time":true})",
        R"([{"time":1},{"x":2}])", R"([{"time":1},7])"}) {
    const telemetry::DecodeResult result = feed.send(payload);
    EXPECT_EQ(result.kind, DecodeKind::Malformed) << payload;
    EXPECT_FALSE(result.cause.empty());
  }
  EXPECT_EQ(feed.send(R"({"time":1})", "other/a").kind, DecodeKind::Ignored);
  EXPECT_EQ(feed.lines, Texts{});
}

TEST(Feed, RefusesByTheNameOfTheLimit) {
  FeedUnderTest feed({.limits = {.payload = 100, .nesting = 3, .signals = 3, .vehicles = 2}});
  const auto refusal = [&](const std::string& payload, const std::string& topic = "telemetry/a",
                           double arrival = 1000) {
    const telemetry::DecodeResult result = feed.send(payload, topic, arrival);
    return result.kind == DecodeKind::OverLimit ? result.cause : "none";
  };
  EXPECT_MENTIONS(refusal(std::string(101, ' ')), "input.limits.payload (100)");
  EXPECT_MENTIONS(refusal(R"({"time":1,"a":[[[1]]]})"), "input.limits.nesting (3)");
  EXPECT_EQ(refusal(R"({"time":1,"a":[[1]],"b":1})"), "none");
  EXPECT_MENTIONS(refusal(R"({"time":1,"c":1,"d":1})"), "input.limits.signals (3)");
  EXPECT_EQ(refusal(R"({"time":1,"b":1,"e":1})"), "none");
  EXPECT_EQ(refusal(R"({"time":1})", "telemetry/b"), "none");
  EXPECT_MENTIONS(refusal(R"({"time":1})", "telemetry/c"), "input.limits.vehicles (2)");
  EXPECT_EQ(refusal(R"({"time":1})", "telemetry/c", 9000), "none");
}

TEST(Feed, IgnoresRetainedMessagesUnlessAsked) {
  for (const bool wanted : {false, true}) {
    FeedUnderTest feed({.retained = wanted});
    feed.decoder.decode({"telemetry/a", R"({"time":1})", 0, true}, feed.sink());
    EXPECT_EQ(feed.lines.size(), wanted ? 1U : 0U);
  }
}

TEST(Feed, LateAndRepeatedMessagesKeepTheirOwnTime) {
  FeedUnderTest feed({.untimed = telemetry::Untimed::Follow});
  for (const char* payload : {R"({"time":12,"x":1})", R"({"time":11,"x":1})", R"({"time":12,"x":1})"})
    EXPECT_TRUE(feed.send(payload).own_time);
  EXPECT_FALSE(feed.send(R"({"x":1})", "telemetry/a", 1000.5).own_time);
  feed.send(R"({"x":1})", "telemetry/a", 1004);
  feed.send(R"({"x":1})", "telemetry/b", 1004);
  EXPECT_EQ(feed.times("x"), (Numbers{12, 11, 12, 12, 16, 1004}));
}

TEST(Feed, SharesTheEnvelopeOfABatch) {
  FeedUnderTest feed({.topics = {"up"},
                      .records = "data.points",
                      .vehicle_field = "id",
                      .time = {"t"},
                      .time_unit = telemetry::TimeUnit::Milliseconds,
                      .unknown = {-9999}});
  feed.send(R"({"data":{"points":[{"t":500,"x":1},{"t":600,"x":-9999}]},"id":"007"})", "up");
  EXPECT_EQ(feed.lines, (Texts{R"(007 {"time":0.5,"x":1})", R"(007 {"time":0.6,"x":null})"}));
}

TEST(Feed, RepeatsWhatIsSentOnChangeOnly) {
  FeedUnderTest feed({.format = PayloadFormat::Pairs, .time = {}, .on_change = true});
  feed.send("a:1,mode=RTL;", "telemetry/a", 1);
  feed.send("a:2", "telemetry/a", 2);
  EXPECT_EQ(feed.lines.at(1), R"(a {"time":2,"a":2,"mode":"RTL"})");
  EXPECT_EQ(feed.send("a:1,oops").kind, DecodeKind::Malformed);
}

TEST(Feed, ReadsLineProtocolWithItsEscapes) {
  FeedUnderTest feed({.topics = {"#"},
                      .format = PayloadFormat::Influx,
                      .fields = "fields",
                      .vehicle_field = "tags.id",
                      .message_field = "name",
                      .time = {"timestamp"}});
  feed.send(
      "# two lines\nmy\\ m,id=a\\,b n=1i,u=2u,ok=T,s=\"x \\\"y\\\", z\" 1790000000000000000\r\nm,id=c "
      "f=-1.5e1 1790000001000000000\n");
  EXPECT_EQ(feed.lines,
            (Texts{R"(a,b {"time":1790000000,"my m.n":1,"my m.u":2,"my m.ok":1,"my m.s":"x \"y\", z"})",
                   R"(c {"time":1790000001,"m.f":-15})"}));
  for (const char* payload : {"m,id=a", "m,id=a x=y 1", "m,id=a x=\"y 1", "m,id=a x=1 soon", "m x=1 1"})
    EXPECT_EQ(feed.send(payload).kind, DecodeKind::Malformed) << payload;
}

TEST(Feed, TakesVehicleFieldAndTimeFromTheTopic) {
  FeedUnderTest feed({.topics = {"+/uav-{vehicle}_{field}/{time}"}, .format = PayloadFormat::Value});
  feed.send("\"RTL\"", "site/uav-7_flight_mode/12.5");
  EXPECT_EQ(feed.send("1", "site/uav-7/12.5").kind, DecodeKind::Ignored);
  EXPECT_EQ(feed.lines, Texts{R"(7 {"time":12.5,"flight_mode":"RTL"})"});
}

TEST(Feed, SubscribesOnceToEachTopic) {
  EXPECT_EQ(FeedDecoder({{.topics = {"a/x_{vehicle}/gps", "a/{vehicle}/#", "a/b", "c/+", "c/{vehicle}"}}})
                .subscriptions(),
            (Texts{"a/+/#", "c/+"}));
  for (const char* pattern :
       {"", "a/#/b", "a/b+", "a/{drone}", "a/{vehicle", "{vehicle}{field}", "$share/g/a"})
    EXPECT_THROW(FeedDecoder({{.topics = {pattern}}}), std::invalid_argument) << pattern;
}

TEST(Profile, ExtendsABuiltInOne) {
  const auto profile = std::make_shared<telemetry::Profile>(telemetry::parse_profile(R"(extends = "dji_cloud"
    flying = { signal = "elevation", above = 1 }
    [signals]
    attitude_head = false
    "gimbal.*" = { unit = "deg", unknown = 999 })",
                                                                                     "own.toml"));
  FeedUnderTest feed({.profile = profile});
  feed.send(
      R"({"time":1,"mode_code":77,"elevation":0,"attitude_head":1,"attitude_roll":2,"gimbal":{"a":999},"other":3})");
  EXPECT_EQ(
      feed.lines,
      Texts{
          R"(a {"time":1,"mode_code":"code 77","elevation":0,"attitude_roll":2,"gimbal.a":null,"$flying":false})"});
}

TEST(Profile, NamesTheLineOfAMistake) {
  for (const char* text :
       {"evry = 1", "every = -1", "extends = 'none'", "flying = { signal = 'x' }", "signals = { x = 3 }",
        "attitudes = { angles = 'x' }", "modes = { signal = 'x', names = { A = 'b' } }", "= 1"}) {
    try {
      telemetry::parse_profile(std::string("\n") + text, "own.toml");
      ADD_FAILURE() << text;
    } catch (const std::runtime_error& error) {
      EXPECT_MENTIONS(error.what(), "own.toml:2: ");
    }
  }
}

}  // namespace
}  // namespace tacit::testing
