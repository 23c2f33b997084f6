#include "io/reading.hpp"

namespace cmst::io {
namespace {

TEST(Edges, APairThatIsNotListedHasNoEdge) {
  EXPECT_EQ(outcome("Source,Target,Length (m)\nr,a,2\nb,a,0.25\na,r,2\nb,b,7\nr,a,2"),
            "r:0 | a:1 2.00 | b:1 - 0.25");
  EXPECT_TRUE(has(notices(parse("from,to,cost\nr,a,2\nA,r,3")), "'a' and 'A' look alike"));
}

TEST(Edges, AreKnownByTheNamesOfGridToolsOrWithoutAHeader) {
  for (const char* header :
       {"from_bus,to_bus,length_km\n", "bus0,bus1,length\n", "Von,Nach,Länge\n", "de,a,longueur\n",
        "City A,City B,Distance\n", "Here,There,km\n", "# source,target,weight\n", "", "3,3\n",
        "3\n", "# made today\n"}) {
    EXPECT_EQ(outcome(header + std::string("r,a,2\na,b,3\nr,b,7")), "r:0 | a:1 2 | b:1 7 3")
        << header;
  }
  EXPECT_EQ(outcome("Node A    Node B    Cable length\nOld Mill  a         2"),
            "Old Mill:0 | a:1 2");
  for (const char* opening : {"", "4 5\n", "4\n5\n", "Roads\n4 5\n", "4 5 9\n",
                              "%%MatrixMarket matrix coordinate real symmetric\n4 4 5\n"}) {
    EXPECT_EQ(outcome(opening + std::string("1 2 5\n1 3 6\n2 3 7\n2 4 8\n3 4 9")),
              "1:0 | 2:1 5 | 3:1 6 7 | 4:1 - 8 9")
        << opening;
  }
  EXPECT_EQ(outcome("r a {'id': 7, 'weight': 2}\na b {'weight': 3}"), "r:0 | a:1 2 | b:1 - 3");
  EXPECT_EQ(outcome("4 2\n2 1 5\n2 3 6"), "1:0 | 2:1 5 | 3:1 - 6 | 4:1 - - -");
  EXPECT_EQ(outcome("1.0e+00 2.0e+00 5.0e+00\n1.0e+00 3.0e+00 6.0e+00"), "1:0 | 2:1 5 | 3:1 6 -");
}

TEST(Edges, AreNotMadeOfJustAnyThreeColumns) {
  expect_refused(
      {{"1 565 575\n2 25 185\n3 345 750\n4 945 685", "has no header"},
       {"0 0 1\n0 9 1\n9 0 1\n9 9 1", "has no header"},
       {"1 2 5\n2 3 4\n3 4 1\n4 5 1",
        "reads both as edges and as sites; choose with --format edges"},
       {"0 1 2\n1 2 3\n2 3 4\n", "--format"},
       {"4 5\n1 2 5\n1 3 6\n2 3 7\n2 4 8", "in:1: this line counts 5 edges, but 4 follow"},
       {"from,to,cost (EUR/m),length\nr,a,2,9", "looks like a rate"},
       {"u,v,w\na,b,0\na,c,0\na,d,1\nb,c,0\nb,d,2\nc,d,3", "give --no-edge 0"},
       {"from,to,cost\nr,a,NA", "give --no-edge 'NA'"}});
  ReadOptions options = with_capacity("9");
  options.format = "edges";
  EXPECT_EQ(outcome("1 2 5\n2 3 4", options), "1:0 | 2:1 5 | 3:1 - 4");
}

TEST(Edges, OutOfServiceOrInfiniteAreLeftOut) {
  const std::string text =
      "from,to,cost,in_service\nr,a,2,True\na,b,3,True\nr,b,1,False\nr,b,inf,True";
  EXPECT_EQ(outcome(text), "r:0 | a:1 2 | b:1 - 3");
  EXPECT_EQ(outcome(text, with_columns("active=none")), "r:0 | a:1 2 | b:1 1 3");
}

TEST(Edges, LabelsThatDifferInvisiblyAreOneVertex) {
  for (const char* twin :
       {"T\u00A0a-1", "T  a-1", "T a\u200B-1", "T a\u20111", "\u0422 a-1", "T a\u00AD-1\u200E"}) {
    const Dataset dataset = parse(std::string("from,to,cost\nr,T a-1,2\n") + twin + ",b,3");
    EXPECT_EQ(spell(dataset), "r:0 | T a-1:1 2 | b:1 - 3");
    EXPECT_TRUE(has(notices(dataset), "on line 3 differs invisibly"));
  }
  EXPECT_EQ(outcome("from,to,cost\n1,2.0,2\n2,3.0,3"), "1:0 | 2.0:1 2 | 3.0:1 - 3");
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
  options.roots = {"B"};
  options.demands = put("demands.txt", "5\n6\n");
  EXPECT_EQ(outcome(matrix, options), "B:0 | A:5 1 | C:6 3 2");
  EXPECT_EQ(notices(parse(matrix, options)), "");
  options.demands = put("demands.txt", "5\n7\n6\n");
  EXPECT_TRUE(has(notices(parse(matrix, options)), "the root 'B' has a demand of 7"));
  options.roots = {"Z"};
  options.demands = put("demands.txt", "5\n6\n");
  EXPECT_TRUE(has(outcome(matrix, options), "--root 'Z' names no vertex"));
}

TEST(Edges, ARowThatLooksCommentedOutGetsANotice) {
  EXPECT_TRUE(has(notices(parse("from,to,cost\nr,a,2\n#a,r,3")), "'#a' is read as a vertex"));
  EXPECT_FALSE(has(notices(parse("from,to,cost\n#1,#2,2\n# a remark")), "is read as a vertex"));
}

TEST_F(InFolder, InfeasibilityIsDescribedInTheUsersTerms) {
  ReadOptions options = with_capacity("3");
  const auto cause = [&](const std::string& demands) {
    options.demands = put("demands.csv", demands);
    const Dataset dataset = parse("from,to,cost\nr,a,2\na,b,3", options);
    const std::optional<Infeasibility> found = find_infeasibility(dataset.problem);
    return found ? describe(dataset, *found) : "none";
  };
  EXPECT_EQ(cause("a,1\nb,3.5"), "vertex 'b' has a demand of 3.5, above the capacity 3.0");
  EXPECT_EQ(cause("a,1\nb,1\nc,1"), "vertex 'c' cannot reach the root 'r': no path joins them");
  EXPECT_TRUE(has(cause("a,2\nb,2"), "'b' cannot reach the root 'r': every path carries more"));
}

}  // namespace
}  // namespace cmst::io
