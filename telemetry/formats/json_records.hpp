// JSON as flat records: `{"a": {"b": [1, 2]}}` has the fields `a.b[0]` and `a.b[1]`.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "telemetry/formats/records.hpp"

namespace tacit::telemetry {

struct JsonShape {
  /// The keys that lead to the records; `*` is any key, and becomes the record's. An array found there is
  /// a batch. Values met on the way are shared by all records.
  std::vector<std::string> path;
  int nesting = 32;
};

/// Takes the bare `NaN` and `Infinity` that real bridges send, as missing values.
class JsonParser {
 public:
  JsonParser();
  JsonParser(const JsonParser&) = delete;
  JsonParser& operator=(const JsonParser&) = delete;
  ~JsonParser();

  /// Adds to `records`, whose views last until the next call. Throws MalformedInput.
  void parse(std::string_view text, const JsonShape& shape, Records& records);

 private:
  struct Buffers;
  std::unique_ptr<Buffers> buffers_;
};

}  // namespace tacit::telemetry
