#include <gtest/gtest.h>

#include "learner/samples/reader.hpp"
#include "learner/samples/writer.hpp"
#include "tests/support/files.hpp"

namespace tacit::learner {
namespace {

using logic::Op;
using WordList = std::vector<logic::Letters>;
using NameList = std::vector<std::string>;

template <typename Parse>
std::string sample_error(const Parse& parse, std::string_view bytes) {
  try {
    parse(bytes, "f");
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "no error";
}

std::string rewritten_traces(std::string_view bytes) {
  const TraceFile file = parse_trace_file(bytes, "f");
  return to_trace_text(file.sample, file.operators.value_or(std::vector<Op>{}), file.formula);
}

/// `latin1` with each byte widened to `width` bytes.
std::string widened(std::string_view latin1, std::size_t width, bool big_endian) {
  std::string bytes(latin1.size() * width, '\0');
  for (std::size_t i = 0; i < latin1.size(); ++i) bytes[i * width + (big_endian ? width - 1 : 0)] = latin1[i];
  return bytes;
}

TEST(TraceSample, ReadsEverySection) {
  const TraceFile file =
      parse_trace_file("1,0;0,1\n\n1,1\n---\n0,0\n---\nG,->\n---\nglide, roll > 25\n---\nG glide\n", "f");
  ASSERT_EQ(file.sample.positives.size(), 2U);
  const logic::Word& first = file.sample.positives[0];
  EXPECT_EQ(first.length(), 2);
  EXPECT_TRUE(first.holds(0, 0) && !first.holds(0, 1) && !first.holds(1, 0) && first.holds(1, 1));
  EXPECT_EQ(file.positive_lines, (std::vector{1, 3}));
  EXPECT_EQ(file.negative_lines, std::vector{5});
  EXPECT_EQ(file.operators, (std::vector{Op::Always, Op::Implies}));
  EXPECT_EQ(file.sample.alphabet.names(), (NameList{"glide", "roll > 25"}));
  EXPECT_EQ(file.formula, "G glide");
}

TEST(TraceSample, NumbersUnnamedPropositions) {
  for (const std::string_view text : {"1,0", "1,0\n---\n---\nAll\n---\n5\n"}) {
    const TraceFile file = parse_trace_file(text, "f");
    EXPECT_EQ(file.sample.alphabet.names(), (NameList{"x0", "x1"}));
    EXPECT_FALSE(file.operators);
  }
}

TEST(TraceSample, ReadsTheSameHoweverItWasSaved) {
  const std::string clean = "1,0;0,1\n---\n0,0\n---\nG\n---\n\"h\xC3\xB6he\",b\n";
  const std::string latin1 = "1,0;0,1\r\n---\r\n0,0\r\n---\r\nG\r\n---\r\nh\xF6he,b";
  const NameList variants{
      "\xEF\xBB\xBF" + clean,
      latin1,
      "\xFF\xFE" + widened(latin1, 2, false),
      "\xFE\xFF" + widened(latin1, 2, true),
      widened(latin1, 2, false),
      widened(latin1, 2, true),
      widened(latin1, 4, false),
      widened(latin1, 4, true),
      "# flown\r\r TRUE , 0 ;\t0,1; \r --- \r\"0,0\"\r---\rG,prop\r---\r h\xF6he , b \r\r---\r"};
  for (const std::string& bytes : variants) EXPECT_EQ(rewritten_traces(bytes), clean);
}

TEST(TraceSample, KeepsAwkwardNamesAndGroupsThroughARoundTrip) {
  using Kind = logic::Alphabet::Group::Kind;
  const NameList names{"roll > 25", "a, b", " say \"hi\" \\ ", "---", "two\nlines", "#7", "7"};
  LtlSample sample{logic::Alphabet(names), {logic::Word(70, 7)}, {}};
  sample.alphabet.constrain({Kind::Ladder, {1, 0}});
  sample.alphabet.constrain({Kind::Exclusive, {2, 3, 4}});
  sample.alphabet.constrain({Kind::OneHot, {5, 6}});
  for (int position = 0; position < 70; ++position) sample.positives[0].set(position, 5 + position % 2);
  const TraceFile file = parse_trace_file(to_trace_text(sample, {Op::WeakNext, Op::Iff}), "f");
  EXPECT_EQ(file.sample.alphabet.names(), names);
  EXPECT_EQ(file.sample.positives, sample.positives);
  EXPECT_EQ(file.operators, (std::vector{Op::WeakNext, Op::Iff}));
  ASSERT_EQ(file.sample.alphabet.groups().size(), 3U);
  for (std::size_t group = 0; group < 3; ++group) {
    EXPECT_EQ(file.sample.alphabet.groups()[group].kind, sample.alphabet.groups()[group].kind);
    EXPECT_EQ(file.sample.alphabet.groups()[group].members, sample.alphabet.groups()[group].members);
  }
}

TEST(TraceSample, NamesTheLineAndTheCauseOfAMistake) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "f: it holds no trace"},
      {std::string("1,0\n1,\0\n", 8), "f: this is not text"},
      {"1,0\n1,2\n", R"(f:2: "2" at position 1 is not 0 or 1)"},
      {"1,0\n\n1,0;1\n", "f:3: position 2 has 1 value, but line 1 starts with 2"},
      {"1,0;;1,0\n", "f:1: position 2 is empty"},
      {"1,0;0,0::1\n", R"(f:1: "::1" makes this trace a lasso)"},
      {"1\n0;1\n---\n0;1\n", "f:4: this negative example is also a positive one, on line 2"},
      {"1\n---\n---\nG,Y\n", R"(f:4: "Y" is no operator)"},
      {"1,0\n---\n---\n---\na,b,c\n", "f:5: 3 names for 2 values a position"},
      {"1,0\n---\n---\n---\na,a\n", R"(f:5: "a" is named twice)"},
      {"1,0\n---\n---\n---\na,\"b\n", R"(f:5: the quote before "b" is not closed)"},
      {"1,0\n---\n---\n---\n---\n---\nchain: x0\n", R"(f:7: "chain" is no kind of group)"},
      {"1,0\n---\n---\n---\n---\n---\nladder: x0,y\n", R"(f:7: no proposition is named "y")"},
      {"0,1\n1,0\n---\n---\n---\n---\n---\nladder: x0,x1\n",
       "f:2: this trace has a position that the groups"},
      {"1\n---\n---\n---\n---\n---\n---\nmore\n", "f:7: one section too many"}};
  for (const auto& [text, start] : cases)
    EXPECT_EQ(sample_error(parse_trace_file, text).substr(0, start.size()), start);
}

