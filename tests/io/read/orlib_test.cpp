#include "io/reading.hpp"
#include "io/write/generate.hpp"

namespace cmst::io {
namespace {

TEST(Orlib, PicksFromABundleByAnySpellingOfTheName) {
  for (const char* name : {"tc2-1", "TC2-1.DAT"}) {
    const Dataset dataset = read_dataset(sample("bundle.txt"), with_capacity("2", name));
    EXPECT_EQ(spell(dataset), "3:0 | 1:1 7 | 2:1 8 5");
    EXPECT_EQ(dataset.name, "tc2-1");
    EXPECT_EQ(notices(dataset),
              "the costs are not symmetric in 1 pair; the cheaper direction counts\n");
  }
  const std::string bundle = read_file(sample("bundle.txt"));
  EXPECT_EQ(parse(replaced(bundle, "tc2", "te40"), with_capacity("2", "te41-1")).name, "te40-1");
  EXPECT_EQ(outcome(bundle, with_capacity("9", "cm3r1")), "3:0 | 1:4 2 | 2:6 3 0");
  EXPECT_EQ(outcome(bundle), "in: the file holds 2 instances; choose one with --name: tc2-1 cm3r1");
  EXPECT_EQ(outcome(bundle, with_capacity("9", "x")),
            "in: no instance is named 'x'; there are: tc2-1 cm3r1");
}

TEST(Orlib, SplitsFusedColumnsAndDropsTheTrailingNumber) {
  const std::string text = read_file(sample("fused.dat"));
  for (const std::string& saved :
       {text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "  \n\n")}) {
    EXPECT_EQ(outcome(saved, {}), "3:0 | 1:1 120 | 2:1 64 31");
  }
  EXPECT_EQ(parse(text, {}).problem.capacity(), 3);
  EXPECT_EQ(parse(text).problem.capacity(), 9);
}

TEST(Orlib, KeepsLongNumbersThatOnlyLookFused) {
  EXPECT_EQ(outcome("1\n   0\n12345678\n12345678\n   0\n"), "2:0 | 1:1 12345678");
}

TEST(Orlib, MovesTheRoot) {
  ReadOptions options = with_capacity("2");
  options.roots = {"2"};
  EXPECT_EQ(outcome("2\n0 5 7\n5 0 9\n7 9 0", options), "2:0 | 1:1 5 | 3:1 9 7");
  options.roots = {"4"};
  EXPECT_TRUE(has(outcome("2\n0 5 7\n5 0 9\n7 9 0", options), "--root '4' names no vertex"));
}

TEST(Orlib, NamesTheLineAndTheCause) {
  expect_refused(
      {{"2\n0 5 7\n5 0 9\n7\n", "in:4: the matrix ends early: it has 7 numbers"},
       {"1\n0 5\n5 0\n1\n2\n", "in:4: the matrix is too long"},
       {"2\n0 5 7\n5 0 x\n7 9 0", "in:3: the cost 'x' is not a number"},
       {"1\n0 5\n-5 0", "in:3: the cost -5 is negative"},
       {"1\n0 inf\n5 0", "in:2: the cost 'inf' is not finite"},
       {"1\n0 9e17\n9e17 0", "in:2: a cost is so large that a tree's cost could overflow"},
       {"1000000000\n0 1", "in:1: too many vertices: the limit is 10001"},
       {"99999999999999999999999 3\n0 1", "in:1: too many vertices"},
       {"10000\n0 1", "in:2: the matrix ends early"},
       {"priz3r\n1\n---\ncm\n3\n0 1 1 1 0 1 1 1 0", "in:1: priz3r has 1 demands, but"},
       {" \n", "in: the file is empty"}});
  EXPECT_EQ(outcome("1\n0 5\n5 0", {}), "in: the file gives no capacity; set one with -Q");
  EXPECT_EQ(outcome("1\n0 5\n5 0", with_capacity("-1")), "the capacity '-1' is negative");
}

TEST_F(InFolder, DemandsComeFromThePrizFileBesideAMatrix) {
  const std::string matrix = put("cm3r1.dat", "3\n0 1 2\n1 0 3\n2 3 0\n");
  EXPECT_TRUE(
      has(error_of([&] { read_dataset(matrix, with_capacity("9")); }), "put priz3r.dat beside"));
  for (const char* demands : {" 4 6\n", "4\n6\n", "priz3r.dat\n 4 6\n -----\n"}) {
    put("PRIZ3R.DAT", demands);
    EXPECT_EQ(spell(read_dataset(matrix, with_capacity("9"))), "3:0 | 1:4 2 | 2:6 3 1") << demands;
  }
}

TEST(Generate, IsReadableAndDependsOnTheSeedAlone) {
  for (const auto family : {Recipe::Family::kTc, Recipe::Family::kTe, Recipe::Family::kCm}) {
    for (const int terminals : {1, 2, 30}) {
      const Recipe recipe{family, terminals, 7, 5};
      const Dataset dataset = parse(generate(recipe), {});
      EXPECT_EQ(dataset.problem.terminals(), terminals);
      EXPECT_EQ(dataset.problem.capacity(), 7);
      EXPECT_FALSE(find_infeasibility(dataset.problem));
      EXPECT_EQ(notices(dataset), "");
      EXPECT_NE(dataset.problem, parse(generate({family, terminals, 7, 6}), {}).problem);
    }
  }
  const std::string folder = CMST_SOURCE_DIR "/instances/";
  EXPECT_EQ(generate({}), read_file(folder + "te40-seed1.txt"));
  EXPECT_EQ(generate({Recipe::Family::kTc, 80, {}, 1}), read_file(folder + "tc80-seed1.txt"));
  EXPECT_EQ(generate({Recipe::Family::kCm, 49, {}, 1}), read_file(folder + "cm50-seed1.txt"));
  EXPECT_THROW(generate({Recipe::Family::kTe, kMaxMatrixVertices, {}, 1}), InputError);
}

TEST_F(PublicFiles, EveryFormOfAnInstanceGivesOneProblem) {
  const auto bundled = [](const char* name, const char* capacity) {
    return read("orlib/capmst1.txt", with_capacity(capacity, name)).problem;
  };
  EXPECT_EQ(read("orlib-single/TC40-1.TXT", with_capacity("3")).problem, bundled("tc40-1", "3"));
  EXPECT_EQ(read("orlib-fixed-width/TC4001.DAT").problem, bundled("tc40-1", "3"));
  EXPECT_EQ(read("orlib-fixed-width/TE4003.DAT").problem, bundled("te41-3", "3"));
  EXPECT_EQ(read("orlib-fixed-width/te80-1.dat").problem, bundled("te80-1", "5"));
  EXPECT_EQ(read("orlib-fixed-width/te160-1.dat").problem.cost(kRoot, 160), 102);
}

TEST_F(PublicFiles, CmInstancesFindTheirDemands) {
  for (const int size : {50, 100, 200}) {
    const std::string name = "cm" + std::to_string(size) + "r5";
    EXPECT_EQ(read("orlib/capmst2.txt", with_capacity("200", name.c_str())).problem.size(), size);
  }
  const Problem problem = read("orlib/capmst2.txt", with_capacity("200", "cm50r1")).problem;
  EXPECT_EQ(problem.demand(1), 82);
  EXPECT_EQ(problem.demand(49), 11);
  EXPECT_EQ(problem.cost(kRoot, 1), 31);
}

}  // namespace
}  // namespace cmst::io
