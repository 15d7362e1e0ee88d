// Neither the parser nor the printer recurses, so no depth of nesting can overflow the stack.
#include "logic/syntax.hpp"

#include <fmt/format.h>

#include "logic/tokens.hpp"

namespace tacit::logic {
namespace {

int binding(Op op) {
  switch (op) {
    case Op::Iff:
      return 1;
    case Op::Implies:
      return 2;
    case Op::Or:
      return 3;
    case Op::And:
      return 4;
    default:
      return arity(op) == 2 ? 5 : 6;
  }
}

bool groups_left(Op op) { return op == Op::And || op == Op::Or || op == Op::Iff; }

std::string quoted_name(std::string_view name) {
  std::string quoted = "\"";
  for (const char character : name) {
    if (character == '"' || character == '\\') quoted += '\\';
    quoted += character;
  }
  return quoted + '"';
}

/// Dijkstra's shunting yard. An atom's node holds the index of its token until the text is known to be good.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text), tokens_(tokenize(text)) {}

  Formula parse(Alphabet& alphabet) {
    bool wants_operand = true;
    for (const Token& token : tokens_)
      wants_operand = wants_operand ? !take_operand(token) : take_infix(token);
    for (Formula::Node& node : nodes_) {
      if (node.op == Op::Atom) node.left = alphabet.add(tokens_[node.left].text);
    }
    return Formula::from_nodes(nodes_);
  }

 private:
  /// Returns whether the operand is complete.
  bool take_operand(const Token& token) {
    if (token.kind == Token::Kind::Prefix || token.kind == Token::Kind::Open) {
      waiting_.push_back(&token);
      return false;
    }
    if (token.kind != Token::Kind::Operand) throw unexpected(token, "a proposition or a formula");
    push({token.op, static_cast<int>(&token - tokens_.data())});
    return true;
  }

  /// Returns whether an operand must follow.
  bool take_infix(const Token& token) {
    if (token.kind == Token::Kind::Infix) {
      reduce(binding(token.op) + (groups_left(token.op) ? 0 : 1));
      waiting_.push_back(&token);
      return true;
    }
    if (token.kind != Token::Kind::Close && token.kind != Token::Kind::End) {
      throw unexpected(token, "an operator such as &, |, -> or U");
    }
    reduce(0);
    if (token.kind == Token::Kind::Close) {
      if (waiting_.empty()) throw syntax_error(text_, token.offset, "this parenthesis closes nothing");
      waiting_.pop_back();
    } else if (!waiting_.empty()) {
      throw syntax_error(text_, waiting_.back()->offset, "this parenthesis is never closed");
    }
    return false;
  }

  /// Applies the waiting operators that bind at least so tightly.
  void reduce(int tightness) {
    while (!waiting_.empty() && waiting_.back()->kind != Token::Kind::Open &&
           binding(waiting_.back()->op) >= tightness) {
      Formula::Node node{waiting_.back()->op};
      waiting_.pop_back();
      if (arity(node.op) == 2) node.right = pop();
      node.left = pop();
      push(node);
    }
  }

  void push(const Formula::Node& node) {
    operands_.push_back(static_cast<int>(nodes_.size()));
    nodes_.push_back(node);
  }

  int pop() {
    const int operand = operands_.back();
    operands_.pop_back();
    return operand;
  }

  std::invalid_argument unexpected(const Token& token, std::string_view wanted) const {
    std::string found = fmt::format("'{:.40}'", token.text);
    if (token.kind == Token::Kind::End) found = "the end";
    if (text_.substr(token.offset).starts_with('"')) found = "a quoted name";
    return syntax_error(text_, token.offset, fmt::format("expected {}, but found {}", wanted, found));
  }

  std::string_view text_;
  std::vector<Token> tokens_;
  std::vector<const Token*> waiting_;
  std::vector<int> operands_;
  std::vector<Formula::Node> nodes_;
};

/// Text still to print, and then a node if there is one.
struct Piece {
  std::string_view text;
  int node = -1;
};

}  // namespace

Formula parse_formula(std::string_view text, Alphabet& alphabet) {
  if (text.size() > kMaxFormulaBytes) {
    throw std::invalid_argument(
        fmt::format("the formula is {} bytes long; the limit is {}", text.size(), kMaxFormulaBytes));
  }
  return Parser(text).parse(alphabet);
}

// Mixed infix operators always get parentheses, so that a reader needs no table of precedence.
std::string to_string(const Formula& formula, const Alphabet& alphabet) {
  std::string text;
  std::vector<Piece> pending{{"", formula.size() - 1}};
  const auto push_operand = [&](int node, bool chained) {
    const bool bare = chained || arity(formula.nodes()[node].op) < 2;
    if (!bare) pending.push_back({")"});
    pending.push_back({bare ? "" : "(", node});
  };
  while (!pending.empty()) {
    const Piece piece = pending.back();
    pending.pop_back();
    text += piece.text;
    if (piece.node < 0) continue;
    const Formula::Node& node = formula.nodes()[piece.node];
    if (node.op == Op::Atom) {
      const std::string& name = alphabet.name(node.left);
      text += is_plain_name(name) ? name : quoted_name(name);
    } else if (arity(node.op) == 2) {
      push_operand(node.right, false);
      pending.insert(pending.end(), {{" "}, {spelling(node.op)}, {" "}});
      push_operand(node.left,
                   formula.nodes()[node.left].op == node.op && (node.op == Op::And || node.op == Op::Or));
    } else {
      text += spelling(node.op);
      if (node.op > Op::Not) text += ' ';
      if (arity(node.op) == 1) push_operand(node.left, false);
    }
  }
  return text;
}

std::string_view spelling(Op op) {
  constexpr std::string_view kByOp[] = {"false", "true", "",   "!",   "X", "WX", "F", "G",
                                        "&",     "|",    "->", "<->", "U", "W",  "R"};
  return kByOp[static_cast<int>(op)];
}

}  // namespace tacit::logic
