#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>
#include <stdexcept>

#include <fmt/core.h>
#include <pugixml.hpp>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/mavlink/dialect.hpp"

namespace tacit::telemetry {
namespace {

constexpr std::uintmax_t kLargestDialectFile = 32 << 20;

std::vector<MavlinkField> declared_fields(const pugi::xml_node& message) {
  std::vector<MavlinkField> fields;
  bool extension = false;
  for (const pugi::xml_node& child : message.children()) {
    const std::string_view tag = child.name();
    if (tag == "extensions") extension = true;
    if (tag != "field") continue;
    fields.push_back({child.attribute("type").value(), child.attribute("name").value(), extension,
                      child.attribute("instance").as_bool()});
  }
  return fields;
}

bool has_built_in_layouts(const std::filesystem::path& path) {
  const std::string name = path.filename();
  return name == "minimal.xml" || name == "standard.xml" || name == "common.xml" ||
         name == "ardupilotmega.xml";
}

void load_dialect_file(Dialect& dialect, const std::filesystem::path& path,
                       std::set<std::filesystem::path>& seen) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  std::ifstream file(path, std::ios::binary);
  if (error || !file)
    throw std::runtime_error(fmt::format("{}: cannot open the MAVLink dialect", path.string()));
  if (size > kLargestDialectFile)
    throw std::runtime_error(fmt::format("{}: a MAVLink dialect may have 32 MiB at most", path.string()));
  if (!seen.insert(std::filesystem::canonical(path)).second) return;
  std::ostringstream text;
  text << file.rdbuf();
  // Includes are loaded first, so that the including file has the last word.
  for (const std::string& name : Dialect().parse_xml(text.view(), path)) {
    const std::filesystem::path included = path.parent_path() / name;
    if (std::filesystem::exists(included, error) || !has_built_in_layouts(included))
      load_dialect_file(dialect, included, seen);
  }
  dialect.parse_xml(text.view(), path);
}

}  // namespace

std::vector<std::string> Dialect::parse_xml(std::string_view text, const std::string& file) {
  const auto error_at = [&](std::ptrdiff_t offset, const std::string& cause) {
    const auto line = std::ranges::count(text.substr(0, std::max<std::ptrdiff_t>(offset, 0)), '\n') + 1;
    return std::runtime_error(fmt::format("{}:{}: {}", file, line, cause));
  };
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(text.data(), text.size());
  if (!parsed) throw error_at(parsed.offset, fmt::format("not valid XML: {}", parsed.description()));
  const pugi::xml_node root = document.child("mavlink");
  if (!root) throw error_at(0, "not a MAVLink dialect: its root element is not <mavlink>");

  for (const pugi::xml_node& message : root.child("messages").children("message")) {
    const std::string name = message.attribute("name").value();
    const double id = parse_number(trim(message.attribute("id").value())).value_or(kMissing);
    try {
      if (!(id >= 0 && id < 1 << 24) || id != std::floor(id))
        throw std::invalid_argument("its id must be from 0 to 16777215");
      define(static_cast<std::uint32_t>(id), name, declared_fields(message));
    } catch (const std::invalid_argument& error) {
      throw error_at(message.offset_debug(), fmt::format("message {}: {}", excerpt(name), error.what()));
    }
  }
  std::vector<std::string> includes;
  for (const pugi::xml_node& include : root.children("include"))
    includes.emplace_back(trim(include.child_value()));
  return includes;
}

void Dialect::load_xml(const std::filesystem::path& path) {
  std::set<std::filesystem::path> seen;
  load_dialect_file(*this, path, seen);
}

}  // namespace tacit::telemetry
