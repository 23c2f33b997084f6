// Claims, drawings, arrays of parents and groups of terminals.

#include <fmt/format.h>

#include <random>

#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "io/write/verdict_writer.hpp"
#include "io/write/write_report.hpp"
#include "rules/rules.hpp"

namespace cmst::io {
namespace {

constexpr const char* kFourSites = "name,x,y\nS,0,0\nA,800,0\nB,800,600\nC,0,600\nD,-300,400";

Dataset four_sites(RuleOptions rules = {}, const char* capacity = "3") {
  ReadOptions options = with_capacity(capacity);
  options.decimals = 0;
  options.rules = std::move(rules);
  return parse(kFourSites, options);
}

// The cost, or the kinds of all violations, or the error.
std::string kinds_in(const std::string& text, const Dataset& dataset,
                     const TreeOptions& options = {}) {
  std::string kinds;
  const std::string error = error_of([&] {
    const CheckedTree checked = parse_tree("tree", text, dataset, options);
    for (const Violation& found : checked.violations)
      kinds += (kinds.empty() ? "" : " ") + found.kind;
    if (checked.valid()) kinds = format_cost(dataset, checked.cost.value_or(-1));
  });
  return kinds + error;
}

TEST(Verdict, ListsEveryViolation) {
  RuleOptions rules;
  rules.max_feeders = "1";
  EXPECT_EQ(kinds_in("from,to\nS,A\nA,B\nB,A\nB,S\nB,X\nC,C", four_sites({}, "1")),
            "repeated-edge cycle unknown-vertex loop capacity unconnected unconnected");
  Dataset strings = four_sites(rules, "1");
  strings.problem.add_rule(cmst::rules::max_degree(1));
  EXPECT_EQ(kinds_in("S,A\nA,B\nS,C\nC,D", strings),
            "capacity capacity max-feeders max-degree max-degree");
  EXPECT_EQ(kinds_in("S,A\nA,B\nS,C", four_sites(rules)), "unconnected max-feeders");
  const Dataset dataset = four_sites({}, "1");
  const std::string json =
      verdict_to_json(dataset, parse_tree("tree", "S,A\nA,B\nS,C\nS,D", dataset));
  EXPECT_TRUE(has(json, R"("cost": 2500,)"));
  EXPECT_TRUE(has(json, R"(above the capacity 1", "vertices": ["A"]})"));
}

TEST(Verdict, AgreesWithTheSolversCheckOnRandomParents) {
  RuleOptions rules;
  rules.max_feeders = "2";
  rules.no_crossings = true;
  rules.cable_list = {{"a", {1}, {1}}, {"b", {3}, {25, -1}}};
  const Dataset dataset = four_sites(rules);
  std::mt19937 random(1);
  int valid = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    Parents parent{kNoVertex};
    while (parent.size() < 5) parent.push_back(static_cast<Vertex>(random() % 5));
    const Verdict verdict = check_tree(dataset.problem, parent);
    const CheckedTree checked = check_parents(parent, dataset);
    ASSERT_EQ(checked.valid(), verdict.valid());
    if (!verdict.valid()) continue;
    ++valid;
    EXPECT_EQ(checked.cost, verdict.cost);
  }
  EXPECT_GT(valid, 20);
}

TEST(Verdict, RefusesAResultThatContradictsItself) {
  const std::pair<const char*, const char*> cases[] = {
      {R"("status": "optimal", "cost": 2500, "lower_bound": 2500)", "2500"},
      {R"("status": "optimal", "lower_bound": 2499.2)", "2500"},
      {R"("format": 1, "status": "limit", "lower_bound": 2000, "gap": 0.2)", "2500"},
      {R"("cost": 2500, "lower_bound": 2501)", "bound"},
      {R"("lower_bound": 1e300)", "bound"},
      {R"("history": [{"lower_bound": 2600}, {"lower_bound": 1}])", "bound"},
      {R"("status": "optimal", "cost": 2500, "lower_bound": 2499)", "status"},
      {R"("status": "infeasible")", "status"},
      {R"("format": 1, "status": "limit", "lower_bound": 2000, "gap": 0)", "gap"},
      {R"("cost": 2400, "lower_bound": 2450)", "cost bound"}};
  for (const auto& [claims, kinds] : cases) {
    EXPECT_EQ(
        kinds_in(fmt::format(R"({{{}, "parent": [null, 0, 1, 0, 0]}})", claims), four_sites()),
        kinds)
        << claims;
  }
}

TEST(Drawing, HasItsCablesJudgedAndPriced) {
  RuleOptions rules;
  rules.cable_list = {{"thin", {1}, {1}}, {"thick", {3}, {2}}};
  const Dataset dataset = four_sites(rules);
  const std::string schedule =
      "Cable,From,To,Type\nc1,S,A,thick\nc2,A,B,Thick\nc3,S,C,thin\nc4,S,D,thin";
  EXPECT_EQ(kinds_in(schedule, dataset), "3300");
  EXPECT_TRUE(has(parse_tree("tree", schedule, dataset).notices.at(0),
                  "has the cable 'thick', where 'thin' would do"));
  EXPECT_EQ(kinds_in(schedule, dataset, {.as_drawn = true}), "3900");
  const std::string overloaded = replaced(schedule, "thick", "thin");
  EXPECT_TRUE(has(parse_tree("tree", overloaded, dataset).notices.at(0),
                  "a load of 2 on the cable 'thin', which holds 1"));
  EXPECT_EQ(kinds_in(overloaded, dataset, {.as_drawn = true}), "cable");
  EXPECT_EQ(kinds_in(replaced(schedule, "Thick", "gold"), dataset, {.as_drawn = true}), "cable");

  const std::string plant =
      "electrical_collection_array:\n  edges: [[-1, 0, 0], [0, 1, 0], [-1, 2, 1], [-1, 3, 1]]\n"
      "  cables: {cable_type: [0, 1], capacity: [3, 1]}";
  EXPECT_EQ(kinds_in(plant, dataset, {.as_drawn = true}), "3900");
  EXPECT_EQ(kinds_in(replaced(plant, "[3, 1]}", "[1, 3]}"), four_sites(), {.as_drawn = true}),
            "cable");
}

TEST(Drawing, HasItsRoutesJudgedAndPriced) {
  RuleOptions rules;
  rules.zone_list = {
      {"wreck", StatedZone::Kind::kObstacle, {{400, -300}, {410, 0}, {400, 300}}},
      {"lease", StatedZone::Kind::kBorder, {{-900, -900}, {900, -900}, {900, 900}, {-900, 900}}}};
  rules.clearance = "50";
  rules.no_crossings = true;
  const Dataset dataset = four_sites(rules);
  const auto drawn = [&](const char* points, bool as_drawn = true) {
    return kinds_in(fmt::format("from,to,wkt\nS,A,\"LINESTRING ({})\"\nA,B,\nS,C,\nS,D,", points),
                    dataset, {.as_drawn = as_drawn});
  };
  EXPECT_EQ(drawn("0 0, 400 300, 800 0"), "2700");
  EXPECT_EQ(drawn("801 0, 800 -400, 0 -400, 0 0"), "3300");
  EXPECT_EQ(drawn("0 0, 800 0", false), "2700");
  EXPECT_EQ(drawn("0 0, 800 0"), "zones");
  EXPECT_EQ(drawn("0 0, 400 -950, 800 0"), "zones");
  EXPECT_EQ(drawn("0 0, 10 570, 800 0"), "zones clearance");
  EXPECT_EQ(drawn("0 0, 400 400, 850 400, 800 0"), "no-crossings");
  EXPECT_EQ(drawn("0 0, 400 300, 800 600"), "route");
  EXPECT_EQ(drawn("0 0, x y"), "route");
}

TEST(Drawing, OfOurOwnResultsIsWhatWasPriced) {
  for (const auto& [sites, unit] :
       {std::pair("name,x,y\nS,0,0\nA,800,0\nB,800,600", 100.0),
        std::pair("name,lon,lat\nS,0,0\nA,0.008,0\nB,0.008,0.006", 0.001)}) {
    ReadOptions options;
    options.rules.cable_list = {{"", {1}, {17, -1}}, {"", {2}, {23, -1}}};
    options.rules.zone_list = {{"wreck",
                                StatedZone::Kind::kObstacle,
                                {{4 * unit, -unit}, {5 * unit, 0}, {4 * unit, 3 * unit}}}};
    const Dataset dataset = parse(sites, options);
    Report report;
    report.tree = parse_tree("tree", "S,A\nA,B", dataset).tree;
    for (const auto write : {to_json, to_csv, to_geojson, to_windio}) {
      const std::string text = write(dataset, report);
      EXPECT_EQ(parse_tree("tree", text, dataset).notices, std::vector<std::string>()) << text;
      EXPECT_EQ(kinds_in(text, dataset, {.as_drawn = true}), format_cost(dataset, report.tree.cost))
          << text;
    }
  }
}

TEST(BareRows, MayBeAnArrayOfParents) {
  for (const char* text :
       {"-1 0 1 0 0", "0,0,1,0,0", "0 1 2 1 1", "parent\n0\n1\n0\n0", "-1 0 -1 -1",
        "[None, 0, 1, 0, 0]", "[-1  0  1\n  0  0]", "[null, 0, 1, 0, 0]", R"(["S", "A", "S", "S"])",
        R"({"parents": {"S": null, "A": "S", "B": "A", "C": "S", "D": "S"}})",
        "S -1\nA S\nB A\nC S\nD S"}) {
    EXPECT_EQ(kinds_in(text, four_sites()), "2500") << text;
  }
  EXPECT_EQ(kinds_in("-1 2 1 0 0", four_sites()), "repeated-edge unconnected unconnected");
  // The root is the third of the file.
  ReadOptions options = with_columns("");
  options.roots = {"B"};
  EXPECT_EQ(kinds_in("1 2 -1 2 3", parse(kFourSites, options)), "2561");
}

TEST(BareRows, MayBeGroupsOfTerminals) {
  for (const char* text :
       {"A B\nC D", "B,A\nD,C", "S A B S\nS D C S", "Route #1: 1 2\nRoute #2: 3 4\nCost 99",
        "[['A', 'B'], ['C', 'D']]", R"({"groups": [["A", "B"], ["C", "D"]]})"}) {
    EXPECT_EQ(kinds_in(text, four_sites()), "2261") << text;
  }
  EXPECT_EQ(kinds_in("A B C\nD", four_sites()), "2500");
  EXPECT_EQ(kinds_in("A B C\nC D", four_sites()), "repeated-vertex");
  EXPECT_EQ(kinds_in("A B C", four_sites()), "unconnected");
  EXPECT_EQ(kinds_in("A B\nC D", four_sites({}, "1")), "capacity capacity");
  EXPECT_EQ(kinds_in("A B\nC D", four_sites(), {.format = "edges"}),
            "unconnected unconnected unconnected unconnected");
}

TEST(BareRows, ThatFitTwoReadingsGetAQuestion) {
  EXPECT_TRUE(
      has(kinds_in("0 1 2 3 4", four_sites({}, "4")), "choose with --tree-format parents or"));
  EXPECT_EQ(kinds_in("0 1 2 3 4", four_sites({}, "4"), {.format = "parents"}), "2561");
  EXPECT_EQ(kinds_in("0 1 2 3 4", four_sites({}, "4"), {.format = "groups"}), "2261");
}

}  // namespace
}  // namespace cmst::io
