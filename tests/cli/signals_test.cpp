#include <gtest/gtest.h>

#include <boost/json/value.hpp>

#include "monitor/json_text.hpp"
#include "tests/support/broker.hpp"
#include "tests/support/collected.hpp"
#include "tests/support/log_writers.hpp"

namespace tacit::testing {
namespace {

/// The row of `signals --json` with that name, or null.
boost::json::value signal_row(const boost::json::value& rows, const std::string& name) {
  for (const boost::json::value& row : rows.as_array()) {
    if (row.at("name").as_string() == name) return row;
  }
  return nullptr;
}

TEST(SignalsCommand, ListsRawValuesAndWhatLearningWouldUse) {
  const Scratch folder;
  std::string log = tlog_record(1790000000, heartbeat_packet(true, 5).v2());
  for (int step = 0; step < 200; ++step)
    log += tlog_record(
        1790000000,
        attitude_packet(1000 + 100 * step, step == 9 ? NAN : static_cast<float>(step % 5) / 4).v2());
  const Outcome outcome = run_tacit({"signals", folder.write("flight.dat", log), "--json"});
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_MENTIONS(outcome.err, "tlog, profile mavlink, 201 records, 1 flight of 19.9 s");
  const boost::json::value rows = monitor::parse_json(outcome.out);
  EXPECT_MENTIONS(monitor::json_text(signal_row(rows, "ATTITUDE.roll")),
                  R"("count":199,"min":0,"max":1,"unit":"rad")");
  EXPECT_EQ(signal_row(rows, "ATTITUDE.roll").at("used"), true);
  EXPECT_EQ(signal_row(rows, "ATTITUDE.pitch").at("used"), false);
  EXPECT_EQ(signal_row(rows, "ATTITUDE.time_boot_ms").at("reason"), "not in the profile");
}

TEST(SignalsCommand, OptionsOverrideTheConfiguration) {
  const Scratch folder;
  folder.write("own.toml", "recognise = [['a', 'b']]\nsignals = { a = 'V' }\n");
  const std::string config =
      folder.write("tacit.toml", "[input]\ndecimal = 'point'\nprofiles.own = 'own.toml'\n");
  const std::string log = folder.write("log.csv", "time;a;b\n1;1,234;5\n");
  EXPECT_EQ(run_tacit({"signals", log}).exit_code, 2);
  EXPECT_MENTIONS(run_tacit({"signals", log, "--config", config}).out, "1234 V");
  EXPECT_MENTIONS(run_tacit({"signals", log, "--config", config, "--decimal", "comma"}).out, "1.234 V");
  EXPECT_MENTIONS(run_tacit({"signals", log, "--encoding", "runes"}).err,
                  "--encoding: \"runes\" is not an encoding");
  EXPECT_MENTIONS(
      run_tacit({"config", "check", folder.write("bad.toml", "[[feed]]\ntopics = 'a/{drone}'\n")}).err,
      "bad.toml:2: topic pattern");
}

TEST(SignalsCommand, APrintedProfileCanBeUsedAsAFile) {
  const Scratch folder;
  const std::string profile = folder.write("mine.toml", run_tacit({"profile", "dji_cloud"}).out);
  EXPECT_MENTIONS(
      run_tacit({"signals", folder.write("log.csv", "time,mode_code\n1,5\n"), "--profile", profile}).out,
      "WAYLINE");
}

TEST(SignalsCommand, ListensToABroker) {
  const Broker broker;
  Process listener(
      {tacit_program(), "signals", "--broker", broker.uri(), "--listen", "5m", "--messages", "1"});
  ASSERT_TRUE(eventually([&] { return listener.err().find("Listening") != std::string::npos; }));
  run({"mosquitto_pub", "-h", "127.0.0.1", "-p", std::to_string(broker.port()), "-t", "acme/hawk7/state",
       "-m", R"({"ts":1790000000000,"gps":{"alt":31.5}})"});
  ASSERT_EQ(listener.wait(), 0) << listener.err();
  for (const char* part : {"acme/hawk7/state", "Vehicle hawk7", "gps.alt", "31.5",
                           "topics = [\"acme/{vehicle}/state\"]\ntime = [\"ts\"]"})
    EXPECT_MENTIONS(listener.out(), part);
}

TEST(SignalsCommand, AgreesWithTheReferenceReaders) {
  const auto table = data_path("logs/expected.tsv");
  if (!table) GTEST_SKIP() << "the real logs are not in the data folder";
  std::istringstream lines(read_file(*table));
  lines.ignore(1000, '\n');
  std::map<std::string, boost::json::value> files;
  std::string file;
  std::string name;
  double count = 0;
  double low = 0;
  double high = 0;
  while (lines >> file >> name >> count >> low >> high) {
    if (!files.contains(file))
      files[file] = monitor::parse_json(run_tacit({"signals", table->parent_path() / file, "--json"}).out);
    const boost::json::value row = signal_row(files[file], name);
    ASSERT_FALSE(row.is_null()) << file << ' ' << name;
    double read = row.at("count").to_number<double>();
    // pymavlink counts the instances of a DataFlash message together.
    const boost::json::value second =
        signal_row(files[file], std::string(name).insert(name.find('.'), "[1]"));
    if (file.ends_with(".bin") && !second.is_null()) read += second.at("count").to_number<double>();
    EXPECT_EQ(read, count) << file << ' ' << name;
    EXPECT_NEAR(row.at("min").to_number<double>(), low, 1e-6 * std::abs(low)) << file << ' ' << name;
    EXPECT_NEAR(row.at("max").to_number<double>(), high, 1e-6 * std::abs(high)) << file << ' ' << name;
  }
  EXPECT_TRUE(lines.eof() && !files.empty());
}

}  // namespace
}  // namespace tacit::testing
