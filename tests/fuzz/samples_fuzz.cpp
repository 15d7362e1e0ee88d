// Both sample readers on the same bytes. Whatever one accepts must survive being written and read again.
#include <stdexcept>

#include "learner/samples/reader.hpp"
#include "learner/samples/writer.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace {

using tacit::testing::require;

template <typename File>
std::optional<File> parsed_sample(File (*parse)(std::string_view, const std::string&),
                                  std::string_view bytes) {
  try {
    return parse(bytes, "fuzz");
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace learner = tacit::learner;
  const std::string_view bytes = tacit::testing::as_text(data, size);
  if (const auto file = parsed_sample(learner::parse_trace_file, bytes)) {
    const learner::LtlSample again =
        learner::parse_trace_file(learner::to_trace_text(file->sample, {}), "again").sample;
    require(again.alphabet.names() == file->sample.alphabet.names(), "names survive a round trip");
    require(again.alphabet.groups().size() == file->sample.alphabet.groups().size(),
            "groups survive a round trip");
    require(again.positives == file->sample.positives && again.negatives == file->sample.negatives,
            "traces survive a round trip");
  }
  if (const auto file = parsed_sample(learner::parse_words_file, bytes)) {
    const learner::DfaSample again =
        learner::parse_words_file(learner::to_words_text(file->sample), "again").sample;
    require(again.alphabet == file->sample.alphabet, "letters survive a round trip");
    require(again.positives == file->sample.positives && again.negatives == file->sample.negatives,
            "words survive a round trip");
  }
  return 0;
}
