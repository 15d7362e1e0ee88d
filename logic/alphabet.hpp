// Named propositions, and which of their valuations can occur.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logic/formula.hpp"
#include "logic/word.hpp"

namespace tacit::logic {

class Alphabet {
 public:
  /// Propositions that constrain each other. A proposition is in at most one group.
  struct Group {
    enum class Kind {
      Ladder,     ///< Each member implies the next.
      Exclusive,  ///< At most one member holds.
      OneHot,     ///< Exactly one member holds.
    };
    Kind kind = Kind::Exclusive;
    std::vector<Proposition> members;
  };

  /// A valuation of some propositions, and the share of the whole alphabet's letters that agree with it.
  struct Letter {
    std::uint64_t valuation = 0;
    double share = 1;
  };

  /// The most valuations that are ever listed: those of 20 independent propositions.
  static constexpr std::size_t kMaxLetters = std::size_t{1} << 20;

  Alphabet() = default;
  explicit Alphabet(std::vector<std::string> names);
  /// Independent propositions `x0`, `x1`, ….
  static Alphabet numbered(int count);

  /// The proposition of that name, added if it is new.
  Proposition add(std::string_view name);
  /// Throws std::invalid_argument if a member is unknown or already in a group.
  void constrain(Group group);

  int size() const { return static_cast<int>(names_.size()); }
  const std::string& name(Proposition proposition) const { return names_[proposition]; }
  const std::vector<std::string>& names() const { return names_; }
  const std::vector<Group>& groups() const { return groups_; }
  std::optional<Proposition> find(std::string_view name) const;

  /// The valuations of `propositions` that can occur, ascending; bit i stands for `propositions[i]`.
  /// Throws std::length_error past `kMaxLetters` valuations or 64 propositions.
  std::vector<std::uint64_t> letters(const std::vector<Proposition>& propositions) const;
  /// The same valuations with their shares, in no particular order.
  std::vector<Letter> weighted_letters(const std::vector<Proposition>& propositions) const;

  /// A word of possible letters that has the given valuations of `propositions`, position by position.
  Word spell(const std::vector<Proposition>& propositions,
             const std::vector<std::uint64_t>& valuations) const;
  /// Whether every letter of `word` can occur.
  bool allows(const Word& word) const;

 private:
  struct Place {
    int group = -1;
    int rank = 0;  ///< Among the group's members.
  };

  Place place(Proposition proposition) const { return proposition < size() ? places_[proposition] : Place{}; }
  std::vector<Letter> group_letters(int group, const std::vector<Proposition>& propositions) const;

  std::vector<std::string> names_;
  std::map<std::string, Proposition, std::less<>> by_name_;
  std::vector<Place> places_;
  std::vector<Group> groups_;
};

}  // namespace tacit::logic
