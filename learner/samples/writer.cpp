#include "learner/samples/writer.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "learner/samples/text.hpp"
#include "learner/samples/vocabulary.hpp"

namespace tacit::learner {
namespace {

template <typename Spellings, typename Value>
std::string_view spelling_of(const Spellings& spellings, Value value) {
  const auto entry = std::ranges::find(spellings, value, &Spellings::value_type::second);
  return entry == spellings.end() ? "" : entry->first;
}

std::string joined_names(const std::vector<std::string>& names, const std::vector<int>& indices,
                         std::string_view separator) {
  std::vector<std::string> spelled;
  spelled.reserve(indices.size());
  for (const int index : indices) spelled.push_back(spelled_name(names[index]));
  return fmt::format("{}\n", fmt::join(spelled, separator));
}

std::string all_names(const std::vector<std::string>& names) {
  std::vector<int> indices(names.size());
  for (int index = 0; index < std::ssize(names); ++index) indices[index] = index;
  return joined_names(names, indices, ",");
}

std::string trace_section(const std::vector<logic::Word>& words) {
  std::string text;
  for (const logic::Word& word : words) {
    for (int position = 0; position < word.length(); ++position) {
      for (int proposition = 0; proposition < word.propositions(); ++proposition) {
        if (position > 0 || proposition > 0) text += proposition > 0 ? ',' : ';';
        text += word.holds(position, proposition) ? '1' : '0';
      }
    }
    text += '\n';
  }
  return text + "---\n";
}

}  // namespace

std::string to_trace_text(const LtlSample& sample, const std::vector<logic::Op>& operators,
                          const std::string& formula) {
  std::vector<std::string_view> spelled;
  for (const logic::Op op : operators) {
    if (logic::arity(op) > 0) spelled.push_back(spelling_of(kOperatorSpellings, op));
  }
  if (spelled.empty()) spelled.push_back(kPropositionsAsOperator);
  std::string text = trace_section(sample.positives) + trace_section(sample.negatives);
  text += fmt::format("{}\n---\n{}", fmt::join(spelled, ","), all_names(sample.alphabet.names()));
  if (!formula.empty() || !sample.alphabet.groups().empty()) text += "---\n";
  if (!formula.empty()) text += formula + '\n';
  if (!sample.alphabet.groups().empty()) text += "---\n";
  for (const auto& [kind, members] : sample.alphabet.groups()) {
    text += fmt::format("{}: {}", spelling_of(kGroupSpellings, kind),
                        joined_names(sample.alphabet.names(), members, ","));
  }
  return text;
}

std::string to_words_text(const DfaSample& sample) {
  const bool characters = std::ranges::all_of(
      sample.alphabet, [](const std::string& name) { return spelled_name(name).size() == 1; });
  std::string text;
  for (const std::vector<logic::Letters>* words : {&sample.positives, &sample.negatives}) {
    for (const logic::Letters& word : *words)
      text += joined_names(sample.alphabet, word, characters ? "" : " ");
    text += "---\n";
  }
  return text + "---\n" + all_names(sample.alphabet);
}

}  // namespace tacit::learner
