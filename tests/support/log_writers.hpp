// Writers of the binary log formats, made from their specifications and sharing no code with the readers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace tacit::testing {

/// The values' little-endian bytes, without gaps.
template <typename... Values>
std::string pack(Values... values) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  return bytes;
}

inline std::string padded(std::string text, std::size_t size) {
  text.resize(size);
  return text;
}

inline std::uint64_t micros(double seconds) {
  return static_cast<std::uint64_t>(std::llround(seconds * 1e6));
}

struct UlogWriter {
  std::string bytes = std::string("ULog\x01\x12\x35\x01") + pack(std::uint64_t{0});

  void message(char type, const std::string& body) {
    bytes += pack(static_cast<std::uint16_t>(body.size()), type) + body;
  }
  void flags(std::uint64_t incompatible, std::uint64_t appended_at) {
    message('B', padded(pack(std::uint64_t{0}, incompatible, appended_at), 40));
  }
  void subscribe(std::uint16_t id, const std::string& name, std::uint8_t instance = 0) {
    message('A', pack(instance, id) + name);
  }
  void data(std::uint16_t id, double seconds, const std::string& rest) {
    message('D', pack(id, micros(seconds)) + rest);
  }
};

struct DataflashWriter {
  std::string bytes;

  DataflashWriter() { format(0x80, 86, "FMT", "BBnNZ", "Type,Length,Name,Format,Columns"); }
  void record(std::uint8_t type, const std::string& body) { bytes += "\xA3\x95" + pack(type) + body; }
  void format(std::uint8_t type, int body_size, const std::string& name, const std::string& letters,
              const std::string& columns) {
    record(0x80, pack(type, static_cast<std::uint8_t>(body_size + 3)) + padded(name, 4) +
                     padded(letters, 16) + padded(columns, 64));
  }
};

struct MavlinkPacket {
  std::uint32_t id;
  std::uint8_t crc_extra;
  std::string payload;
  std::uint8_t system = 1;
  std::uint8_t component = 1;

  std::string v1() const {
    return checked('\xFE',
                   pack(size(payload), '\0', system, component, static_cast<std::uint8_t>(id)) + payload);
  }

  std::string v2(bool sign = false) const {
    const std::string cut = payload.substr(0, std::max<std::size_t>(payload.find_last_not_of('\0') + 1, 1));
    const std::string header = pack(size(cut), sign, '\0', '\0', system, component) + pack(id).substr(0, 3);
    return checked('\xFD', header + cut) + (sign ? std::string(13, '\xFD') : "");
  }

 private:
  static std::uint8_t size(const std::string& bytes) { return static_cast<std::uint8_t>(bytes.size()); }

  std::string checked(char magic, const std::string& body) const {
    std::uint16_t crc = 0xFFFF;
    for (const std::uint8_t byte : body + pack(crc_extra)) {
      std::uint8_t mixed = byte ^ (crc & 0xFF);
      mixed ^= mixed << 4;
      crc = crc >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4;
    }
    return magic + body + pack(crc);
  }
};

inline MavlinkPacket heartbeat_packet(bool armed, std::uint32_t mode, std::uint8_t type = 2,
                                      std::uint8_t autopilot = 3) {
  return {0, 50, pack(mode, type, autopilot, static_cast<std::uint8_t>(armed ? 129 : 1), '\4', '\3')};
}

inline MavlinkPacket attitude_packet(std::uint32_t boot_ms, float roll) {
  return {30, 39, padded(pack(boot_ms, roll), 28)};
}

inline MavlinkPacket hud_packet(float groundspeed) { return {74, 20, padded(pack(0.0F, groundspeed), 20)}; }

inline std::string tlog_record(double seconds, const std::string& frame) {
  return pack(__builtin_bswap64(micros(seconds))) + frame;
}

}  // namespace tacit::testing
