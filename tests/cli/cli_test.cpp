#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "cli/command_line.hpp"
#include "core/progress_table.hpp"
#include "core/quantities.hpp"
#include "model/errors.hpp"
#include "solve/settings.hpp"

namespace cmst::cli {
namespace {

using namespace core;

Specification parse(const std::vector<const char*>& words) {
  return specify(kSolve, split(kSolve, words).arguments);
}

TEST(Quantities, TimesAreReadAsUsersAndSlurmWriteThem) {
  const std::vector<std::pair<const char*, double>> times = {
      {"90", 90},        {"0.5s", 0.5},     {"250ms", 0.25},    {"15m", 900},
      {"2h", 7200},      {"3d", 259'200},   {"1e-3", 0.001},    {"2:30", 150},
      {"1:00:05", 3605}, {"1-12", 129'600}, {"1-0:30", 88'200}, {"1-12:00:07", 129'607}};
  for (const auto& [text, seconds] : times)
    EXPECT_DOUBLE_EQ(parse_duration(text).value_or(-1), seconds) << text;
  for (const char* text : {"", "s", "-1", "nan", "inf", "1e999", "1e308d", "5x", "1:2:3:4", "1-",
                           "1:", "1-2-3", "1,5", "1h30m"}) {
    EXPECT_FALSE(parse_duration(text)) << text;
  }
}

TEST(Quantities, RoundingNeverClaimsTooMuch) {
  EXPECT_EQ(format_percent(0), "0.00%");
  EXPECT_EQ(format_percent(1e-9), "<0.01%");
  EXPECT_EQ(format_percent(1 - 1e-15), "99.99%");
  EXPECT_EQ(format_percent(1), "100.00%");
  EXPECT_EQ(format_rough_duration(0.2), "<1s");
  EXPECT_EQ(format_rough_duration(80), "80s");
  EXPECT_EQ(format_rough_duration(5.4 * 3600), "5h");
  EXPECT_EQ(format_rough_duration(1e30), ">1000y");
  EXPECT_EQ(format_count(9999), "9999");
  EXPECT_EQ(format_count(999'600), "1M");
  EXPECT_EQ(format_duration(187), "3m07s");
  EXPECT_EQ(format_duration(12 * 86'400 + 4 * 3600), "12d04h");
}

TEST(SolveOptions, AreReadInAnyOrderWithCommasKeptInPaths) {
  const Specification options = parse({"-o", "a,b.svg", "--gap=2%", "in,put.csv", "--output",
                                       "c.json", "--node-memory", "3", "-Q8", "--seed", "7"});
  EXPECT_EQ(options.outputs, (std::vector<std::string>{"a,b.svg", "c.json"}));
  EXPECT_EQ(options.limits.gap, 0.02);
  EXPECT_EQ(options.engine.node_memory_bytes, 3 << 20);
  EXPECT_EQ(options.reading.capacity, "8");
  EXPECT_EQ(options.engine.seed, 7);
  EXPECT_EQ(options.engine.algorithm, EngineSettings::Algorithm::kAuto);
}

TEST(SolveOptions, TakeTheirValuesInEverySpelling) {
  const std::vector<std::vector<const char*>> lines = {
      {"-Q", "8.5"}, {"-Q8.5"}, {"-Q=8.5"}, {"--capacity", "8.5"}, {"--capacity=8.5"}};
  for (const auto& words : lines) EXPECT_EQ(parse(words).reading.capacity, "8.5");
  EXPECT_EQ(parse({"-oa=b.json"}).outputs, std::vector<std::string>{"a=b.json"});
  EXPECT_EQ(parse({"--no-edge", "-1"}).reading.no_edge, "-1");
  EXPECT_TRUE(parse({"--json=True"}).json);
  EXPECT_FALSE(parse({"--json=0"}).json);
  const std::vector<const char*> words = {"-", "--json", "a", "--", "--quiet"};
  EXPECT_EQ(split(kSolve, words).files, (std::vector<std::string>{"-", "a", "--quiet"}));
}

TEST(SolveOptions, ARepeatedOneGetsANoticeAndTheLastCounts) {
  const Specification options = parse({"-Q", "5", "--root", "A", "--capacity=7", "--root", "B"});
  EXPECT_EQ(options.reading.capacity, "7");
  EXPECT_EQ(options.reading.roots, (std::vector<std::string>{"A", "B"}));
  EXPECT_EQ(options.notices,
            std::vector<std::string>{"-Q is given 2 times; the last one counts, '7'"});
}

TEST(SolveOptions, EachChoiceSelectsWhatItNames) {
  for (const char* name : {"auto", "partition", "cut", "price", "heuristic"})
    EXPECT_EQ(name_of(parse({"--algorithm", name}).engine.algorithm), name);
  for (const char* name : {"none", "classic", "cycle", "exact"})
    EXPECT_EQ(name_of(parse({"--penalty", name}).engine.penalty), name);
}

TEST(SolveOptions, AVariantOfThePaperSelectsItsAlgorithm) {
  EXPECT_EQ(parse({"f", "--penalty", "cycle"}).engine.algorithm,
            EngineSettings::Algorithm::kPartition);
}

TEST(SolveOptions, BadOnesAreRefused) {
  const std::vector<std::vector<const char*>> lines = {
      {"f", "--colour"},
      {"f", "--seed"},
      {"f", "--quiet=perhaps"},
      {"f", "--max-degree", "0"},
      {"f", "--set", "nothing=1"},
      {"f", "--gap", "101"},
      {"f", "--node-limit", "1.5"},
      {"f", "--seed", "-1"},
      {"f", "--algorithm", "guess"},
      {"f", "--checkpoint", ""},
      {"f", "--checkpoint-every", "1s"},
      {"f", "--checkpoint", "c", "--checkpoint-every", "0"}};
  for (const auto& words : lines) EXPECT_THROW(parse(words), InputError);
}

TEST(ProgressTable, StaysShortOverADayAndLosesNoTree) {
  ProgressTable table(2, {});
  std::string text;
  for (int second = 1; second <= 86'400; ++second) {
    const char* source = second == 5000 ? "dive" : "";
    text += table.update({1.0 * second, 1000 * second, {12'345, 7, 0.75}, 20'000, 2, 3, source});
  }
  text += table.flush();
  EXPECT_LT(std::ranges::count(text, '\n'), 200);
  EXPECT_NE(text.find("  1h23m     5M     1000      7    24.35%     27m-2d      123.45      200.00 "
                      " 38.27%       "
                      "2/3  dive\n"),
            std::string::npos)
      << text;
  EXPECT_EQ(table.flush(), "");
}

}  // namespace
}  // namespace cmst::cli
