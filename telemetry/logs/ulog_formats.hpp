// The format definitions of a ULog file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "telemetry/formats/message_decoder.hpp"

namespace tacit::telemetry {

struct UlogLayout {
  std::vector<Slot> slots;
  std::size_t size = 0;
  std::size_t least_size = 0;  ///< Padding at the end need not be logged.
};

class UlogFormats {
 public:
  /// `name:type field;type field;`. A type may be used before it is defined.
  void define(std::string_view text);

  /// Nested types are flattened to `outer[1].inner`. None if the format is absent, broken or circular.
  std::optional<UlogLayout> layout(std::string_view name) const;

 private:
  bool flatten(std::string_view name, const std::string& prefix, int depth, UlogLayout& layout) const;
  bool add_field(std::string_view declaration, const std::string& prefix, int depth,
                 UlogLayout& layout) const;

  std::map<std::string, std::string, std::less<>> fields_;
};

}  // namespace tacit::telemetry
