#include "telemetry/logs/text_source.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::telemetry {
namespace {

constexpr std::size_t kHeadLines = 600;
constexpr std::size_t kLongestQuote = 16 << 10;
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// Empty unless it is UTF-16 or UTF-32.
std::string wide_encoding(std::string_view head) {
  if (head.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (head.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(head.size(), 256) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t index = 0; index < 2 * pairs; ++index) zeros[index % 2] += head[index] == '\0' ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] > pairs * 3 / 4) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] > pairs * 3 / 4) return "UTF-16BE";
  return {};
}

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const char c : text) all |= c;
  return all < 0x80;
}

std::size_t find_line_end(std::string_view text, std::size_t from) {
  // In stretches, so that a file with only one of the two is not searched to its end for the other.
  for (; from < text.size(); from += 512) {
    const std::string_view stretch = text.substr(from, 512);
    const std::size_t feed = stretch.find('\n');
    const std::size_t end = std::min(feed, stretch.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) return from + end;
  }
  return text.size();
}

/// The end of the cell that opens with the quote at `open`; none if that is only a stray quote.
std::optional<std::size_t> quoted_cell_end(std::string_view text, std::size_t open, char separator) {
  text = text.substr(0, open + kLongestQuote);
  std::size_t close = text.find('"', open + 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\""))
    close = text.find('"', close + 2);
  if (close == std::string_view::npos) return std::nullopt;
  const char after = close + 1 < text.size() ? text[close + 1] : '\n';
  return after == separator || after == '\n' || after == '\r' ? std::optional(close + 1) : std::nullopt;
}

std::size_t find_row_end(std::string_view text, char separator) {
  std::size_t end = find_line_end(text, 0);
  for (std::size_t from = 0; separator != 0;) {
    const std::size_t open = text.substr(0, end).find('"', from);
    if (open == std::string_view::npos) break;
    const bool opens_cell = open == 0 || text[open - 1] == separator;
    from = (opens_cell ? quoted_cell_end(text, open, separator) : std::nullopt).value_or(open + 1);
    if (from > end) end = find_line_end(text, from);
  }
  return end;
}

}  // namespace

class TextSource::Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1)
      throw std::invalid_argument(
          fmt::format("{} is not an encoding; `iconv -l` lists them", excerpt(encoding)));
    unit_ = encoding.starts_with("UTF-16") ? 2 : encoding.starts_with("UTF-32") ? 4 : 1;
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  /// Converts from the front of `input`, and returns the bytes written. What is no character becomes `?`.
  /// Unless the input is `whole`, a character that it holds only part of is left in it.
  std::size_t convert(std::string_view& input, bool whole, char* target, std::size_t size) {
    char* from = const_cast<char*>(input.data());
    std::size_t left = input.size();
    std::size_t room = size;
    while (left > 0 && iconv(handle_, &from, &left, &target, &room) == static_cast<std::size_t>(-1)) {
      if (errno == E2BIG || (errno == EINVAL && !whole) || room == 0) break;
      const std::size_t bad = std::min(unit_, left);
      from += bad;
      left -= bad;
      *target++ = '?';
      --room;
    }
    input.remove_prefix(input.size() - left);
    return size - room;
  }

  std::size_t read(ByteSource& bytes, char* target, std::size_t size) {
    constexpr std::size_t kLongestCharacter = 16;
    std::size_t written = 0;
    for (std::string_view input; written == 0 && !(input = bytes.peek(kLongestCharacter)).empty();) {
      const std::size_t offered = input.size();
      written = convert(input, offered < kLongestCharacter, target, size);
      bytes.skip(offered - input.size());
    }
    return written;
  }

 private:
  iconv_t handle_;
  std::size_t unit_ = 1;
};

bool is_text(std::string_view head) {
  const auto binary = [](unsigned char c) {
    return c < ' ' && (c < '\t' || c > '\r') && c != 0x1A && c != 0x1B;
  };
  const std::string_view start = head.substr(0, 256);
  const std::size_t first_line = std::min(start.find_first_of("\r\n"), start.size());
  // Zeros are let through after the first line: a power cut leaves them at the end of a file.
  return !wide_encoding(head).empty() ||
         (std::ranges::none_of(start.substr(0, std::max<std::size_t>(first_line, 8)), binary) &&
          std::ranges::none_of(start, [&](char c) { return c != '\0' && binary(c); }));
}

void TextSource::check_encoding(const std::string& name) { const Converter probe(name); }

