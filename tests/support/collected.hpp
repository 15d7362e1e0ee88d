// Samples kept for a test to look at.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "telemetry/feeds/sample_json.hpp"
#include "telemetry/logs/log_reader.hpp"

namespace tacit::testing {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

struct Collected {
  struct Value {
    std::string vehicle;
    double time;
    std::string name;
    double number;
    std::string text;
    std::string unit;
  };

  Texts lines;  ///< Each sample as its vehicle and its JSON.
  std::vector<Value> values;
  telemetry::LogReport report;

  telemetry::SampleSink sink() {
    return [this](const telemetry::Sample& sample) {
      lines.push_back(std::string(sample.vehicle) + ' ' + sample_json(sample));
      for (const telemetry::Field& field : sample.fields) {
        values.push_back({std::string(sample.vehicle), sample.time, std::string(field.name), field.number,
                          std::string(field.text), std::string(field.unit)});
      }
      if (sample.flying)
        values.push_back({std::string(sample.vehicle), sample.time, "$flying", *sample.flying ? 1.0 : 0.0});
    };
  }

  /// One member of each value of a signal that is not missing.
  template <typename Member>
  std::vector<Member> of(const std::string& name, Member Value::* member) const {
    std::vector<Member> found;
    for (const Value& value : values) {
      if (value.name == name && !(std::isnan(value.number) && value.text.empty()))
        found.push_back(value.*member);
    }
    return found;
  }
  Numbers numbers(const std::string& name) const { return of(name, &Value::number); }
  Numbers times(const std::string& name) const { return of(name, &Value::time); }
  Texts texts(const std::string& name) const { return of(name, &Value::text); }
  Texts vehicles(const std::string& name) const { return of(name, &Value::vehicle); }
  std::string unit(const std::string& name) const { return of(name, &Value::unit).at(0); }

  bool warned(const std::string& text) const {
    for (const std::string& warning : report.warnings) {
      if (warning.find(text) != std::string::npos) return true;
    }
    return false;
  }
};

/// Reads `bytes` as the file `log`.
inline Collected collect_log(const std::string& bytes, const telemetry::LogOptions& options = {}) {
  Collected collected;
  std::istringstream input(bytes);
  collected.report = read_log(input, "log", options, collected.sink());
  return collected;
}

/// Why reading `bytes` fails; empty if it does not.
inline std::string log_error(const std::string& bytes, const telemetry::LogOptions& options = {}) {
  try {
    collect_log(bytes, options);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return {};
}

}  // namespace tacit::testing

#define EXPECT_MENTIONS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, text)
