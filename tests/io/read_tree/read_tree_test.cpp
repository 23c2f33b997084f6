#include "io/read_tree/read_tree.hpp"

#include "io/reading.hpp"

namespace cmst::io {
namespace {

// The tree's cost, its violation, or the error.
std::string verdict_on(const std::string& text, const char* capacity = "2") {
  const Dataset dataset = read_dataset(sample("edges.csv"), with_capacity(capacity));
  std::string result;
  const std::string error = error_of([&] {
    const CheckedTree checked = parse_tree("tree", text, dataset);
    result = checked.tree.exists() ? format_cost(dataset, checked.tree.cost)
                                   : checked.violations[0].text;
  });
  return result + error;
}

TEST(ReadTree, TakesEdgesFromAnywhereInEitherDirection) {
  for (
      const char* text :
      {"parent,child\nHub,Århus\nHub,B\nB,C", "C B\nÅrhus Hub\nB Hub",
       "3\nC -> B\nÅrhus -> Hub\nB -> Hub",
       "My tree\nend A;end B;m\nHub;Århus;10,5\nhub;b;12\nB;C;4",
       "w,target,source\n1,Hub,Århus\n1,Hub,B\n1,B,C",
       R"([["Hub", "Århus"], ["Hub", "B", 12], ["B", "C"]])",
       R"({"run": {"edges": 3, "cost": 1}, "cost": 26.5, "edges": [{"u": "Hub", "v": "A\u030Arhus"},
            {"from": "Hub", "to": "B", "more": {"to": "C"}}, ["B", "C"]]})"}) {
    EXPECT_EQ(verdict_on(text), "26.50") << text;
  }
}

TEST(ReadTree, NamesTheFirstViolation) {
  EXPECT_EQ(verdict_on("Hub,B\nB,D"),
            "the edge from 'B' to 'D' names 'D', which is not a vertex of the instance");
  EXPECT_TRUE(has(verdict_on("8,9\nHub,Århus\nHub,B\nB,C"), "names '8'"));
  EXPECT_EQ(verdict_on("Århus,C"), "the edge from 'Århus' to 'C' is not in the instance");
  EXPECT_EQ(verdict_on("B,B"), "the edge from 'B' to 'B' is a loop");
  EXPECT_EQ(verdict_on("B,C\nC,B"), "the edge from 'C' to 'B' is listed twice");
  EXPECT_EQ(verdict_on("Hub,B\nB,C\nC,Hub"), "the edge from 'C' to 'Hub' closes a cycle");
  EXPECT_EQ(verdict_on("Hub,Århus\nB,C"), "vertex 'B' is not connected to the root 'Hub'");
  EXPECT_EQ(verdict_on("Hub,Århus\nÅrhus,B\nB,C"),
            "the subtree at 'Århus' has a load of 3, above the capacity 2");
  const std::string result = read_file(sample("result-format-1.json"));
  EXPECT_TRUE(has(verdict_on(result, "1"), "above the capacity 1 (the file was made for -Q 3)"));
  EXPECT_EQ(verdict_on(replaced(result, "26.50,", "26.49,")),
            "the file states a cost of 26.49, but its edges cost 26.50");
}

TEST(ReadTree, RefusesWhatIsNoTreeAtAll) {
  EXPECT_TRUE(has(verdict_on("{\n\"edges\": [}"), "tree:2: not valid JSON"));
  EXPECT_TRUE(has(verdict_on("{}"), "no list named \"edges\""));
  EXPECT_TRUE(has(verdict_on(R"([["Hub"]])"), "edge 1 needs"));
  EXPECT_TRUE(has(verdict_on(std::string(100000, '[')), "nests past the limit"));
  EXPECT_TRUE(has(verdict_on("Dear reader"), "neither a JSON result nor a list of edges"));
}

TEST_F(InFolder, AStartingTreeMustBeValidButMayStateAnotherCost) {
  const Dataset dataset = read_dataset(sample("edges.csv"), with_capacity("2"));
  const std::string result = replaced(read_file(sample("result-format-1.json")), "26.50,", "27,");
  EXPECT_EQ(read_valid_tree(put("a.json", result), dataset), (Tree{{kNoVertex, 0, 0, 2}, 2650}));
  EXPECT_TRUE(has(error_of([&] { read_valid_tree(put("b.csv", "Hub,B"), dataset); }),
                  "b.csv: the tree is not valid: vertex 'Århus'"));
}

}  // namespace
}  // namespace cmst::io
