#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace tacit::telemetry {

/// Numbers names in the order of their first appearance.
class NameTable {
 public:
  /// The name's number, or -1. Fields mostly come in the same order, so `guess` is tried before hashing.
  int find(std::string_view name, int guess = -1) const { return is_at(guess, name) ? guess : search(name); }

  /// The name's number, new if need be.
  int add(std::string_view name, int guess = -1) { return is_at(guess, name) ? guess : search_or_add(name); }

  int size() const { return static_cast<int>(names_.size()); }
  const std::string& operator[](int number) const { return names_[number]; }
  const std::vector<std::string>& names() const { return names_; }

 private:
  static constexpr int kMostScanned = 32;

  bool is_at(int guess, std::string_view name) const {
    return guess >= 0 && guess < size() && names_[guess] == name;
  }

  int search(std::string_view name) const {
    // With a table for each of many vehicles, the hash nodes are never in the cache.
    if (size() <= kMostScanned) {
      const auto position = std::ranges::find(names_, name);
      return position == names_.end() ? -1 : static_cast<int>(position - names_.begin());
    }
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? -1 : found->second;
  }

  [[gnu::noinline]] int search_or_add(std::string_view name) {
    if (const int known = search(name); known >= 0) return known;
    names_.emplace_back(name);
    while (size() > kMostScanned && numbers_.size() < names_.size())
      numbers_.emplace(names_[numbers_.size()], static_cast<int>(numbers_.size()));
    return size() - 1;
  }

  struct Hash {
    using is_transparent = void;
    std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>{}(name); }
  };

  std::vector<std::string> names_;
  std::unordered_map<std::string, int, Hash, std::equal_to<>> numbers_;
};

}  // namespace tacit::telemetry