TextSource::TextSource(ByteSource& bytes, LogContext& log) : log_(log), source_(&bytes) {
  const std::string_view start = bytes.peek(256);
  std::string encoding = wide_encoding(start);
  if (encoding.empty() && !start.starts_with(kUtf8Mark)) encoding = log.options.encoding;
  if (!encoding.empty()) {
    converter_ = std::make_unique<Converter>(encoding);
    source_ = &converted_.emplace(
        [this, &bytes](char* target, std::size_t size) { return converter_->read(bytes, target, size); });
  }
  while (source_->peek(kUtf8Mark.size()).starts_with(kUtf8Mark)) source_->skip(kUtf8Mark.size());
}

TextSource::~TextSource() = default;

std::string TextSource::head() {
  constexpr std::size_t kUsualHead = 128 << 10;
  std::string lines;
  // Only a table with very long rows needs the second, longer look.
  for (const std::size_t size : {kUsualHead, std::max(4 * log_.options.limits.payload, kUsualHead)}) {
    std::string_view text = source_->peek(size).substr(0, size);
    const bool whole = text.size() < size;
    std::uint64_t count = 0;
    lines.clear();
    for (std::optional<TextLine> line; count < kHeadLines && (line = take_line(text, count, 0));) {
      if (!line->ended && !whole) break;
      lines += as_utf8(line->text, line->number);
      lines += '\n';
    }
    if (whole || count > 50) break;
  }
  return lines;
}

std::optional<TextLine> TextSource::take_line(std::string_view& text, std::uint64_t& lines_before,
                                              char separator) {
  if (text.empty()) return std::nullopt;
  const std::size_t end = find_row_end(text, separator);
  TextLine line{text.substr(0, end), ++lines_before, end < text.size()};
  if (separator != 0 && line.text.find('\n') != std::string_view::npos)
    lines_before += std::ranges::count(line.text, '\n');
  text.remove_prefix(end);
  // Text that was given Windows line ends twice has two carriage returns.
  for (const std::string_view ending : {"\r\r\n", "\r\n", "\r", "\n"}) {
    if (!text.starts_with(ending)) continue;
    text.remove_prefix(ending.size());
    break;
  }
  // Ctrl-Z ends a file from DOS.
  if (line.text == "\x1A") line.text = {};
  return line;
}

std::optional<TextLine> TextSource::next(char separator) {
  for (std::size_t wanted = 2 * kLongestQuote;; wanted *= 2) {
    const std::string_view window = source_->peek(wanted);
    std::string_view rest = window;
    std::uint64_t lines = lines_;
    std::optional<TextLine> line = take_line(rest, lines, separator);
    if (!line) return std::nullopt;
    if (line->text.size() > log_.options.limits.payload) return skip_long_line();
    // Near the window's end, a line end or a closing quote may be still to come.
    if (rest.size() < kLongestQuote && window.size() >= wanted) continue;
    source_->skip(window.size() - rest.size());
    lines_ = lines;
    line->text = as_utf8(line->text, line->number);
    return line;
  }
}

TextLine TextSource::skip_long_line() {
  for (std::string_view rest; !(rest = source_->peek(2)).empty();) {
    const std::size_t end = find_line_end(rest, 0);
    source_->skip(end);
    if (end == rest.size()) continue;
    source_->skip(source_->peek(2).starts_with("\r\n") ? 2 : 1);
    break;
  }
  return {.number = ++lines_, .too_long = true};
}

std::string_view TextSource::as_utf8(std::string_view text, std::uint64_t line) {
  if (is_ascii(text) || valid_utf8(text) == text) return text;
  if (!legacy_) {
    legacy_ = std::make_unique<Converter>("WINDOWS-1252");
    log_.warn(
        line,
        "not UTF-8, so read as Windows-1252; if letters look wrong, name the code page with --encoding");
  }
  // Run by run, since one stray byte does not make the UTF-8 around it wrong.
  repaired_.resize(3 * text.size());
  std::size_t size = 0;
  while (!text.empty()) {
    const auto differs = [&](char c) { return ((c ^ text.front()) & 0x80) != 0; };
    std::string_view run(text.begin(), std::ranges::find_if(text, differs));
    text.remove_prefix(run.size());
    size += valid_utf8(run) == run ? run.copy(&repaired_[size], run.size())
                                   : legacy_->convert(run, true, &repaired_[size], repaired_.size() - size);
  }
  return {repaired_.data(), size};
}

}  // namespace tacit::telemetry
