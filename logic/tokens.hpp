// The words of a formula's text.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "logic/formula.hpp"

namespace tacit::logic {

struct Token {
  enum class Kind { Operand, Prefix, Infix, Open, Close, End };

  Kind kind = Kind::End;
  Op op = Op::Atom;
  std::size_t offset = 0;  ///< In bytes.
  std::string text;        ///< As typed; for an atom, its name.
};

/// Ends with a token of kind `End`. Throws what `syntax_error` makes.
std::vector<Token> tokenize(std::string_view text);

/// Whether `name` reads back as that proposition without quotes.
bool is_plain_name(std::string_view name);

/// An error that names the column of the byte at `offset`.
std::invalid_argument syntax_error(std::string_view text, std::size_t offset, std::string_view cause);

}  // namespace tacit::logic
