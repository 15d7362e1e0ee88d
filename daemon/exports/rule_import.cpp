#include "daemon/exports/rule_import.hpp"

#include <array>
#include <fstream>
#include <stdexcept>

#include <fmt/format.h>

#include "learner/samples/text.hpp"
#include "monitor/rule_set_json.hpp"
#include "monitor/rule_set_limits.hpp"

namespace tacit::daemon::exports {
namespace {

std::string rule_file_bytes(const std::filesystem::path& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  std::string bytes;
  std::array<char, 65'536> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > monitor::kMaxRuleSetBytes) {
      throw std::invalid_argument(fmt::format("a rule set has at most {} bytes", monitor::kMaxRuleSetBytes));
    }
  }
  if (!file.eof()) throw std::invalid_argument("cannot read the file");
  return bytes;
}

}  // namespace

monitor::RuleSet read_rule_file(const std::filesystem::path& path) {
  try {
    // A file that has been through Windows may have a byte order mark, or be UTF-16.
    const learner::SampleText text(rule_file_bytes(path), "text");
    text.limit_sections(1, "one JSON object");
    std::string json;
    for (const learner::SampleText::Line& line : text.section(0)) json.append(line.text).push_back('\n');
    return monitor::parse_rule_set(json);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}: {}", path.string(), error.what()));
  }
}

std::int64_t import_rules(Store& store, monitor::RuleSet rules, const std::filesystem::path& from) {
  const std::optional<monitor::RuleSet> original = store.rules(rules.version);
  if (!original || monitor::to_json(*original) != monitor::to_json(rules)) {
    // Flight ids mean other flights in another database.
    rules.calibration.training.clear();
    for (monitor::Rule& rule : rules.rules) rule.derivation.left_out.clear();
  }
  return *store.activate(std::move(rules), from == "-" ? "imported" : "imported " + from.filename().string());
}

}  // namespace tacit::daemon::exports
