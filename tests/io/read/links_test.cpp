// The file of --links, the fixed costs and the limits on length, and what is said when they fail.

#include "io/cost_split.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "rules/rules.hpp"

namespace cmst::io {
namespace {

// A row from the root S, with D beside B.
constexpr const char* kStreet = "name,x,y\nS,0,0\nA,3,0\nB,6,0\nC,9,0\nD,6,4\n";

class Links : public InFolder {
 protected:
  Dataset with(const std::string& links, const std::string& instance = kStreet) {
    options.rules.links = put("links.csv", links);
    return parse(instance, options);
  }

  // Each link as "A-B keep cost", or the error's message.
  std::string read(const std::string& links) {
    std::string text;
    const std::string error = error_of([&] {
      const Dataset dataset = with(links);
      for (const auto& [low, high, kept, cost] : dataset.edge_terms().named) {
        text += dataset.labels[low] + "-" + dataset.labels[high] + (kept ? " keep" : " forbid") +
                (cost ? " " + format_cost(dataset, *cost) : "") + "; ";
      }
    });
    return text + error;
  }

  std::string why_none(const std::string& links, const std::string& instance = kStreet) {
    const Dataset dataset = with(links, instance);
    const std::optional<Infeasibility> cause = find_infeasibility(dataset.problem);
    return cause ? describe(dataset, *cause) : "";
  }

