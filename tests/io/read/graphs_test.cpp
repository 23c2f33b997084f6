// SteinLib, DIMACS and Solomon files.

#include "io/reading.hpp"

namespace cmst::io {
namespace {

std::string changed(const char* file, const char* old, const char* fresh) {
  return outcome(replaced(read_file(sample(file)), old, fresh));
}

TEST(Steinlib, TakesTheGraphAndTheRootAndSaysWhatItSkips) {
  const Dataset dataset = read_dataset(sample("wheel.stp"), with_capacity("9"));
  EXPECT_EQ(spell(dataset), "2:0 | 1:1 5 | 3:1 4 - | 4:1 - 9 2");
  EXPECT_EQ(dataset.name, "Small wheel");
  EXPECT_EQ(dataset.points[kRoot].x, 30);
  for (const char* part :
       {"only 2 of the 4 vertices", "SECTION MaximumDegrees", "beside a cheaper one: 1"}) {
    EXPECT_TRUE(has(notices(dataset), part));
  }
  EXPECT_TRUE(has(changed("wheel.stp", "Edges 5", "Edges 6"),
                  "in:8: this line counts 6 edges, but the file has 5"));
  EXPECT_TRUE(has(changed("wheel.stp", "E 3 4 2", "E 3 5 2"), "'5' is not a vertex from 1 to 4"));
  EXPECT_TRUE(has(changed("wheel.stp", "Nodes 4", "Nodes 4000000000"), "too many vertices"));
}

TEST(Dimacs, TakesArcsOrEdges) {
  EXPECT_EQ(spell(read_dataset(sample("roads.gr"), with_capacity("9"))), "1:0 | 2:1 5 | 3:1 - 4");
  EXPECT_EQ(outcome("p edge 3 2\ne 2 1 5\ne 2 3 4"), "1:0 | 2:1 5 | 3:1 - 4");
  EXPECT_TRUE(has(notices(parse("p sp 2 1\na 2 1 5")), "arcs without a way back: 1"));
  EXPECT_TRUE(has(changed("roads.gr", "a 2 1 5", "a 2 1 6"), "the costs are not symmetric"));
  expect_refused({{"p edge 2 1\ne 1 2", "in:2: the edge has no cost"},
                  {"p max 2 1\na 1 2 7", "of the kind 'max' is not a graph with one cost"},
                  {"p sp 2 2\na 1 2 7", "in:1: this line counts 2 edges, but the file has 1"}});
}

TEST(Solomon, TakesCapacityAndDemandsAndSaysWhatItSkips) {
  const std::string text = read_file(sample("solomon.txt"));
  for (const std::string& form :
       {text, replaced(text, "VEHICLE\nNUMBER     CAPACITY\n   5         60",
                       "VEHICLE NUMBER 5\nCAPACITY 60")}) {
    const Dataset dataset = parse(form, {});
    EXPECT_EQ(spell(dataset), "0:0 | 1:25 5.00000 | 2:40 1.41421 3.60555");
    EXPECT_EQ(dataset.problem.capacity(), 60);
    EXPECT_TRUE(has(notices(dataset), "skipped the time windows"));
  }
  EXPECT_TRUE(has(outcome(text + "3 1 1 1"), "in:13: a customer has 7 values, not 4"));
}

}  // namespace
}  // namespace cmst::io
