#include <cmath>
#include <set>

#include "io/draw/placement.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "io/text/text.hpp"
#include "io/write/generate.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

Report report_of(const Dataset& dataset, Parents parent) {
  Report report;
  report.status = "optimal";
  report.lower_bound = check_tree(dataset.problem, parent).cost;
  report.tree = {std::move(parent), report.lower_bound};
  return report;
}

Report star_report(const Dataset& dataset) {
  Parents parent(dataset.problem.size(), kRoot);
  parent[kRoot] = kNoVertex;
  return report_of(dataset, parent);
}

class StoppedRun : public testing::Test {
 protected:
  void SetUp() override {
    ReadOptions options = with_capacity("3");
    options.roots = {"Hub"};
    options.demands = sample("demands.csv");
    dataset = read_dataset(sample("edges.csv"), options);
    report.status = "limit";
    report.tree = {{kNoVertex, 0, 0, 2}, 2650};
    report.lower_bound = 1325;
    report.algorithm = "cut";
    report.ranks = 2;
    report.nodes = 1234;
    report.seconds = 1.5;
    report.history = {{0, 0, kNoTree}, {0.25, 1325, 2650}};
    report.settings = {{"algorithm", std::string("auto")},
                       {"seed", std::int64_t{1}},
                       {"time_limit", 1.5},
                       {"node_limit", {}},
                       {"central_arc_rule", true}};
  }
  Dataset dataset;
  Report report;
};

// The fixture is a released result. It must always read, and keys may only be added to it.
TEST_F(StoppedRun, JsonIsTheStoredFormat) {
  const std::string written = to_json(dataset, report);
  const std::string stored = read_file(sample("result-format-1.json"));
  std::size_t at = 0;
  for (std::string_view rest = stored; !rest.empty();) {
    const std::string_view line = take_line(rest);
    at = written.find(line, at);
    ASSERT_NE(at, std::string::npos) << line;
  }
  EXPECT_EQ(read_tree(sample("result-format-1.json"), dataset).tree, report.tree);
}

TEST_F(StoppedRun, EachFormatSpeaksInTheUsersUnits) {
  EXPECT_EQ(to_csv(dataset, report),
            "\uFEFFparent,child,cost,load,subtree\nHub,Århus,10.50,1.5,1\nHub,B,12.00,3.0,2\nB,C,4."
            "00,1.0,2\n");
  EXPECT_TRUE(has(to_summary(dataset, report),
                  "cost         26.50\nlower bound  13.25\ngap          50.00%\n"));
  EXPECT_TRUE(has(to_summary(dataset, report), "      2      3.0       16.00  B, C\n"));
  EXPECT_TRUE(has(to_dot(dataset, report), "v2 -> v3 [label=\"4.00\", cost=4.00, load=1.0"));
  const std::string picture = to_svg(dataset, report);
  EXPECT_TRUE(
      has(picture, "edges: cost 26.50, not proven optimal (limit): lower bound 13.25, gap 50.00%"));
  EXPECT_TRUE(has(picture, "stroke-width=\"5.00\"><title>Hub to B: cost 12.00, load 3.0"));
  EXPECT_TRUE(has(picture, "stroke-width=\"3.00\"><title>Hub to Århus"));
}

TEST_F(StoppedRun, AResultMayBeWithoutATree) {
  report.tree = {};
  EXPECT_TRUE(has(
      to_json(dataset, report),
      "\"cost\": null,\n  \"cost_by_kind\": null,\n  \"lower_bound\": 13.25,\n  \"gap\": null"));
  EXPECT_TRUE(has(to_svg(dataset, report), "no tree yet (limit), lower bound 13.25"));
  report.status = "infeasible";
  report.lower_bound = kNoTree;
  EXPECT_TRUE(has(to_json(dataset, report), "\"lower_bound\": null"));
  EXPECT_TRUE(
      has(to_summary(dataset, report), "status       infeasible\ncost         none\nsearch"));
  EXPECT_TRUE(has(to_dot(dataset, report), "infeasible: no tree exists"));
  EXPECT_EQ(to_csv(dataset, report), "parent,child,cost,load,subtree\n");
}

