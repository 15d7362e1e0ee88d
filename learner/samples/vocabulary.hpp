// The spellings that the reader and the writer of `.trace` files must agree on.
#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "logic/alphabet.hpp"
#include "logic/formula.hpp"

namespace tacit::learner {

/// An operator's first spelling is the one that is written.
constexpr auto kOperatorSpellings = std::to_array<std::pair<std::string_view, logic::Op>>({
    {"!", logic::Op::Not},
    {"&", logic::Op::And},
    {"|", logic::Op::Or},
    {"->", logic::Op::Implies},
    {"<->", logic::Op::Iff},
    {"X", logic::Op::Next},
    {"WX", logic::Op::WeakNext},
    {"F", logic::Op::Eventually},
    {"G", logic::Op::Always},
    {"U", logic::Op::Until},
    {"W", logic::Op::WeakUntil},
    {"R", logic::Op::Release},
    {"~", logic::Op::Not},
    {"&&", logic::Op::And},
    {"||", logic::Op::Or},
    {"=>", logic::Op::Implies},
    {"<=>", logic::Op::Iff},
});

/// Other tools list propositions among the operators. Alone, it stands for no operator at all.
constexpr std::string_view kPropositionsAsOperator = "prop";

constexpr auto kGroupSpellings = std::to_array<std::pair<std::string_view, logic::Alphabet::Group::Kind>>({
    {"ladder", logic::Alphabet::Group::Kind::Ladder},
    {"exclusive", logic::Alphabet::Group::Kind::Exclusive},
    {"one-hot", logic::Alphabet::Group::Kind::OneHot},
});

}  // namespace tacit::learner
