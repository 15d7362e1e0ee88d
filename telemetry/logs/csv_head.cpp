// Each separator is tried on the first rows. The header is the row with the most names above the data, and
// the right separator is the one under which the rows below are as wide as it.
#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/logs/csv_cells.hpp"
#include "telemetry/logs/table_head.hpp"
#include "telemetry/logs/text_source.hpp"
#include "telemetry/logs/time_column.hpp"

namespace tacit::telemetry {
namespace {

struct RowSummary {
  std::uint64_t line = 0;
  std::string_view text;
  std::size_t width = 0;
  int names = 0;   ///< Cells of text.
  int values = 0;  ///< Cells with a number or a time.
  bool names_time = false;
};

struct HeaderGuess {
  char separator = 0;
  std::vector<RowSummary> rows;  ///< The header first.
  /// Whether the rows hold values, whether they fit, whether a time is named, and the number of names.
  std::tuple<bool, bool, bool, int> rank;
};

RowSummary summarise_row(const TextLine& line, CellSplitter& splitter) {
  RowSummary row{line.number, line.text};
  // NumPy and others write the header as a comment.
  if (row.text.starts_with('#') || row.text.starts_with('%')) row.text.remove_prefix(1);
  for (const std::string_view cell : splitter.split(row.text)) {
    ++row.width;
    Field field;
    set_cell_value(field, cell, cell.find(',') == std::string_view::npos ? '.' : ',');
    if (field.missing()) continue;
    if (field.text.empty() || decimal_evidence(cell) != DecimalEvidence::None || parse_time_text(cell)) {
      ++row.values;
    } else {
      ++row.names;
      row.names_time = row.names_time || time_name_rank(cell) > 0;
    }
  }
  return row;
}

HeaderGuess guess_header(std::string_view text, char separator) {
  // This many rows of values in a run are the data, so the header is not further down.
  constexpr int kRunOfData = 20;
  CellSplitter splitter(separator);
  HeaderGuess guess{separator};
  std::size_t header = 0;
  const auto merit = [](const RowSummary& row) {
    return std::pair(row.names > row.values, row.names + row.names_time);
  };
  int run = 0;
  std::uint64_t lines = 0;
  while (const auto line = TextSource::take_line(text, lines, separator)) {
    if (run >= kRunOfData) {
      guess.rows.push_back({line->number, line->text});
      continue;
    }
    const RowSummary row = summarise_row(*line, splitter);
    if (row.names + row.values == 0) continue;
    guess.rows.push_back(row);
    run = row.values >= 2 && row.width == guess.rows[header].width ? run + 1 : 0;
    if (merit(row) > merit(guess.rows[header])) header = guess.rows.size() - 1;
  }
  if (guess.rows.empty()) return guess;
  guess.rows.erase(guess.rows.begin(), guess.rows.begin() + static_cast<std::ptrdiff_t>(header));

  const RowSummary& top = guess.rows.front();
  int fitting = 0;
  int with_values = 0;
  int seen = 0;
  for (const RowSummary& row : std::span(guess.rows).subspan(1)) {
    if (row.width == 0) break;
    ++seen;
    fitting += row.width == top.width ? 1 : 0;
    with_values += row.values > 0 && row.width > 1 ? 1 : 0;
  }
  if (top.names > 0 && top.width > 1)
    guess.rank = {2 * with_values > seen, 2 * fitting > seen, top.names_time, top.names};
  return guess;
}

HeaderGuess best_header(std::string_view text, const LogContext& log) {
  if (log.options.separator != 0) return guess_header(text, log.options.separator);
  HeaderGuess best;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    // Spaces also stand inside names, so they part cells only if nothing else does.
    if (text.find(separator) == std::string_view::npos || (separator == ' ' && std::get<0>(best.rank)))
      continue;
    HeaderGuess guess = guess_header(text, separator);
    if (separator == ' ' && !(std::get<0>(guess.rank) && std::get<1>(guess.rank))) continue;
    if (guess.rank > best.rank) best = std::move(guess);
  }
  return best;
}

void name_columns(const std::vector<std::string_view>& cells, CsvHead& head) {
  std::map<std::string, int> uses;
  for (const std::string_view cell : cells) {
    std::string name(cell.substr(0, kLongestName - 16));
    std::ranges::replace_if(name, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    const std::string unit(unit_symbol(split_heading(name).unit));
    // A column without a name keeps none: it is a row number or the padding of a spreadsheet.
    while (!name.empty() && ++uses[name] > 1) name = fmt::format("{} #{}", name, uses[name]);
    head.columns.push_back({name, unit});
  }
}

bool is_row_of_units(const RowSummary& row, const std::vector<std::string_view>& cells) {
  const auto time_unit = [](std::string_view cell) {
    if (cell.size() > 2 && (cell.front() == '(' || cell.front() == '['))
      cell = cell.substr(1, cell.size() - 2);
    return time_unit_named(cell).has_value();
  };
  return row.width > 0 && row.values == 0 && std::ranges::any_of(cells, time_unit);
}

void set_units(const std::vector<std::string_view>& cells, CsvHead& head) {
  for (std::size_t index = 0; index < std::min(cells.size(), head.columns.size()); ++index) {
    const std::string heading = fmt::format("x{}", cells[index]);
    const std::string_view bracketed = split_heading(heading).unit;
    if (cells[index] != "-")
      head.columns[index].unit = unit_symbol(bracketed.empty() ? cells[index] : bracketed);
  }
}

char find_decimal(const CsvHead& head, const LogContext& log) {
  const auto has_comma = [](const HeadColumn& column) {
    return std::ranges::any_of(column.cells,
                               [](const std::string& cell) { return cell.find(',') != std::string::npos; });
  };
  if (std::ranges::none_of(head.columns, has_comma)) return '.';
  int comma_lead = 0;
  std::optional<std::pair<std::uint64_t, std::string>> doubt;
  for (const HeadColumn& column : head.columns) {
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
      const DecimalEvidence evidence = decimal_evidence(column.cells[row]);
      comma_lead += evidence == DecimalEvidence::Comma ? 1 : evidence == DecimalEvidence::Point ? -1 : 0;
      if (evidence == DecimalEvidence::EitherWay && !doubt) doubt = {head.lines[row], column.cells[row]};
    }
  }
  if (comma_lead == 0 && doubt) {
    log.fail(doubt->first,
             fmt::format("the comma in {} may mark decimals or thousands; say --decimal comma or "
                         "--decimal point",
                         excerpt(doubt->second)));
  }
  return comma_lead > 0 ? ',' : '.';
}

}  // namespace

