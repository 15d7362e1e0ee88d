// Sample files: `.trace` for formulas, `.words` and Abbadingo for automata. docs/learning.md has the formats.
// Everything here throws std::invalid_argument; for a file, as `file:line: cause`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "learner/dfa/learn.hpp"
#include "learner/ltl/problem.hpp"

namespace tacit::learner {

constexpr int kMaxSampleLetters = 4096;

struct TraceFile {
  LtlSample sample;
  std::optional<std::vector<logic::Op>> operators;  ///< None if the file lists none.
  std::string formula;                              ///< The file's own, as text; often a ground truth.
  std::vector<int> positive_lines;                  ///< By word.
  std::vector<int> negative_lines;
};

struct WordsFile {
  DfaSample sample;
  std::vector<int> positive_lines;  ///< By word.
  std::vector<int> negative_lines;
};

TraceFile read_trace_file(const std::string& path);
/// `name` is for messages.
TraceFile parse_trace_file(std::string_view bytes, const std::string& name);

/// Abbadingo is told from `.words` by its first line, which holds two numbers.
WordsFile read_words_file(const std::string& path);
WordsFile parse_words_file(std::string_view bytes, const std::string& name);

/// A list such as `!,&,X,U`.
std::vector<logic::Op> parse_operators(std::string_view list);

}  // namespace tacit::learner