  ReadOptions options = [] {
    ReadOptions whole = with_capacity("3");
    whole.decimals = 0;
    return whole;
  }();
};

TEST_F(Links, ComeAsRowsOrAsAResult) {
  EXPECT_EQ(read("from,to,rule,cost\nB,A,keep,7\nS,D,FORBID,\nA,B,Keep,7\n"),
            "S-D forbid; A-B keep 7; ");
  EXPECT_EQ(read("A,B,keep\nS,D,forbid\n"), "S-D forbid; A-B keep; ");
  EXPECT_EQ(read("Action;Source;Target\nforbid;A;B\n"), "A-B forbid; ");
  EXPECT_EQ(read("parent,child,cost,load\nS,A,99,2\nA,B,99,1\n"), "S-A keep; A-B keep; ");
  EXPECT_EQ(read(R"({"edges": [{"parent": "S", "child": "D", "cost": 99}]})"), "S-D keep; ");
  EXPECT_TRUE(has(notices(with("from,to\nA,B\n")), "are all kept"));
}

TEST_F(Links, AreRefusedWithTheirLineAndTheCause) {
  for (const auto& [links, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"from,to,rule\nA,B,keep\nA,X,keep\n", "3: the link from 'A' to 'X' names 'X'"},
           {"from,to,rule\nA,A,keep\n", "is a loop"},
           {"from,to,rule\nA,B,prefer\n", "the rule is keep or forbid, not 'prefer'"},
           {"from,to,rule\nA,B,keep\nB,A,forbid\n", "line 2, where it is kept"},
           {"from,to,rule,cost\nA,B,keep,-1\n", "the cost -1 is negative"},
           {"from,to,rule,cost (EUR/m)\nA,B,keep,1\n", "is a rate"},
           {"from,to,rule,capacity (MW)\nA,B,keep,1\n", "each terminal has a demand of 1"},
           {"from,to,cost\nA,B,5\n", "needs the columns from, to and rule"},
           {"A,B,keep,2,5\n", "there is no header"}}) {
    EXPECT_TRUE(has(read(links), cause)) << links;
  }
}

TEST_F(Links, ThatBreakARuleAreNamedWithIt) {
  const std::string head = "from,to,rule,capacity\n";
  EXPECT_EQ(why_none(head + "A,B,keep,\nB,C,keep,\n"), "");
  EXPECT_EQ(
      why_none(head + "S,A,keep,1\nA,B,keep,\n"),
      "the kept link from 'S' to 'A' carries a load of at least 2, above its own capacity of 1");
  EXPECT_TRUE(has(why_none(head + "A,B,keep,\nB,D,keep,\nD,A,keep,\n"), "closes a cycle"));
  EXPECT_TRUE(has(why_none(head + "A,B,keep,\nB,C,keep,\nB,D,keep,\n"), "breaks the capacity"));
  options.rules.max_feeders = "2";
  EXPECT_TRUE(has(why_none(head + "S,A,keep,\nS,B,keep,\nS,C,keep,\n"),
                  "the kept link from 'S' to 'C' breaks max-feeders: "));
  options.rules.no_crossings = true;
  EXPECT_TRUE(has(
      why_none(head + "A,B,keep,\nC,D,keep,\n", "name,x,y\nS,9,9\nA,0,0\nB,2,2\nC,0,2\nD,2,0\n"),
      "the kept link from 'C' to 'D' breaks no-crossings: "));
  options.rules.max_feeder_length = Decimal{5};
  EXPECT_TRUE(has(why_none(head + "S,B,keep,\n"),
                  "the kept link from 'S' to 'B' has a length of 6.000, above"));
}

TEST_F(Links, ThatAreKeptAreExemptFromTheLengthAndTheClearance) {
  options.rules.max_length = Decimal{4};
  options.rules.clearance = "1";
  const Dataset dataset = with("from,to,rule\nA,C,keep\n");
  EXPECT_EQ(spell(dataset), "S:0 | A:1 3 | B:1 - 3 | C:1 - 6 3 | D:1 7 - 4 -");
  const CheckedTree checked = parse_tree("tree", "S,A\nA,B\nA,D\nB,C\n", dataset);
  std::string kinds;
  for (const Violation& violation : checked.violations) kinds += violation.kind + " ";
  EXPECT_EQ(kinds, "max-length capacity links ");
}

TEST_F(Links, AndFixedCostsSplitTheCostByKind) {
  options.decimals.reset();
  options.roots = {"S"};
  options.rules.feeder_cost = Decimal{25, -1};
  options.rules.extra_length = Decimal{1};
  options.rules.opening_cost = Decimal{100};
  options.rules.cable_list = {{"", {1}, {10}}, {"", {3}, {20}}};
  const Dataset dataset =
      with("from,to,rule,cost\nS,C,keep,0.25\n", "from,to,cost\nS,A,3\nA,B,4\nS,C,5\n");
  const CheckedTree checked = parse_tree("tree", "S,A\nA,B\nS,C\n", dataset);
  std::string parts;
  for (const auto& [kind, cost] : split_cost(dataset, checked.tree))
    parts += kind + " " + format_cost(dataset, cost) + "; ";
  EXPECT_EQ(
      parts,
      "edges 100.00; extra_length 30.00; feeder_cost 2.50; kept_links 0.25; opening_cost 100.00; ");
  EXPECT_EQ(checked.cost, 23275);
}

TEST(OpeningCosts, ComeFromColumnsAndPropertiesAlike) {
  for (const char* const text :
       {"name,type,x,y,Opening cost "
        "(EUR)\nA,turbine,1000,0,\nR,substation,0,0,7\nS,substation,900,0,\n",
        R"({"type": "FeatureCollection", "features": [
  {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 50]}, "properties": {"name": "A"}},
  {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 50.1]},
   "properties": {"name": "R", "type": "substation", "opening_cost": 7}},
  {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1.1, 50]},
   "properties": {"name": "S", "type": "substation"}}]})"}) {
    ReadOptions options = with_capacity("3");
    options.decimals = 0;
    options.rules.opening_cost = Decimal{2};
    const Dataset dataset = parse(text, options);
    ASSERT_EQ(dataset.problem.rules().size(), 1U) << text;
    EXPECT_EQ(dataset.problem.rules()[0]->code(),
              rules::opening_cost(std::vector<Cost>{7, 2})->code());
  }
}

}  // namespace
}  // namespace cmst::io
