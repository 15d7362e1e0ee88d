// One row of a table, and the numbers in it as spreadsheets of any country write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "telemetry/sample.hpp"

namespace tacit::telemetry {

class CellSplitter {
 public:
  /// A space as the separator stands for any run of spaces and tabs.
  explicit CellSplitter(char separator) : separator_(separator) {}

  /// The cells, trimmed and unquoted; valid until the next call and as long as `row`.
  const std::vector<std::string_view>& split(std::string_view row);

 private:
  bool take_quoted(std::string_view& row);

  char separator_;
  std::vector<std::string_view> cells_;
  std::string unquoted_;
};

enum class DecimalEvidence {
  None,
  Point,
  Comma,
  EitherWay,  ///< `1,234`
};
DecimalEvidence decimal_evidence(std::string_view cell);

/// As `set_value`, but also takes a decimal comma, groups of thousands, a percent sign, and a minus that is
/// typeset, trailing or written as brackets.
void set_cell_value(Field& field, std::string_view cell, char decimal);

}  // namespace tacit::telemetry
