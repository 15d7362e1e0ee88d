#include "telemetry/formats/json_records.hpp"

#include <fmt/core.h>
#include <simdjson.h>

#include "telemetry/formats/value_text.hpp"
#include "telemetry/printable.hpp"

namespace tacit::telemetry {
namespace {

namespace ondemand = simdjson::ondemand;

/// Walks one document. The On-Demand parser is used because it lets a bare `NaN` be read as a token.
class JsonWalk {
 public:
  JsonWalk(const JsonShape& shape, Records& records) : shape_(shape), records_(records) {}

  /// `step` keys of the shape's path lie behind `value`.
  void find_records(ondemand::value value, std::size_t step, std::string_view key, int depth) {
    check_depth(depth);
    if (opening(value) == '[') {
      for (ondemand::value element : value.get_array()) find_records(element, step, key, depth + 1);
    } else if (opening(value) != '{') {
      throw MalformedInput(fmt::format("expected a JSON object, found {}", excerpt(token(value))));
    } else if (step == shape_.path.size()) {
      records_.open(key);
      flatten(value, {}, false, depth);
    } else {
      follow_path(value, step, key, depth);
    }
  }

 private:
  static std::string_view token(ondemand::value& value) { return trim(value.raw_json_token()); }
  static char opening(ondemand::value& value) { return *value.raw_json_token().data(); }

  void check_depth(int depth) const {
    if (depth > shape_.nesting)
      throw LimitExceeded(fmt::format("nested deeper than input.limits.nesting ({})", shape_.nesting));
  }

  void follow_path(ondemand::value object, std::size_t step, std::string_view key, int depth) {
    const std::string& wanted = shape_.path[step];
    for (ondemand::field member : object.get_object()) {
      const std::string_view name = member.unescaped_key();
      const char first = opening(member.value());
      if ((first == '{' || first == '[') && (wanted == "*" || wanted == name)) {
        find_records(member.value(), step + 1, wanted == "*" ? name : key, depth + 1);
      } else {
        flatten(member.value(), name, true, depth + 1);
      }
    }
  }

  void flatten(ondemand::value value, std::string_view name, bool shared, int depth) {
    const char first = opening(value);
    // `add` refuses an overlong name, before it can be copied into each name below it.
    if ((first != '{' && first != '[') || name.size() > kLongestName)
      return read_scalar(value, records_.add(name, shared));
    check_depth(depth);
    if (first == '{') {
      for (ondemand::field member : value.get_object()) {
        const std::string_view key = member.unescaped_key();
        flatten(member.value(), name.empty() ? key : records_.keep({name, ".", key}), shared, depth + 1);
      }
      return;
    }
    int index = 0;
    for (ondemand::value element : value.get_array())
      flatten(element, records_.keep({name, "[", std::to_string(index++), "]"}), shared, depth + 1);
  }

  static void read_scalar(ondemand::value& value, Entry& entry) {
    Field& field = entry.field;
    if (opening(value) == '"') {
      entry.spelling = value.get_string();
      return set_value(field, entry.spelling);
    }
    const std::string_view word = token(value);
    if (word == "null") return;
    entry.spelling = word;
    if (const auto number = parse_number(word)) {
      field.number = *number;
    } else if (word == "true" || word == "false") {
      field.number = word == "true" ? 1 : 0;
    } else {
      throw MalformedInput(fmt::format("not valid JSON: {} is no value", excerpt(word)));
    }
  }

  const JsonShape& shape_;
  Records& records_;
};

}  // namespace

struct JsonParser::Buffers {
  ondemand::parser parser;
  std::string padded;
};

JsonParser::JsonParser() : buffers_(std::make_unique<Buffers>()) {}
JsonParser::~JsonParser() = default;

void JsonParser::parse(std::string_view text, const JsonShape& shape, Records& records) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  text = trim(text);
  if (!text.starts_with('{') && !text.starts_with('['))
    throw MalformedInput(fmt::format("expected a JSON object, found {}", excerpt(text)));
  if (text.back() != (text.front() == '{' ? '}' : ']'))
    throw MalformedInput("not valid JSON: it does not end with its closing bracket");

  std::string& padded = buffers_->padded;
  if (simdjson::validate_utf8(text)) {
    padded = text;
  } else {
    padded = valid_utf8(text);
  }
  const std::size_t size = padded.size();
  padded.append(simdjson::SIMDJSON_PADDING, ' ');
  try {
    ondemand::document document = buffers_->parser.iterate(padded.data(), size, padded.size());
    JsonWalk(shape, records).find_records(document.get_value(), 0, {}, 1);
    if (document.current_location().error() == simdjson::SUCCESS)
      throw MalformedInput("not valid JSON: more follows the first value");
  } catch (const simdjson::simdjson_error& error) {
    throw MalformedInput(fmt::format("not valid JSON: {}", error.what()));
  }
}

}  // namespace tacit::telemetry
