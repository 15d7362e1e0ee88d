// The lines of a text file in any encoding and with any line ends, as UTF-8.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "telemetry/logs/log_context.hpp"

namespace tacit::telemetry {

/// Whether a file that begins so is text.
bool is_text(std::string_view head);

struct TextLine {
  std::string_view text;  ///< Without its line end.
  std::uint64_t number = 0;
  bool ended = true;  ///< False for a last line without a line end.
  bool too_long = false;
};

/// A byte-order mark or the pattern of zeros shows UTF-16 and UTF-32. What is not UTF-8 is read as
/// Windows-1252, with a warning, unless the options name the encoding.
class TextSource {
 public:
  TextSource(ByteSource& bytes, LogContext& log);
  TextSource(const TextSource&) = delete;
  TextSource& operator=(const TextSource&) = delete;
  ~TextSource();

  /// The first lines, as many as it takes to understand a table. They are still to be read.
  std::string head();

  /// Valid until the next call. With a `separator`, a cell in quotes may span lines.
  std::optional<TextLine> next(char separator = 0);

  /// Lines from memory, as `head` gave them.
  static std::optional<TextLine> take_line(std::string_view& text, std::uint64_t& lines_before,
                                           char separator);

  /// Throws std::invalid_argument unless iconv knows the encoding.
  static void check_encoding(const std::string& name);

 private:
  class Converter;

  std::string_view as_utf8(std::string_view text, std::uint64_t line);
  TextLine skip_long_line();

  LogContext& log_;
  std::unique_ptr<Converter> converter_;
  std::optional<ByteSource> converted_;
  ByteSource* source_;
  std::unique_ptr<Converter> legacy_;
  std::string repaired_;
  std::uint64_t lines_ = 0;
};

}  // namespace tacit::telemetry
