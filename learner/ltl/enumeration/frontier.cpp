#include "learner/ltl/enumeration/frontier.hpp"

#include <algorithm>

#include "learner/ltl/ranking.hpp"
#include "logic/evaluate.hpp"

namespace tacit::learner::enumeration {
namespace {

constexpr int kMaxWitnessRows = 512;
constexpr std::size_t kMaxOverflow = 8;

bool is_subset(const std::vector<std::uint32_t>& part, const std::vector<std::uint32_t>& whole) {
  for (std::size_t row = 0; row < part.size(); ++row) {
    if ((part[row] & ~whole[row]) != 0) return false;
  }
  return true;
}

}  // namespace

Frontier::Frontier(const Task& task)
    : comparison_(task.sample, task.lengths), witnesses_(task.sample.alphabet.size(), task.simd) {}

void Frontier::load(const logic::Formula& formula) {
  offered_.formula = formula;
  witnesses_.list_misjudged(formula.nodes(), offered_.rejected);
}

void Frontier::add_witness(const logic::Word& word) {
  if (witnesses_.rows() >= kMaxWitnessRows) {
    if (overflow_.size() == kMaxOverflow) overflow_.pop_back();
    overflow_.insert(overflow_.begin(), word);
    return;
  }
  const int slot = witnesses_.add(word, true);
  const auto update = [&](Member& member) {
    member.rejected.resize(witnesses_.rows());
    if (!logic::satisfies(word, member.formula)) member.rejected[slot / 32] |= 1U << (slot % 32);
  };
  update(offered_);
  std::ranges::for_each(members_, update);
}

bool Frontier::implies(const Member& stronger, const Member& weaker) {
  if (!is_subset(weaker.rejected, stronger.rejected)) return false;
  const auto separates = [&](const logic::Word& word) {
    return !logic::satisfies(word, weaker.formula) && logic::satisfies(word, stronger.formula);
  };
  if (std::ranges::any_of(overflow_, separates)) return false;
  const std::optional<logic::Word> witness = comparison_.counterexample(stronger.formula, weaker.formula);
  if (witness) add_witness(*witness);
  return !witness;
}

bool Frontier::covers(const logic::Formula& formula) {
  load(formula);
  for (std::size_t index = 0; index < members_.size(); ++index) {
    const Member& member = members_[index];
    if (!implies(member, offered_)) continue;
    const bool replaces = formula.size() <= member.formula.size() && member.rejected == offered_.rejected &&
                          more_readable(tidy(formula), member.formula) && implies(offered_, member);
    // Members that cover much drift to the front.
    if (index > 0) std::swap(members_[index], members_[index / 2]);
    return !replaces;
  }
  return false;
}

void Frontier::insert(const logic::Formula& formula) {
  load(tidy(formula));
  for (std::size_t index = members_.size(); index-- > 0;) {
    if (!implies(offered_, members_[index])) continue;
    std::swap(members_[index], members_.back());
    members_.pop_back();
  }
  members_.push_back(offered_);
}

std::vector<logic::Formula> Frontier::formulas() const {
  std::vector<logic::Formula> formulas;
  formulas.reserve(members_.size());
  for (const Member& member : members_) formulas.push_back(member.formula);
  return formulas;
}

}  // namespace tacit::learner::enumeration