TEST(Writers, LabelsStayText) {
  const Dataset dataset = parse(
      "name,x,y\n=1+1,0,0\n'=1+1,1,0\n\"a;@b\",2,0\n\"<b>&lt;\"\"\\N\",3,0\n\"\x1B[2J\nz\",4,0\n-1,"
      "5,0");
  const Report report = star_report(dataset);
  const std::string csv = to_csv(dataset, report);
  for (const char* cell : {"\n'=1+1,''=1+1,", ",\"a;'@b\",", R"(,"<b>&lt;""\N",)", ",'-1,"})
    EXPECT_TRUE(has(csv, cell));
  EXPECT_TRUE(has(to_svg(dataset, report), ">&lt;b&gt;&amp;lt;\"\\N</text>"));
  EXPECT_TRUE(has(to_dot(dataset, report), R"(label="<b>&amp;lt;\"\\N")"));
  for (const auto write : {to_summary, to_json, to_dot, to_svg}) {
    EXPECT_EQ(write(dataset, report).find('\x1B'), std::string::npos);
  }
  EXPECT_EQ(parse_tree("csv", csv, dataset).tree, report.tree);
  EXPECT_EQ(parse_tree("json", to_json(dataset, report), dataset).tree, report.tree);
}

TEST(Writers, CsvReadsBackWhenLabelsHoldOtherDelimiters) {
  const Dataset dataset = parse("name,x,y\nr,0,0\na;1;2;3;4;5;b,3,4");
  const Report report = star_report(dataset);
  EXPECT_EQ(parse_tree("csv", to_csv(dataset, report), dataset).tree, report.tree);
}

TEST(Writers, JsonKeepsEveryDigit) {
  const Dataset dataset = parse("0,123456789012345.678\n123456789012345.678,0");
  const std::string json = to_json(dataset, star_report(dataset));
  EXPECT_TRUE(has(json, "\"cost\": 123456789012345.678,"));
  EXPECT_TRUE(parse_tree("json", json, dataset).valid());
  EXPECT_FALSE(parse_tree("json", replaced(json, ".678", ".679"), dataset).valid());
}

TEST(Writers, TheSummarySaysHowDistancesWereRounded) {
  const Dataset dataset = read_dataset(sample("places.csv"), with_capacity("1"));
  EXPECT_TRUE(
      has(to_summary(dataset, star_report(dataset)), "rounded to 0 decimals, which keeps six"));
}

TEST(Writers, SubtreesHaveDistinctColours) {
  std::set<std::string> colours;
  for (int subtree = 0; subtree < 300; ++subtree) colours.insert(subtree_colour(subtree));
  EXPECT_EQ(colours.size(), 300U);
}

TEST(Layout, RecoversPointsFromTheirDistances) {
  const Dataset dataset = parse(generate({Recipe::Family::kTe, 90, {}, 3}));
  const Layout layout = lay_out(dataset, {});
  ASSERT_EQ(layout.kind, Layout::Kind::kFitted);
  for (Vertex v = 1; v < dataset.problem.size(); ++v) {
    const Point a = layout.points[v - 1];
    const Point b = layout.points[v];
    EXPECT_NEAR(std::hypot(a.x - b.x, a.y - b.y), dataset.problem.cost(v - 1, v), 2) << v;
  }
}

TEST(Layout, SpreadsTheTreeWhereNoPointsFit) {
  const Dataset dataset = parse(generate({Recipe::Family::kCm, 30, {}, 3}), {});
  const Layout layout = lay_out(dataset, outline(dataset.problem, star_report(dataset).tree));
  ASSERT_EQ(layout.kind, Layout::Kind::kRadial);
  const auto radius = [&](Vertex v) { return std::hypot(layout.points[v].x, layout.points[v].y); };
  for (Vertex v = 2; v < dataset.problem.size(); ++v) {
    if (dataset.problem.cost(kRoot, v) > dataset.problem.cost(kRoot, 1)) {
      EXPECT_GT(radius(v), radius(1));
    }
  }
}

}  // namespace
}  // namespace cmst::io
