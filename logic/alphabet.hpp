// Named propositions, and which of their valuations can occur.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logic/formula.hpp"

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

  Alphabet() = default;
  explicit Alphabet(std::vector<std::string> names);
  /// Independent propositions `x0`, `x1`, ….
  static Alphabet numbered(int count);

  /// The proposition of that name, added if it is new.
  Proposition add(std::string_view name);
  void constrain(Group group);

  int size() const { return static_cast<int>(names_.size()); }
  const std::string& name(Proposition proposition) const { return names_[proposition]; }
  const std::vector<std::string>& names() const { return names_; }
  const std::vector<Group>& groups() const { return groups_; }
  std::optional<Proposition> find(std::string_view name) const;

  /// The valuations of `propositions` that can occur, ascending; bit i stands for `propositions[i]`.
  std::vector<std::uint64_t> letters(const std::vector<Proposition>& propositions) const;

 private:
  std::vector<std::string> names_;
  std::vector<Group> groups_;
};

}  // namespace tacit::logic
