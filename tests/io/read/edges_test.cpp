#include "io/reading.hpp"

namespace cmst::io {
namespace {

TEST(Edges, APairThatIsNotListedHasNoEdge) {
  EXPECT_EQ(outcome("Source,Target,Length (m)\nr,a,2\nb,a,0.25\na,r,2\nb,b,7\nr,a,2"),
            "r:0 | a:1 2.00 | b:1 - 0.25");
  EXPECT_TRUE(has(notices(parse("from,to,cost\nr,a,2\nA,r,3")), "'a' and 'A' look alike"));
}

TEST(Edges, TwoDirectionsNeedARule) {
  const std::string text = "from,to,cost\nr,a,2\na,r,3";
  EXPECT_TRUE(has(outcome(text),
                  "in:3: the costs are not symmetric: 'a' to 'r' costs 3, but the way back 2"));
  ReadOptions options = with_capacity("9");
  options.symmetrize = ReadOptions::Symmetrize::kMin;
  EXPECT_EQ(outcome(text + "\na,r,3", options), "r:0 | a:1 2");
  options.symmetrize = ReadOptions::Symmetrize::kMax;
  EXPECT_EQ(outcome(text, options), "r:0 | a:1 3");
}

TEST(Edges, NamesTheLineAndTheCause) {
  expect_refused(
      {{"from,to,cost\nr,a,2\nr,a,3", "in:3: the edge from 'r' to 'a' is also on line 2"},
       {"from,to,cost\nr,a,-2", "in:2: the cost -2 is negative"},
       {"from,to,cost\nr,,2", "in:2: the label in column 2 is empty"},
       {"from,to,cost\nr,a,1e6\nr,b,0.1234567890123456",
        "in:3: at 16 decimals a tree's cost could overflow"},
       {"from,to\nr,a", "in:1: a table of edges needs a column named cost"}});
}

TEST_F(InFolder, DemandsComeFromASecondFile) {
  ReadOptions options = with_capacity("3");
  const auto with_demands = [&](const std::string& demands,
                                const char* instance = "from,to,cost\nr,a,2\na,b,3") {
    options.demands = put("demands.csv", demands);
    return outcome(instance, options);
  };
  for (const char* demands :
       {"label,demand\nb,1\na,2.5", "Load;Site\n2,5;A\n1;b\n;r", "a 2.5\nb 1\nTotal 3.5"}) {
    EXPECT_EQ(with_demands(demands), "r:0.0 | a:2.5 2 | b:1.0 - 3") << demands;
  }
  EXPECT_TRUE(has(with_demands("a,1"), "demands.csv: the demand of 'b' is missing"));
  EXPECT_TRUE(has(with_demands("a,1\nb,1\na,2"), "demands.csv:3: duplicate label 'a'"));
  EXPECT_TRUE(has(with_demands("1\n2"), "need rows of label,demand"));
  EXPECT_TRUE(
      has(with_demands("2,1\n7,1", "0,1\n1,0"), "demands.csv:2: the instance has no vertex '7'"));
  EXPECT_EQ(with_demands("demand\n0\n2", "0,1\n1,0"), "1:0 | 2:2 1");
  EXPECT_EQ(with_demands("2,5\n3,6", "0,1,1\n1,0,1\n1,1,0"), "1:0 | 2:5 1 | 3:6 1 1");
}

TEST_F(InFolder, AShortListOfDemandsLeavesOutTheChosenRoot) {
  const std::string matrix = ",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0";
  ReadOptions options = with_capacity("9");
  options.root = "B";
  options.demands = put("demands.txt", "5\n6\n");
  EXPECT_EQ(outcome(matrix, options), "B:0 | A:5 1 | C:6 3 2");
  EXPECT_EQ(notices(parse(matrix, options)), "");
  options.demands = put("demands.txt", "5\n7\n6\n");
  EXPECT_TRUE(has(notices(parse(matrix, options)), "the root 'B' has a demand of 7"));
  options.root = "Z";
  options.demands = put("demands.txt", "5\n6\n");
  EXPECT_TRUE(has(outcome(matrix, options), "--root 'Z' names no vertex"));
}

TEST(Edges, ARowThatLooksCommentedOutGetsANotice) {
  EXPECT_TRUE(has(notices(parse("from,to,cost\nr,a,2\n#a,r,3")), "'#a' is read as a vertex"));
  EXPECT_FALSE(has(notices(parse("from,to,cost\n#1,#2,2\n# a remark")), "is read as a vertex"));
}

TEST_F(InFolder, AnObstacleIsDescribedInTheUsersTerms) {
  ReadOptions options = with_capacity("3");
  const auto obstacle = [&](const std::string& demands) {
    options.demands = put("demands.csv", demands);
    const Dataset dataset = parse("from,to,cost\nr,a,2\na,b,3", options);
    const std::optional<Obstacle> found = find_obstacle(dataset.problem);
    return found ? describe(dataset, *found) : "none";
  };
  EXPECT_EQ(obstacle("a,1\nb,3.5"), "vertex 'b' has a demand of 3.5, above the capacity 3.0");
  EXPECT_EQ(obstacle("a,1\nb,1\nc,1"), "vertex 'c' cannot reach the root 'r': no path joins them");
  EXPECT_TRUE(has(obstacle("a,2\nb,2"), "'b' cannot reach the root 'r': every path carries more"));
}

}  // namespace
}  // namespace cmst::io
