#include "learner/ltl/enumeration/dag.hpp"

#include <bit>

namespace tacit::learner::enumeration {
namespace {

/// The fingerprint's words: many of three positions, some of five and seven.
Row fingerprint_positions() {
  return Row(Row::Tracks{0x7777777777777777, 0xF7DF7DF7DF7DF7DF, 0x7F7F7F7F7F7F7F7F, 0x7F7F7F7F7F7F7F7F});
}

std::uint64_t scramble(std::uint64_t seed) {
  for (int round = 0; round < 3; ++round)
    seed = (seed ^ seed >> 29) * 0xBF58476D1CE4E5B9 + 0x9E3779B97F4A7C15;
  return seed ^ seed >> 32;
}

/// In the last track, a word is mostly true or mostly false, or nothing would satisfy `G`.
Row random_truths(int atom) {
  const auto draw = [&](int index) { return scramble(16 * atom + index); };
  const std::uint64_t whole_words = (draw(3) & 0x0101010101010101) * 0xFF;
  return Row(Row::Tracks{draw(0), draw(1), draw(2), whole_words ^ (draw(4) & draw(5) & draw(6))});
}

std::uint64_t hash_row(const Row& row) {
  return row.tracks[0] * 0x9E3779B97F4A7C15 + row.tracks[1] * 0xBF58476D1CE4E5B9 +
         row.tracks[2] * 0x94D049BB133111EB + row.tracks[3] * 0xD6E8FEB86659FD93;
}

}  // namespace

Dag::Dag(const Task& task) : task_(task), tables_(task.simd) {
  for (int atom = 0; atom < task.sample.alphabet.size(); ++atom) choices_.push_back({Op::Atom, atom});
  buckets_.fill(-1);
}

// Each further node can lower the number of orphans by at most one.
bool Dag::leaves_room(const Node& node, int target) const {
  return std::popcount(orphans() & ~children(node)) <= target - size() - 1;
}

Row Dag::fingerprint(const Node& node) const {
  const Row& left = frames_[node.left].fingerprint;
  const Row& right = frames_[node.right < 0 ? node.left : node.right].fingerprint;
  Row carry;
  return with_operator(node.op,
                       [&](auto op) { return apply<op()>(left, right, fingerprint_positions(), carry); });
}

/// Tells the tables which letters can occur, and returns a fingerprint made of such letters.
Row Dag::push_atom(logic::Proposition proposition) {
  const logic::Alphabet& alphabet = task_.sample.alphabet;
  const Row truths = random_truths(size());
  if (alphabet.groups().empty() || size() >= TruthTables::kVariables) {
    tables_.push_atom(~Row());
    return truths & fingerprint_positions();
  }
  std::vector<logic::Proposition> atoms;
  atoms.reserve(nodes_.size() + 1);
  for (const Node& node : nodes_) atoms.push_back(node.left);
  atoms.push_back(proposition);
  Row possible_cases;
  Row possible_positions;
  for (const logic::Alphabet::Letter& letter : alphabet.weighted_letters(atoms)) {
    Row cases = ~Row();
    Row positions = ~Row();
    for (int atom = 0; atom <= size(); ++atom) {
      const Row flip = (letter.valuation >> atom & 1) != 0 ? Row() : ~Row();
      cases = cases & (TruthTables::variable(atom) ^ flip);
      positions = positions & ((atom < size() ? frames_[atom].fingerprint : truths) ^ flip);
    }
    possible_cases = possible_cases | cases;
    possible_positions = possible_positions | positions;
  }
  tables_.push_atom(possible_cases);
  return (truths ^ ~possible_positions) & fingerprint_positions();
}

void Dag::push(const Node& node) {
  if (node.op != Op::Atom) tables_.push(node);
  const int index = size();
  frames_.push_back({node.op == Op::Atom ? push_atom(node.left) : fingerprint(node),
                     (orphans() & ~children(node)) | 1U << index, static_cast<int>(choices_.size()),
                     static_cast<int>(known_.size())});
  nodes_.push_back(node);
  remember({Op::And, index, index}, hash_row(frames_.back().fingerprint));
}

void Dag::extend_choices(int target) {
  with_simd(task_.simd, [&](auto) {
    const auto consider = [&](const Node& node) {
      const std::uint64_t hash = hash_row(fingerprint(node));
      if (leaves_room(node, target)) {
        if (find(node, hash)) return;
        choices_.push_back(node);
      }
      remember(node, hash);
    };
    const int latest = size() - 1;
    for (std::size_t index = 0; index < task_.of_one.size(); ++index) consider(task_.applied(index, latest));
    for (const Form& form : task_.of_two) {
      for (int other = 0; other < latest; ++other) consider(form.node(latest, other));
    }
  });
}

void Dag::pop() {
  for (; std::ssize(known_) > frames_.back().known; known_.pop_back()) {
    buckets_[known_.back().hash >> (64 - kBucketBits)] = known_.back().previous;
  }
  choices_.resize(frames_.back().choices);
  frames_.pop_back();
  nodes_.pop_back();
  tables_.pop();
}

bool Dag::find(const Node& node, std::uint64_t hash) const {
  for (int index = buckets_[hash >> (64 - kBucketBits)]; index >= 0; index = known_[index].previous) {
    if (known_[index].hash == hash && tables_.equivalent(node, known_[index].node)) return true;
  }
  return false;
}

void Dag::remember(const Node& node, std::uint64_t hash) {
  int& bucket = buckets_[hash >> (64 - kBucketBits)];
  known_.push_back({node, bucket, hash});
  bucket = static_cast<int>(known_.size()) - 1;
}

bool Dag::repeats(const Node& node) const { return find(node, hash_row(fingerprint(node))); }

bool Dag::is_tautology(const Node& node) const {
  return Portable::disjoint(~fingerprint(node), fingerprint_positions()) && tables_.valid(node);
}

}  // namespace tacit::learner::enumeration
