// Hopcroft's algorithm: a class splits when a letter leads only some of its states into another class.
#include <algorithm>
#include <numeric>
#include <utility>

#include "logic/dfa.hpp"

namespace tacit::logic {
namespace {

/// Classes of states, each a run of one array with its marked states first.
class Partition {
 public:
  explicit Partition(int states) : order_(states), place_(states), class_of_(states), runs_{{0, states, 0}} {
    std::iota(order_.begin(), order_.end(), 0);
    std::iota(place_.begin(), place_.end(), 0);
  }

  int classes() const { return static_cast<int>(runs_.size()); }
  int class_of(int state) const { return class_of_[state]; }
  std::vector<int> members(int index) const {
    return {order_.begin() + runs_[index].begin, order_.begin() + runs_[index].end};
  }

  /// At most once per state between two splits.
  void mark(int state) {
    Run& run = runs_[class_of_[state]];
    if (run.marked == 0) touched_.push_back(class_of_[state]);
    const int displaced = order_[run.begin + run.marked++];
    std::swap(order_[place_[state]], order_[place_[displaced]]);
    std::swap(place_[state], place_[displaced]);
  }

  /// Parts the marked from the unmarked. The smaller part becomes the new class.
  void split() {
    for (const int index : touched_) {
      const auto [begin, end, marked] = runs_[index];
      Run smaller{begin, begin + marked, 0};
      Run larger{begin + marked, end, 0};
      if (2 * marked > end - begin) std::swap(smaller, larger);
      runs_[index] = larger;
      for (int at = smaller.begin; at < smaller.end; ++at) class_of_[order_[at]] = classes();
      if (smaller.begin < smaller.end) runs_.push_back(smaller);
    }
    touched_.clear();
  }

 private:
  struct Run {
    int begin, end, marked;
  };

  std::vector<int> order_;
  std::vector<int> place_;
  std::vector<int> class_of_;
  std::vector<Run> runs_;
  std::vector<int> touched_;
};

Partition equivalence_classes(const Dfa& dfa) {
  // For each letter, linked lists of the states that it leads to the same target.
  const std::size_t states = dfa.states();
  std::vector<int> first_source(states * dfa.letters(), -1);
  std::vector<int> next_source(first_source.size());
  Partition partition(dfa.states());
  for (int state = 0; state < dfa.states(); ++state) {
    if (dfa.accepting[state]) partition.mark(state);
    for (int letter = 0; letter < dfa.letters(); ++letter) {
      next_source[letter * states + state] =
          std::exchange(first_source[letter * states + dfa.delta[state][letter]], state);
    }
  }
  partition.split();
  for (int splitter = 1; splitter < partition.classes(); ++splitter) {
    const std::vector<int> targets = partition.members(splitter);
    for (std::size_t row = 0; row < first_source.size(); row += states) {
      for (const int target : targets) {
        for (int source = first_source[row + target]; source >= 0; source = next_source[row + source])
          partition.mark(source);
      }
      partition.split();
    }
  }
  return partition;
}

}  // namespace

Dfa minimize(const Dfa& dfa) {
  if (dfa.states() == 0) return dfa;
  const Partition partition = equivalence_classes(dfa);
  std::vector<int> numbers(partition.classes(), -1);
  std::vector<int> members{dfa.initial};
  numbers[partition.class_of(dfa.initial)] = 0;
  Dfa result;
  for (std::size_t next = 0; next < members.size(); ++next) {
    result.accepting.push_back(dfa.accepting[members[next]]);
    std::vector<int>& row = result.delta.emplace_back();
    for (const int target : dfa.delta[members[next]]) {
      int& number = numbers[partition.class_of(target)];
      if (number < 0) {
        number = static_cast<int>(members.size());
        members.push_back(target);
      }
      row.push_back(number);
    }
  }
  return result;
}

}  // namespace tacit::logic
