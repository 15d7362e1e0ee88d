#include "daemon/operations/labels.hpp"

#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/collected.hpp"

namespace tacit::testing {
namespace {

std::vector<daemon::Label> labels_in(const std::string& text) {
  std::istringstream input(text);
  return daemon::read_labels(input, "labels.csv");
}

std::string fault_in_labels(const std::string& text) {
  try {
    labels_in(text);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "";
}

TEST(LabelsFile, ReadsAsASpreadsheetSavesIt) {
  const std::vector<daemon::Label> labels =
      labels_in("\xEF\xBB\xBFTrials\r\nOnset (s);Flight;Fault\r\n;a;None\r\n;;\r\n1.250,5;b;rudder\r\n");
  ASSERT_EQ(labels.size(), 2U);
  EXPECT_EQ(labels[0].fault, "");
  EXPECT_EQ(labels[1].flight, "b");
  EXPECT_EQ(labels[1].onset, 1250.5);
}

TEST(LabelsFile, NeverDropsAFault) {
  EXPECT_MENTIONS(fault_in_labels("flight,fault\n,rudder\n"),
                  "labels.csv:2: there is a fault, but no flight");
  EXPECT_MENTIONS(fault_in_labels("flight,fault,onset\na,,5\n"),
                  "labels.csv:2: there is an onset, but no fault");
  EXPECT_MENTIONS(fault_in_labels("flight,fault,onset\na,rudder,soon\n"), "labels.csv:2: the onset \"soon\"");
}

}  // namespace
}  // namespace tacit::testing