TEST(WordsSample, TakesACharacterForALetterAndAnEmptyLineForTheEmptyWord) {
  const WordsFile file = parse_words_file("ba\r\n\r\n\xC3\xA9 a \r\n---\r\nbb\r\n", "f");
  EXPECT_EQ(file.sample.alphabet, (NameList{"a", "b", "\xC3\xA9"}));
  EXPECT_EQ(file.sample.positives, (WordList{{1, 0}, {}, {2, 0}}));
  EXPECT_EQ(file.sample.negatives, (WordList{{1, 1}}));
}

TEST(WordsSample, KeepsTheListedAlphabet) {
  const WordsFile file = parse_words_file("ab\n---\n---\nG,F\n---\nc,b,a\n---\nNone\n", "f");
  EXPECT_EQ(file.sample.alphabet, (NameList{"c", "b", "a"}));
  EXPECT_EQ(file.sample.positives, (WordList{{2, 1}}));
}

TEST(WordsSample, KeepsAnyLettersThroughARoundTrip) {
  for (const NameList& names : {NameList{"a", "b", "c"}, NameList{"a", "b", "ab"}, NameList{"2", "1", "-"},
                                NameList{"take off", "climb, fast", "---"}}) {
    const DfaSample sample{names, {{0, 1}, {}, {2}, {2, 2, 2}}, {{1, 0}}};
    const DfaSample read = parse_words_file(to_words_text(sample), "f").sample;
    EXPECT_EQ(read.alphabet, names);
    EXPECT_EQ(read.positives, sample.positives);
    EXPECT_EQ(read.negatives, sample.negatives);
  }
}

TEST(WordsSample, ReadsAbbadingo) {
  const WordsFile file = parse_words_file("4 3\n1 2 1 0\n0 1 0\n-1 1 1\n1\t0\n\n", "f");
  EXPECT_EQ(file.sample.alphabet, (NameList{"0", "1", "2"}));
  EXPECT_EQ(file.sample.positives, (WordList{{1, 0}, {}}));
  EXPECT_EQ(file.sample.negatives, WordList{{0}});
  EXPECT_EQ(parse_words_file("1 2\n1 2 up down\n", "f").sample.alphabet, (NameList{"up", "down"}));
}

TEST(WordsSample, NamesTheLineAndTheCauseOfAMistake) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "f: it holds no word"},
      {"a\nab\n---\nab\n", "f:4: this negative example is also a positive one, on line 2"},
      {"abc\n---\n---\n---\na,b\n", R"(f:1: "c" in "abc" is not among the letters listed on line 5)"},
      {"climb cruise\n", R"(f:1: "climb cruise" could be characters or names)"},
      {"2 2\n1 1 0\n", "f:1: this Abbadingo header announces 2 words, but the file has 1"},
      {"1 1\n1 2 0 1\n", "f:1: this Abbadingo header announces 1 letters, but the file has 2"},
      {"1 99999999\n1 1 0\n", "f:1: an alphabet may have 4096 letters at most"},
      {"1 2\n1 3 0 1\n", R"(f:2: the length is given as "3", but 2 letters follow)"},
      {"1 2\n2 1 0\n", R"(f:2: "2 1 0" is no Abbadingo word)"}};
  for (const auto& [text, start] : cases)
    EXPECT_EQ(sample_error(parse_words_file, text).substr(0, start.size()), start);
}

TEST(SampleFile, SaysWhyItCannotBeRead) {
  const testing::Scratch scratch;
  const auto read = [](std::string_view path, const std::string&) { read_trace_file(std::string(path)); };
  EXPECT_EQ(sample_error(read, scratch.path("none")),
            scratch.path("none") + ": cannot read it: No such file or directory");
  EXPECT_EQ(sample_error(read, scratch.path()), scratch.path() + ": cannot read it: Is a directory");
}

}  // namespace
}  // namespace tacit::learner
