#include "telemetry/mavlink/dialect.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include <fmt/core.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/mavlink/frame.hpp"

namespace tacit::embedded {
const std::map<std::string_view, std::string_view>& mavlink_layouts();
}

namespace tacit::telemetry {
namespace {

struct WireField {
  const MavlinkField* declared;
  ArrayType type;
  Scalar scalar;
};

WireField wire_field(const MavlinkField& field) {
  const auto type =
      split_array_type(field.type == "uint8_t_mavlink_version" ? std::string_view("uint8_t") : field.type);
  const auto scalar = type ? scalar_named(type->element) : std::nullopt;
  if (!scalar) throw std::invalid_argument(fmt::format("{} is no MAVLink type", excerpt(field.type)));
  if (field.name.empty() || field.name.size() > 100 || type->count > kLongestMavlinkPayload)
    throw std::invalid_argument(fmt::format("the field {} has no name or is too long", excerpt(field.name)));
  return {&field, *type, *scalar};
}

/// One message of the embedded table, whose head explains the notation.
void define_from_table(Dialect& dialect, std::string_view entry) {
  std::vector<std::string> words;
  while (!(entry = trim(entry)).empty()) {
    words.emplace_back(entry.substr(0, entry.find_first_of(" \n")));
    entry.remove_prefix(words.back().size());
  }
  std::vector<MavlinkField> fields;
  MavlinkField next;
  for (std::size_t index = 2; index < words.size(); ++index) {
    const std::string& word = words[index];
    if (word == "|") {
      next.extension = true;
    } else if (word.ends_with(':')) {
      next.type = word.substr(0, word.size() - 1);
    } else {
      next.instance = word.ends_with('*');
      next.name = word.substr(0, word.find('*'));
      fields.push_back(next);
    }
  }
  dialect.define(std::stoul(words.at(0)), words.at(1), fields);
}

}  // namespace

const std::shared_ptr<const Dialect>& Dialect::built_in() {
  static const std::shared_ptr<const Dialect> dialect = [] {
    auto made = std::make_shared<Dialect>();
    std::string_view table = embedded::mavlink_layouts().at("telemetry.txt");
    while (table.starts_with('#')) take_until(table, '\n');
    while (!(table = trim(table)).empty()) define_from_table(*made, take_until(table, ';'));
    return made;
  }();
  return dialect;
}

void Dialect::define(std::uint32_t id, const std::string& name, const std::vector<MavlinkField>& fields) {
  if (name.empty() || name.size() > 100) throw std::invalid_argument("its name is missing or too long");
  std::vector<WireField> wire;
  wire.reserve(fields.size());
  for (const MavlinkField& field : fields) wire.push_back(wire_field(field));
  // On the wire, wider types come first; extensions follow as declared.
  std::ranges::stable_sort(wire, std::greater{}, [](const WireField& field) {
    return field.declared->extension ? 0 : size_of(field.scalar);
  });

  MavlinkMessage message{.name = name};
  std::string signature = name + ' ';
  for (const auto& [declared, type, scalar] : wire) {
    message.size = add_slots(message.slots, declared->name, scalar, type.count, message.size);
    if (message.size > kLongestMavlinkPayload) throw std::invalid_argument("it is longer than 255 bytes");
    if (declared->instance && size_of(scalar) == 1 && scalar != Scalar::Text)
      message.instance = message.slots.back();
    if (declared->extension) continue;
    message.base_size = message.size;
    signature += fmt::format("{} {} ", type.element, declared->name);
    if (type.count > 0) signature += static_cast<char>(type.count);
  }
  const std::uint16_t crc = mavlink_checksum(signature);
  message.crc_extra = (crc ^ crc >> 8) & 0xFF;
  messages_.insert_or_assign(id, std::move(message));
}

const MavlinkMessage* Dialect::find(std::uint32_t id) const {
  const auto found = messages_.find(id);
  return found == messages_.end() ? nullptr : &found->second;
}

}  // namespace tacit::telemetry
