#include <gtest/gtest.h>

#include "daemon/exports/alert_csv.hpp"
#include "daemon/exports/output_file.hpp"
#include "daemon/exports/rule_formats.hpp"
#include "daemon/exports/rule_import.hpp"
#include "daemon/web/report.hpp"
#include "logic/syntax.hpp"
#include "monitor/rule_set_json.hpp"
#include "tests/support/files.hpp"
#include "tests/web/example_store.hpp"

namespace tacit::daemon::exports {
namespace {

std::string in_spot(std::string_view text) {
  logic::Alphabet alphabet;
  const logic::Formula formula = logic::parse_formula(text, alphabet);
  return spot_formula(formula, alphabet);
}

TEST(SpotExport, KeepsTheStrongAndTheWeakNextApart) {
  EXPECT_EQ(in_spot("G(a -> X b) & WX Fuel"), R"(G ("a" -> X[!] "b") & X "Fuel")");
  EXPECT_EQ(in_spot("a U b U c | !a W true <-> F(b R false)"),
            R"((("a" U ("b" U "c")) | (!"a" W true)) <-> F ("b" R false))");
  EXPECT_EQ(in_spot(R"(F "/* \"a\\")"), R"(F "/\* \"a\\")");
}

TEST(SpotExport, WritesALineForEachFormulaInForce) {
  monitor::RuleSet rules = testing::example_rules();
  rules.rules[0].behaviour = 0;
  rules.behaviours.names[0] = "a */\nb";
  EXPECT_EQ(to_spot(rules),
            "/* roll-error: on every 10 ticks of 0.1 s in the behaviour a x/\\x0ab */ "
            "F !\"abs(roll - roll_cmd) > 20\"\n");
  rules.rules[0].muted = true;
  EXPECT_EQ(to_spot(rules), "");
}

TEST(DotExport, DrawsEachRuleAndKeepsNamesText) {
  monitor::RuleSet rules = testing::example_rules();
  rules.phases.names[0] = "\"]; x -> y [\\";
  const std::string dot = to_dot(rules);
  for (const char* part : {"subgraph cluster_0", R"(r1s0 -> r1s1 [label="\"]; x -> y [\\\n"];)",
                           R"(r1s2 [shape=doublecircle, label="2"];)"}) {
    EXPECT_NE(dot.find(part), std::string::npos) << part << " in " << dot;
  }
  EXPECT_EQ(dot.find("r1s3"), std::string::npos);
}

TEST(RuleImport, ReadsAnExportInAnyEncodingAndForgetsForeignFlights) {
  const testing::Scratch scratch;
  monitor::RuleSet rules = testing::example_rules();
  rules.calibration.training = {4, 5};
  const std::string json = rule_format("json").write(rules);
  std::string utf16 = "\xFF\xFE";
  for (const char c : json) utf16 += {c, '\0'};
  for (const std::string& bytes : {json, "\xEF\xBB\xBF" + json, utf16}) {
    EXPECT_EQ(monitor::to_json(read_rule_file(scratch.write("rules.json", bytes))), monitor::to_json(rules));
  }
  EXPECT_THROW(read_rule_file(scratch.write("cut.json", json.substr(0, 200))), std::invalid_argument);
  EXPECT_THROW(read_rule_file(scratch.path("absent.json")), std::invalid_argument);

  Store store(":memory:", Store::Access::Create);
  EXPECT_EQ(import_rules(store, rules, "rules.json"), 1);
  EXPECT_EQ(store.active_rules("default")->rules.size(), 2U);
  EXPECT_TRUE(store.active_rules("default")->calibration.training.empty());
}

TEST(AlertCsv, NoCellIsAFormula) {
  EXPECT_EQ(csv_text("roll, \"high\" - 3"), R"("roll, ""high"" - 3")");
  EXPECT_EQ(csv_text("=1+1"), R"("'=1+1")");
  EXPECT_EQ(csv_text("  @a;-1;\"+2"), R"("  '@a;'-1;""'+2")");
  EXPECT_EQ(csv_text("\t=1\r\n").find_first_of("\t\r\n"), std::string::npos);
}

TEST(AlertCsv, HasARowForEachAlert) {
  const std::string csv =
      alerts_csv({{.alert = {.id = "a", .vehicle = "Möwe", .time = -1.5}, .received = 86400}});
  EXPECT_TRUE(csv.starts_with("\xEF\xBB\xBFid,received,"));
  EXPECT_EQ(csv.substr(csv.find('\n') + 1),
            R"("a",1970-01-02T00:00:00Z,"","Möwe",0,"",-1.5,0,,warning,"","","",0,"","",false,false,false)"
            "\r\n");
}

TEST(Report, HoldsItsDataAsTextAndOverwritesNoData) {
  const testing::Scratch scratch;
  Store store(scratch.path("tacit.db"), Store::Access::Create);
  const monitor::Alert alert = testing::fill_example_store(store, "</script><!--<b>");
  write_report(store, "default", scratch.path("report.html"));
  const std::string html = testing::read_file(scratch.path("report.html"));
  EXPECT_NE(html.find("\"alerts/" + alert.id + "\":"), std::string::npos);
  EXPECT_NE(html.find("\"flights/1/signal?name=roll\":"), std::string::npos);
  EXPECT_EQ(html.find("<b>"), std::string::npos);
  EXPECT_NO_THROW(write_report(store, "default", scratch.path("report.html")));
  EXPECT_THROW(write_report(store, "default", scratch.write("log.csv", "time,roll\n")), std::runtime_error);
  EXPECT_THROW(write_output(scratch.path("tacit.db"), "x"), std::runtime_error);
  EXPECT_THROW(write_output("/dev/full", "x"), std::runtime_error);
}

}  // namespace
}  // namespace tacit::daemon::exports
