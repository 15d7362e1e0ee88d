// Typed reading of one TOML table. Every error is a std::runtime_error that starts with `file:line:`.
#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace tacit::daemon {

/// Each `read` leaves `target` alone if the key is absent, and returns whether it was there.
/// Keys that nobody asked for are errors, which name the nearest key that somebody did ask for.
class ConfigTable {
 public:
  using Reader = std::function<void(ConfigTable&)>;
  static constexpr double kAny = std::numeric_limits<double>::max();

  static void read_file(const std::filesystem::path& path, const Reader& reader);
  /// The two halves of `read_file`. In the second, `path` only names errors and anchors relative paths.
  static std::string file_text(const std::filesystem::path& path);
  static void read_text(std::string_view text, const std::filesystem::path& path, const Reader& reader);

  bool read(const std::string& key, bool& target);
  bool read(const std::string& key, std::string& target);
  bool read(const std::string& key, int& target, int low, int high);
  bool read(const std::string& key, double& target, double low = -kAny, double high = kAny);
  /// An array, or one value standing for an array of one.
  bool read(const std::string& key, std::vector<std::string>& target);
  bool read(const std::string& key, std::vector<double>& target);
  /// A path, relative to the configuration file's folder.
  bool read(const std::string& key, std::filesystem::path& target);
  /// `"500ms"`, `"10m"`: in seconds.
  bool read_duration(const std::string& key, double& target, double low = 0, double high = kAny);
  /// `"256MB"`, or a number of bytes.
  bool read_size(const std::string& key, std::size_t& target);

  template <typename Value>
  bool read_choice(const std::string& key, Value& target, const std::map<std::string, Value>& choices) {
    std::vector<std::string> names;
    names.reserve(choices.size());
    for (const auto& choice : choices) names.push_back(choice.first);
    std::string name;
    if (!read_one_of(key, name, names)) return false;
    target = choices.at(name);
    return true;
  }

  /// Calls `reader` on `[key]`, if it is there.
  bool table(const std::string& key, const Reader& reader);
  /// Calls `reader` on each `[[key]]`, or on the single `[key]`.
  bool tables(const std::string& key, const Reader& reader);
  /// For tables whose keys are the user's.
  std::vector<std::string> keys() const;
  const std::filesystem::path& file() const { return *file_; }

  /// Throws, with the line of `key`, or of this table if the key is absent.
  [[noreturn]] void fail(const std::string& key, const std::string& cause) const;

 private:
  struct Node;
  ConfigTable(const Node& node, const std::filesystem::path& file) : node_(&node), file_(&file) {}
  static void visit(const Node& node, const std::filesystem::path& file, const Reader& reader);
  bool read_one_of(const std::string& key, std::string& target, const std::vector<std::string>& choices);
  Node take(const std::string& key);
  void reject_unknown_keys() const;

  const Node* node_;
  const std::filesystem::path* file_;
  std::set<std::string> known_;
};

}  // namespace tacit::daemon
