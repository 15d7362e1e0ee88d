#include "logic/tokens.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

namespace tacit::logic {
namespace {

struct Spelling {
  std::string_view text;
  Op op;
};

/// Where one is a prefix of another, the longer comes first.
constexpr Spelling kSigns[] = {{"<->", Op::Iff},    {"<=>", Op::Iff},   {"↔", Op::Iff},  {"->", Op::Implies},
                               {"=>", Op::Implies}, {"→", Op::Implies}, {"&&", Op::And}, {"&", Op::And},
                               {"∧", Op::And},      {"||", Op::Or},     {"|", Op::Or},   {"∨", Op::Or},
                               {"!", Op::Not},      {"~", Op::Not},     {"¬", Op::Not}};
constexpr Spelling kKeywords[] = {{"X", Op::Next},    {"WX", Op::WeakNext}, {"F", Op::Eventually},
                                  {"G", Op::Always},  {"U", Op::Until},     {"W", Op::WeakUntil},
                                  {"R", Op::Release}, {"true", Op::True},   {"false", Op::False}};
constexpr std::string_view kBlanks[] = {" ", "\t", "\r", "\n", "\u00A0", "\uFEFF"};

bool is_digit(char character) { return character >= '0' && character <= '9'; }

bool starts_name(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') || character == '_';
}

std::string_view leading_name(std::string_view text) {
  if (text.empty() || !starts_name(text.front())) return {};
  const auto end = std::ranges::find_if_not(
      text, [](char character) { return starts_name(character) || is_digit(character) || character == '.'; });
  return text.substr(0, end - text.begin());
}

std::optional<Op> keyword(std::string_view name) {
  const auto* found = std::ranges::find(kKeywords, name, &Spelling::text);
  if (found == std::end(kKeywords)) return std::nullopt;
  return found->op;
}

/// The number of operators that `name` runs together, as in `GF` and `Gx0`; 0 for a name such as `GPS`.
std::size_t glued_operators(std::string_view name) {
  const std::size_t count = std::min(name.find_first_not_of("XFG"), name.size());
  const std::string_view rest = name.substr(count);
  const bool numbered =
      rest.size() > 1 && rest[0] == 'x' && std::all_of(rest.begin() + 1, rest.end(), is_digit);
  return rest.empty() || numbered ? count : 0;
}

Token operator_token(Op op, std::size_t offset, std::string_view text) {
  constexpr Token::Kind kByArity[] = {Token::Kind::Operand, Token::Kind::Prefix, Token::Kind::Infix};
  return {kByArity[arity(op)], op, offset, std::string(text)};
}

// Each reader appends what it finds at `offset`, and returns the offset after it.

std::size_t read_quoted(std::string_view text, std::size_t offset, std::vector<Token>& tokens) {
  std::string name;
  for (std::size_t at = offset + 1; at < text.size(); ++at) {
    if (text[at] == '"') {
      tokens.push_back(operator_token(Op::Atom, offset, name));
      return at + 1;
    }
    if (text.substr(at, 2) == R"(\")" || text.substr(at, 2) == R"(\\)") ++at;
    name += text[at];
  }
  throw syntax_error(text, offset, "this quotation mark is never closed");
}

std::size_t read_name(std::string_view text, std::size_t offset, std::vector<Token>& tokens) {
  const std::string_view name = leading_name(text.substr(offset));
  const std::size_t glued = glued_operators(name);
  for (std::size_t at = 0; at < glued; ++at) {
    tokens.push_back(operator_token(*keyword(name.substr(at, 1)), offset + at, name.substr(at, 1)));
  }
  const std::string_view rest = name.substr(glued);
  if (!rest.empty()) tokens.push_back(operator_token(keyword(rest).value_or(Op::Atom), offset + glued, rest));
  return offset + name.size();
}

std::size_t read_token(std::string_view text, std::size_t offset, std::vector<Token>& tokens) {
  const std::string_view rest = text.substr(offset);
  const char first = rest.front();
  if (first == '"') return read_quoted(text, offset, tokens);
  if (starts_name(first)) return read_name(text, offset, tokens);
  if (first == '(' || first == ')') {
    tokens.push_back({first == '(' ? Token::Kind::Open : Token::Kind::Close, Op::Atom, offset, {first}});
    return offset + 1;
  }
  for (const std::string_view blank : kBlanks) {
    if (rest.starts_with(blank)) return offset + blank.size();
  }
  for (const Spelling& sign : kSigns) {
    if (!rest.starts_with(sign.text)) continue;
    tokens.push_back(operator_token(sign.op, offset, sign.text));
    return offset + sign.text.size();
  }
  const std::string found = first > ' ' && first <= '~' ? fmt::format("'{}'", first) : "character";
  throw syntax_error(text, offset,
                     fmt::format("unexpected {}; a name that holds it goes in double quotes", found));
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  for (std::size_t offset = 0; offset < text.size();) offset = read_token(text, offset, tokens);
  tokens.push_back({Token::Kind::End, Op::Atom, text.size()});
  return tokens;
}

bool is_plain_name(std::string_view name) {
  return !name.empty() && leading_name(name) == name && !keyword(name) && glued_operators(name) == 0;
}

std::invalid_argument syntax_error(std::string_view text, std::size_t offset, std::string_view cause) {
  const auto characters =
      std::ranges::count_if(text.substr(0, offset), [](char byte) { return (byte & 0xC0) != 0x80; });
  return std::invalid_argument(fmt::format("column {}: {}", characters + 1, cause));
}

}  // namespace tacit::logic
