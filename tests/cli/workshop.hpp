// The real program, on simulated logs and a database of its own.
#pragma once

#include <gtest/gtest.h>

#include <boost/json/value.hpp>

#include "monitor/json_text.hpp"
#include "tests/support/collected.hpp"
#include "tests/support/process.hpp"

namespace tacit::testing {

class Workshop : public ::testing::Test {
 protected:
  /// Returns the new folder's logs, the faulty one last.
  std::vector<std::string> simulate(const std::string& folder, int flights, int seed,
                                    const std::string& fault = {}) {
    std::vector<std::string> command{"simulate",
                                     "--out",
                                     scratch_.path(folder),
                                     "--flights",
                                     std::to_string(flights),
                                     "--seed",
                                     std::to_string(seed),
                                     "--rate",
                                     "5",
                                     "--cruise",
                                     "50s"};
    if (!fault.empty()) command.insert(command.end(), {"--fault", fault});
    EXPECT_EQ(run_tacit(command).exit_code, 0);
    std::vector<std::string> logs;
    for (const auto& entry : std::filesystem::directory_iterator(scratch_.path(folder))) {
      if (entry.path().filename() != "labels.csv") logs.push_back(entry.path().string());
    }
    std::ranges::stable_partition(
        logs, [](const std::string& log) { return log.find("/normal-") != std::string::npos; });
    return logs;
  }

  Outcome tacit(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--db", database()});
    return run_tacit(arguments);
  }

  /// For a call that must succeed.
  std::string output(const std::vector<std::string>& arguments) const {
    const Outcome outcome = tacit(arguments);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return outcome.out;
  }

  /// For a call that must be refused.
  std::string complaint(const std::vector<std::string>& arguments) const {
    const Outcome outcome = tacit(arguments);
    EXPECT_EQ(outcome.exit_code, 2) << outcome.out;
    return outcome.err;
  }

  boost::json::value json(std::vector<std::string> arguments) const {
    arguments.emplace_back("--json");
    return monitor::parse_json(output(arguments));
  }

  void mine(int flights, int seed = 1) {
    const std::string folder = "normal" + std::to_string(seed);
    simulate(folder, flights, seed);
    output({"mine", scratch_.path(folder)});
  }

  std::string database() const { return scratch_.path("tacit.db"); }
  static std::string text_of(const boost::json::value& value) { return std::string(value.as_string()); }

  Scratch scratch_;
};

}  // namespace tacit::testing
