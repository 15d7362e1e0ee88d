#include "logic/alphabet.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

namespace tacit::logic {
namespace {

using Kind = Alphabet::Group::Kind;

std::uint64_t used_bits(const Word& word, int block) {
  const int bits = word.length() - 64 * block;
  return bits >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << bits) - 1;
}

/// Makes the letters of one block possible by setting only members that are not in `fixed`.
void complete_group(const Alphabet::Group& group, const std::vector<Proposition>& fixed, int block,
                    Word& word) {
  if (group.kind == Kind::Exclusive) return;
  std::uint64_t any = 0;
  for (const Proposition member : group.members) {
    any |= word.column(member)[block];
    if (group.kind == Kind::Ladder) word.column(member)[block] = any;
  }
  if (group.kind == Kind::Ladder) return;
  const auto free = std::ranges::find_if(
      group.members, [&](Proposition member) { return std::ranges::find(fixed, member) == fixed.end(); });
  if (free != group.members.end()) word.column(*free)[block] = ~any & used_bits(word, block);
}

bool group_allows(const Alphabet::Group& group, const Word& word, int block) {
  std::uint64_t any = 0;
  for (const Proposition member : group.members) {
    const std::uint64_t holds = word.column(member)[block];
    if ((any & (group.kind == Kind::Ladder ? ~holds : holds)) != 0) return false;
    any |= holds;
  }
  return group.kind != Kind::OneHot || any == used_bits(word, block);
}

}  // namespace

Alphabet::Alphabet(std::vector<std::string> names) : names_(std::move(names)), places_(names_.size()) {
  for (Proposition proposition = 0; proposition < size(); ++proposition) {
    by_name_.emplace(names_[proposition], proposition);
  }
}

Alphabet Alphabet::numbered(int count) {
  Alphabet alphabet;
  for (int index = 0; index < count; ++index) alphabet.add(fmt::format("x{}", index));
  return alphabet;
}

Proposition Alphabet::add(std::string_view name) {
  const auto [entry, added] = by_name_.try_emplace(std::string(name), size());
  if (added) {
    names_.emplace_back(name);
    places_.emplace_back();
  }
  return entry->second;
}

void Alphabet::constrain(Group group) {
  if (group.members.empty()) return;
  std::vector<Place> places = places_;
  int rank = 0;
  for (const Proposition member : group.members) {
    if (member < 0 || member >= size()) throw std::invalid_argument("a group names an unknown proposition");
    if (places[member].group >= 0) {
      throw std::invalid_argument(fmt::format(R"(proposition "{}" is already in a group)", name(member)));
    }
    places[member] = {static_cast<int>(groups_.size()), rank++};
  }
  places_ = std::move(places);
  groups_.push_back(std::move(group));
}

std::optional<Proposition> Alphabet::find(std::string_view name) const {
  const auto entry = by_name_.find(name);
  if (entry == by_name_.end()) return std::nullopt;
  return entry->second;
}

std::vector<Alphabet::Letter> Alphabet::group_letters(int group,
                                                      const std::vector<Proposition>& propositions) const {
  std::vector<std::pair<int, std::uint64_t>> ranked_bits;
  std::uint64_t all = 0;
  for (std::size_t bit = 0; bit < propositions.size(); ++bit) {
    const Place at = place(propositions[bit]);
    if (at.group != group) continue;
    ranked_bits.emplace_back(at.rank, std::uint64_t{1} << bit);
    all |= std::uint64_t{1} << bit;
  }
  std::ranges::sort(ranked_bits);
  const Kind kind = groups_[group].kind;
  const int total = static_cast<int>(groups_[group].members.size()) + (kind == Kind::OneHot ? 0 : 1);
  std::vector<Letter> letters;
  int counted = 0;
  for (const auto& [rank, bit] : ranked_bits) {
    const int count = kind == Kind::Ladder ? rank + 1 - counted : 1;
    letters.push_back({kind == Kind::Ladder ? all : bit, static_cast<double>(count) / total});
    counted += count;
    all &= ~bit;
  }
  if (counted < total) letters.push_back({0, static_cast<double>(total - counted) / total});
  return letters;
}

std::vector<Alphabet::Letter> Alphabet::weighted_letters(const std::vector<Proposition>& propositions) const {
  const auto refuse = [&] {
    return std::length_error(fmt::format(
        "{} propositions at once are too many; the limit is 20 independent ones", propositions.size()));
  };
  if (propositions.size() > 64) throw refuse();
  std::vector<Letter> letters(1);
  for (std::size_t bit = 0; bit < propositions.size(); ++bit) {
    const int group = place(propositions[bit]).group;
    const auto in_group = [&](Proposition other) { return place(other).group == group; };
    if (group >= 0 && std::any_of(propositions.data(), &propositions[bit], in_group)) continue;
    const std::vector<Letter> choices = group < 0
                                            ? std::vector<Letter>{{0, 0.5}, {std::uint64_t{1} << bit, 0.5}}
                                            : group_letters(group, propositions);
    const std::size_t count = letters.size();
    if (count * choices.size() > kMaxLetters) throw refuse();
    letters.resize(count * choices.size());
    for (std::size_t index = letters.size(); index-- > 0;) {
      const Letter& base = letters[index % count];
      const Letter& choice = choices[index / count];
      letters[index] = {base.valuation | choice.valuation, base.share * choice.share};
    }
  }
  return letters;
}

std::vector<std::uint64_t> Alphabet::letters(const std::vector<Proposition>& propositions) const {
  std::vector<std::uint64_t> valuations;
  for (const Letter& letter : weighted_letters(propositions)) valuations.push_back(letter.valuation);
  std::ranges::sort(valuations);
  return valuations;
}

Word Alphabet::spell(const std::vector<Proposition>& propositions,
                     const std::vector<std::uint64_t>& valuations) const {
  int width = size();
  for (const Proposition proposition : propositions) width = std::max(width, proposition + 1);
  Word word(static_cast<int>(valuations.size()), width);
  for (int position = 0; position < word.length(); ++position) {
    for (std::size_t bit = 0; bit < propositions.size(); ++bit) {
      if ((valuations[position] >> bit & 1) != 0) word.set(position, propositions[bit]);
    }
  }
  for (const Group& group : groups_) {
    for (int block = 0; block < word.blocks(); ++block) complete_group(group, propositions, block, word);
  }
  return word;
}

bool Alphabet::allows(const Word& word) const {
  for (const Group& group : groups_) {
    for (int block = 0; block < word.blocks(); ++block) {
      if (!group_allows(group, word, block)) return false;
    }
  }
  return true;
}

}  // namespace tacit::logic
