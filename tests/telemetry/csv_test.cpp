#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "telemetry/feeds/feed_decoder.hpp"
#include "tests/support/collected.hpp"
#include "tests/support/files.hpp"

namespace tacit::testing {
namespace {

const std::string kCleanCsv = "time,höhe,mode\n0.5,1.25,AUTO\n1,,RTL\n1.5,-1234.5,RTL\n";

std::string as_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

Numbers times_of(const std::string& heading, const Texts& cells, const telemetry::LogOptions& options = {}) {
  std::string csv = "x;" + heading + '\n';
  for (const std::string& cell : cells) csv += "1;" + cell + '\n';
  return collect_log(csv, options).times("x");
}

TEST(Csv, AnEmptyCellIsReportedMissing) {
  EXPECT_EQ(collect_log(kCleanCsv).lines, (Texts{R"(log {"time":0.5,"höhe":1.25,"mode":"AUTO"})",
                                                 R"(log {"time":1,"höhe":null,"mode":"RTL"})",
                                                 R"(log {"time":1.5,"höhe":-1234.5,"mode":"RTL"})"}));
}

TEST(Csv, ReadsAsTheCleanFileHoweverItWasSaved) {
  const std::u16string wide = u"time\thöhe\tmode\r\n0.5\t1.25\tAUTO\r\n1\t\tRTL\r\n1.5\t-1234.5\tRTL\r\n";
  const Texts variants{
      "\xEF\xBB\xBF" + kCleanCsv,
      as_utf16(u"\uFEFF" + wide, false),
      as_utf16(u"\uFEFF" + wide, true),
      as_utf16(wide, false),
      "time,h\xF6he,mode\r0.5,1.25,AUTO\r1,--.--,RTL\r1.5,-1234.5,RTL",
      "sep=;\ntime;höhe;mode\n0,5;1,25;AUTO\n1;#N/A;RTL\n1,5;-1.234,5;RTL\n",
      ("Flight 12, north field,\nExported,2026-09-21,\n,,\n"
       "time,höhe,mode\n\n0.5,1.25,AUTO\n,,\n1,NaN,RTL\n1.5,\"-1,234.5\",RTL\n\n"),
      ("\"time\",\"höhe\",\"mode\"\n\"0,5\",\"1,25\",\"AUTO\"\n"
       "\"1\",\"\",\"RTL\"\n\"1,5\",\"\u22121 234,5\",\"RTL\"\n"),
      ",time, höhe, mode,\n0, 0.5, +1.25, AUTO,\n1, 1, null, RTL,\n2, 1.5, -1.2345e3, RTL ,\n",
      "time,höhe,mode\n0.5,1.25 m,AUTO\n1,,RTL\n1.5,(1234.5) m,RTL\n",
      "# time  höhe  mode\n0.5  1.25  AUTO\n1  nan  RTL\n1.5  -1234.5  RTL\n",
      "time|höhe|mode\ns|m|-\n0.5|1.25|AUTO\n1||RTL\ntime|höhe|mode\n1.5|-1234.5|RTL\n\x1A",
  };
  for (const std::string& variant : variants)
    EXPECT_EQ(collect_log(variant).lines, collect_log(kCleanCsv).lines) << variant;
}

TEST(Csv, SaysWhenItGuessesTheCodePage) {
  const std::string russian = "time,\xE2\xFB\xF1\xEE\xF2\xE0\n0,1\n";
  EXPECT_TRUE(collect_log(russian).warned("log:1: not UTF-8"));
  const Collected told = collect_log(russian, {.encoding = "CP1251"});
  EXPECT_EQ(told.numbers("высота"), Numbers{1});
  EXPECT_TRUE(told.report.warnings.empty());
}

TEST(Csv, ReadsAlikeAcrossBufferBoundaries) {
  std::u16string wide = u"\uFEFFtime,note,x\r\n";
  Numbers expected;
  for (int row = 0; row < 9000; ++row) {
    const std::string text = std::to_string(row) + ",\"a,\r\n\"\"b\"\"\"," + std::to_string(row % 7) + "\r\n";
    wide.append(text.begin(), text.end());
    expected.push_back(row % 7);
  }
  const Collected read = collect_log(as_utf16(wide, false) + as_utf16(u"soon,,\r\n", false));
  EXPECT_TRUE(read.numbers("x") == expected);
  EXPECT_EQ(read.texts("note").back(), "a,\r\n\"b\"");
  EXPECT_TRUE(read.warned("log:18002: \"soon\" is not a time"));
}

TEST(Csv, FindsTheTimeAndItsUnit) {
  EXPECT_EQ(collect_log("time\xEF\xBC\x88ms\xEF\xBC\x89,x\n500,1\n").lines,
            Texts{R"(log {"time":0.5,"x":1})"});
  EXPECT_EQ(times_of("time(millisecond)", {"100", "200"}), (Numbers{0.1, 0.2}));
  EXPECT_EQ(times_of("TimeUS", {"1000000", "1500000"}), (Numbers{1, 1.5}));
  EXPECT_EQ(times_of("time_boot_ms", {"1000", "1500"}), (Numbers{1, 1.5}));
  EXPECT_EQ(times_of("Zeit [s]", {"1,5", "2,5"}), (Numbers{1.5, 2.5}));
  EXPECT_EQ(times_of("timestamp", {"1790000000000", "1790000000500"}), (Numbers{1790000000, 1790000000.5}));
  EXPECT_EQ(times_of("OSD.flyTime", {"0m 59.5s", "1m 0.5s"}), (Numbers{59.5, 60.5}));
  EXPECT_EQ(times_of("when", {"1:00:00 PM", "1:00:01 PM"}), (Numbers{46800, 46801}));
  EXPECT_EQ(times_of("Uhrzeit", {"23:59:59.5", "00:00:00.5"}), (Numbers{86399.5, 86400.5}));
  EXPECT_EQ(times_of("time", {"59:59.5", "00:00.5"}), (Numbers{3599.5, 3600.5}));
  EXPECT_EQ(times_of("date;time", {"21.09.2026;14:13:20", "21.09.2026;14:13:21"}),
            (Numbers{1790000000, 1790000001}));
}

TEST(Csv, ReadsDatesInAnySpelling) {
  for (const char* date :
       {"2026-09-21T14:13:20.5Z", "2026-09-21 16:13:20,5+02:00", "2026/09/21 14:13:20.500 UTC",
        "21.09.2026 14:13:20.5", "9/21/26 2:13:20.5 PM", "21-Sep-2026 14:13:20.5",
        "Mon, Sep 21, 2026 09:13:20.5 -0500", "20260921T141320.5Z"})
    EXPECT_EQ(times_of("datetime", {date}), Numbers{1790000000.5}) << date;
}

TEST(Csv, NamesTheOptionThatSettlesADoubt) {
  const std::string dates = "time,x\n01/02/2026 00:00:00,1\n";
  EXPECT_MENTIONS(log_error(dates),
                  "log:2: \"01/02/2026 00:00:00\" may have the day or the month first; say --date-order");
  EXPECT_EQ(collect_log(dates, {.date_order = telemetry::DateOrder::MonthFirst}).times("x"),
            Numbers{1767312000});

  const std::string commas = "time;x\n1;1,234\n";
  EXPECT_MENTIONS(log_error(commas), "--decimal");
  EXPECT_EQ(collect_log(commas, {.decimal = ','}).numbers("x"), Numbers{1.234});
  EXPECT_EQ(collect_log(commas, {.decimal = '.'}).numbers("x"), Numbers{1234});

  const std::string ticks = "timestamp,x\n4000,1\n8000,1\n12000,1\n16000,1\n";
  EXPECT_MENTIONS(log_error(ticks), "--time-unit");
  EXPECT_EQ(collect_log(ticks, {.time_unit = telemetry::TimeUnit::Microseconds}).times("x").back(), 0.016);

  EXPECT_MENTIONS(log_error("a,b\n1,2\n"), "--time-column");
  EXPECT_EQ(collect_log("a,b\n1,2\n", {.time_column = "b"}).times("a"), Numbers{2});
}

TEST(Csv, SkipsAndCountsDamagedRows) {
  const Collected read = collect_log("time,a,b\n1,1,1\n2,2\n3,3,3,3\n4,Buy the app,4\n5,5,5\n6,6,6\n7,");
  EXPECT_EQ(read.numbers("b"), (Numbers{1, 4, 5, 6}));
  EXPECT_EQ(read.numbers("a"), (Numbers{1, 5, 6}));
  EXPECT_TRUE(read.warned("log:3: 2 cells where the header has 3; skipped this line and 1 more"));
  EXPECT_TRUE(read.warned("log:5: \"Buy the app\" in the number column \"a\""));
  EXPECT_TRUE(read.warned("log:8: cut off"));
}

TEST(Csv, AStrayQuoteSwallowsNothing) {
  EXPECT_EQ(collect_log("time,x,note\n1,1,\"open\n2,2,5\" prop\n3,3,low, land now\n").numbers("x"),
            (Numbers{1, 2, 3}));
}

TEST(Csv, TellsVehiclesAndArmingApart) {
  const Collected read = collect_log("time,vehicle,armed\n1,007,TRUE\n1,b,disarmed\n");
  EXPECT_EQ(read.vehicles("$flying"), (Texts{"007", "b"}));
  EXPECT_EQ(read.numbers("$flying"), (Numbers{1, 0}));
}

TEST(Csv, AnAppsExportGetsItsProfileInAnyUnits) {
  const std::string csv =
      "time(millisecond),latitude,height_above_takeoff(meters), pitch(degrees),voltage(v),flycState\n"
      "100,47.1,3.5, -1.5,0,P-GPS\n";
  const Collected read = collect_log(csv);
  EXPECT_EQ(read.report.profile, "dji_airdata");
  EXPECT_EQ(read.lines,
            Texts{R"json(log {"time":0.1,"height_above_takeoff(meters)":3.5,"pitch(degrees)":-1.5,)json"
                  R"json("voltage(v)":null,"flycState":"P-GPS"})json"});
  EXPECT_EQ(read.unit("height_above_takeoff(meters)"), "m");
  EXPECT_EQ(collect_log(csv, {.raw = true}).numbers("latitude"), Numbers{47.1});
}

TEST(Csv, FindsTheTableBelowALongPreamble) {
  std::string csv = "\"Product\",\"Blackbox flight data recorder\"\n\"looptime\",125\n";
  for (int setting = 0; setting < 150; ++setting) csv += "\"rollPID\",\"45,80,40\"\n";
  csv += "\"loopIteration\",\"time\",\"gyroADC[0]\"\n";
  for (int row = 0; row < 400; ++row)
    csv += std::to_string(row) + ',' + std::to_string(1'000'250 + 500 * row) + ",7\n";
  EXPECT_EQ(collect_log(csv).times("gyroADC[0]"), (Numbers{1.00025, 1.05025, 1.10025, 1.15025}));
}

TEST(Csv, RefusesWhatIsNoLogByName) {
  EXPECT_EQ(log_error(""), "log: the file is empty");
  EXPECT_MENTIONS(log_error("time,x\n"), "log:1: there are no rows");
  EXPECT_MENTIONS(log_error("1,2\n3,4\n"), "no header row");
  EXPECT_MENTIONS(log_error("\x1F\x8B\x08"), "gzip");
  std::istringstream record(std::string(100, '\x01'));
  EXPECT_THAT([&] { telemetry::read_log(record, "DJIFlightRecord_1.txt", {}, {}); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("export CSV")));
  EXPECT_MENTIONS(log_error("time,x\nsoon,1\nlater,2\n"), "log:2: cannot read \"soon\"");
  EXPECT_MENTIONS(log_error("time,x\n5,1\n4,1\n3,1\n2,1\n"), "runs backwards");
  EXPECT_MENTIONS(log_error("time,a,b,c,d\n1,1,1,1,1\n", {.limits = {.signals = 2}}),
                  "input.limits.signals (2)");
  EXPECT_TRUE(
      collect_log("time,x\n1,1\n" + std::string(50'000, '2') + "\n3,3\n", {.limits = {.payload = 1024}})
          .warned("log:3: longer than input.limits.payload"));
}

TEST(Csv, ItsReplayGivesTheSameSamples) {
  const Collected read =
      collect_log("time,a.b[0],\"q\"\"\",armed,time \n0.1,1e-7,\"x\\\ty\",true,3\n0.2,,n/a,FALSE,4\n");
  Collected replayed;
  telemetry::FeedDecoder decoder({telemetry::FeedSettings{}});
  for (const std::string& line : read.lines)
    decoder.decode({"telemetry/log", line.substr(4)}, replayed.sink());
  EXPECT_EQ(read.lines.size(), 2U);
  EXPECT_EQ(replayed.lines, read.lines);
}

TEST(JsonLines, FlattensAndSurvivesBadLines) {
  const Collected read = collect_log(R"({"ts":1790000000000,"vehicle":"a","gps":{"v":[1,NaN]},"armed":true}
{"ts":1790000000500,"vehicle":"a","gps":

[{"ts":1790000001000,"vehicle":"b","gps":{"v":["2"]}},{"ts":1790000002000,"mode":"RTL"}]
{"ts":17900)");
  EXPECT_EQ(read.lines,
            (Texts{R"(a {"time":1790000000,"gps.v[0]":1,"gps.v[1]":null,"armed":1,"$flying":true})",
                   R"(b {"time":1790000001,"gps.v[0]":2})", R"(log {"time":1790000002,"mode":"RTL"})"}));
  EXPECT_TRUE(read.warned("log:2: not valid JSON"));
  EXPECT_TRUE(read.warned("log:5: cut off"));
}

TEST(JsonLines, TakesAnArrayHoweverItIsLaidOut) {
  EXPECT_EQ(collect_log("[\n {\"time\":1,\"x\":5},\n {\"time\":2,\"x\":6}\n]\n").numbers("x"),
            (Numbers{5, 6}));
  const Collected indented = collect_log(R"([{
    "time": 1, "x": {"y": 5},
    "note": "} \" {"
  }, {
    "time": 2, "x": {"y": 6}
  }, {
)");
  EXPECT_EQ(indented.numbers("x.y"), (Numbers{5, 6}));
  EXPECT_TRUE(indented.warned("log:6: cut off"));
}

TEST(FindLogs, PassesOverWhatIsNoLog) {
  const Scratch folder;
  std::filesystem::create_directories(folder.path("day 1"));
  std::filesystem::create_directories(folder.path("empty"));
  const std::vector<std::filesystem::path> logs{
      folder.write("b.txt", kCleanCsv), folder.write("day 1/a", "{\"t\":1,\"x\":2}\n"),
      folder.write("doubtful.csv", "time,x\n01/02/2026 00:00:00,1\n")};
  folder.write("labels.csv", "flight,group,fault,onset\n001,2026-09-21,none,\n002,2026-09-22,engine,12.5\n");
  folder.write("notes.md",
               "# Notes\n\nWindy, so we ran out of time, again.\nBattery 3 is weak, replace it.\n");
  folder.write("photo.png", std::string("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\xFE\x01", 18));
  folder.write("._b.txt", kCleanCsv);
  folder.write("blank", "");
  EXPECT_EQ(telemetry::find_logs({folder.path()}), logs);
  EXPECT_EQ(telemetry::find_logs({folder.path("labels.csv")}).size(), 1U);
  EXPECT_THROW(telemetry::find_logs({folder.path("empty")}), std::runtime_error);
}

}  // namespace
}  // namespace tacit::testing