CsvHead read_csv_head(std::string_view text, const LogContext& log) {
  const HeaderGuess guess = best_header(text, log);
  if (std::get<3>(guess.rank) == 0) {
    throw NotALog(log.at(1,
                         "not a log: no header row with the names of two or more columns. Logs are ULog, "
                         "MAVLink, DataFlash, CSV or JSON Lines"));
  }
  CsvHead head;
  head.separator = guess.separator;
  head.header_line = head.last_header_line = guess.rows.front().line;
  if (guess.rows.front().width > static_cast<std::size_t>(log.options.limits.signals) + 2) {
    log.fail(head.header_line, fmt::format("{} columns, more than input.limits.signals ({})",
                                           guess.rows.front().width, log.options.limits.signals));
  }
  CellSplitter splitter(head.separator);
  name_columns(splitter.split(guess.rows.front().text), head);

  std::size_t short_rows = 0;
  for (const RowSummary& row : std::span(guess.rows).subspan(1)) {
    const std::vector<std::string_view>& cells = splitter.split(row.text);
    if (&row == &guess.rows[1] && is_row_of_units(row, cells)) {
      set_units(cells, head);
      head.last_header_line = row.line;
    } else if (!std::ranges::all_of(cells, &std::string_view::empty)) {
      head.lines.push_back(row.line);
      short_rows += cells.size() < head.columns.size() && &row != &guess.rows.back() ? 1 : 0;
      for (std::size_t index = 0; index < head.columns.size(); ++index)
        head.columns[index].cells.emplace_back(index < cells.size() ? cells[index] : "");
    }
  }
  if (head.lines.empty()) throw NotALog(log.at(head.header_line, "there are no rows below the header"));
  head.ragged = short_rows * 5 > head.lines.size() && short_rows > 1;
  head.decimal = log.options.decimal != 0 ? log.options.decimal : find_decimal(head, log);
  head.classify_columns();
  return head;
}

}  // namespace tacit::telemetry
