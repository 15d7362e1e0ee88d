// The layouts of MAVLink messages, which frames do not carry.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "telemetry/formats/message_decoder.hpp"

namespace tacit::telemetry {

/// A field as a message definition declares it.
struct MavlinkField {
  std::string type;  ///< `float`, `uint16_t[10]`
  std::string name;
  bool extension = false;
  bool instance = false;  ///< Tells one battery or sensor from another.
};

struct MavlinkMessage {
  std::string name;
  std::vector<Slot> slots;
  std::size_t base_size = 0;  ///< Without extensions.
  std::size_t size = 0;
  std::uint8_t crc_extra = 0;
  std::optional<Slot> instance;
};

class Dialect {
 public:
  /// The usual telemetry messages of the common and ArduPilot dialects.
  static const std::shared_ptr<const Dialect>& built_in();

  /// Adds or replaces a message. Throws std::invalid_argument.
  void define(std::uint32_t id, const std::string& name, const std::vector<MavlinkField>& fields);

  /// Adds the messages of a definition file and of those that it includes. An absent include that the
  /// built-in layouts stand in for, such as `common.xml`, is no error.
  /// Throws std::runtime_error with the file, the line and the cause.
  void load_xml(const std::filesystem::path& path);
  /// The same for one file's text; returns what it includes.
  std::vector<std::string> parse_xml(std::string_view text, const std::string& file);

  const MavlinkMessage* find(std::uint32_t id) const;
  const std::unordered_map<std::uint32_t, MavlinkMessage>& messages() const { return messages_; }

 private:
  std::unordered_map<std::uint32_t, MavlinkMessage> messages_;
};

}  // namespace tacit::telemetry
