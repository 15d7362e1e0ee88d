#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tacit::monitor {

/// Up to 16 hexadecimal digits that depend on `text` alone, on every machine and in every release (FNV-1a).
inline std::string fingerprint(std::string_view text, int digits) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  hash ^= hash >> 32;
  std::string hexadecimal;
  for (int i = 0; i < digits; ++i, hash >>= 4) hexadecimal += "0123456789abcdef"[hash & 15];
  return hexadecimal;
}

}  // namespace tacit::monitor
