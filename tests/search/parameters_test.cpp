#include "search/parameters.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "model/errors.hpp"
#include "search/effort.hpp"

namespace cmst::search {
namespace {

std::string refusal(std::string_view assignment) {
  try {
    Parameters().set(assignment);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Parameters, AreSetByNameAndTravelAsNumbers) {
  Parameters sent;
  for (const char* text : {"enumeration=off", "smoothing=0.25", "candidates=1e2"}) sent.set(text);
  std::vector<std::int64_t> words;
  sent.pack(words);
  words.push_back(7);
  std::span<const std::int64_t> rest(words);
  const Parameters got = Parameters::unpack(rest);
  EXPECT_TRUE(!got.enumeration && got.heuristic && got.smoothing == 0.25 && got.candidates == 100);
  EXPECT_EQ(rest.size(), 1);
}

TEST(Parameters, AnErrorListsTheNamesOrStatesTheRange) {
  EXPECT_TRUE(
      refusal("cuts=off")
          .starts_with("there is no parameter 'cuts'; choose from capacity_cuts, cluster_cuts, "));
  EXPECT_EQ(refusal("candidates=2.5"),
            "the parameter candidates takes a whole number from 1 to 1000, as in candidates=6; not "
            "'2.5'");
  for (const char* text : {"", "=1", "heuristic", "heuristic=", "heuristic=2", "candidates=on",
                           "candidates=0", "smoothing=nan", "smoothing=1", "smoothing=0.5x"}) {
    EXPECT_NE(refusal(text), "accepted") << text;
  }
}

TEST(Parameters, TheManualHasEachWithItsDefaultRangeAndReason) {
  std::ostringstream manual;
  manual << std::ifstream(CMST_SOURCE_DIR "/docs/algorithms.md").rdbuf();
  for (const auto& [name, value, range, reason] : Parameters().describe()) {
    std::ostringstream row;
    row << "| `" << name << "` | " << value << " | " << range << " | " << reason << " |";
    EXPECT_NE(manual.str().find(row.str()), std::string::npos) << row.str();
    EXPECT_EQ(refusal(std::string(name) + "=" + value), "accepted");
  }
}

TEST(Effort, ChargesWorkToTheOutermostPhaseAlsoWhileThatRuns) {
  Effort effort;
  const InPhase step(effort, Phase::kOther);
  effort.work += 1;
  for (const Phase outer : {Phase::kRegions, Phase::kLp}) {
    const InPhase first(effort, outer);
    const InPhase second(effort, Phase::kLp);
    effort.work += 10;
    effort.count(Phase::kLp, 3);
    EXPECT_EQ(effort.statistics()[outer].work, 10);
  }
  Statistics sum = effort.statistics();
  sum.add(effort.statistics());
  EXPECT_EQ(sum.work(), 42);
  EXPECT_EQ(sum[Phase::kLp].calls, 2);
  EXPECT_EQ(sum[Phase::kLp].count, 6);
}

}  // namespace
}  // namespace cmst::search
