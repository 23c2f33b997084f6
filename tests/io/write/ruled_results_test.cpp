// The writers, on instances with several roots and with rules.

#include <cmath>

#include "io/draw/placement.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

Report optimal(const Dataset& dataset, const Parents& parent) {
  Report report;
  report.status = "optimal";
  report.lower_bound = check_tree(dataset.problem, parent).cost;
  report.tree = {parent, report.lower_bound};
  return report;
}

/// West feeds a, around a rock, and b behind it. East feeds c, and Idle nothing.
class RuledResult : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    ReadOptions options;
    options.decimals = 0;
    options.rules.cables =
        put("cables.csv", "name,capacity,price\n=<big>,2,30\nspare,3,50\nthin,1,10\n");
    options.rules.zones =
        put("zones.csv", "zone,kind,x,y\nR&R,obstacle,3,-9\nR&R,obstacle,3,4\nR&R,obstacle,4,-9\n");
    dataset = parse(
        "name,type,x,y\nWest,substation,0,0\nEast,substation,20,0\nIdle,substation,30,9\n"
        "a,turbine,6,0\nb,turbine,8,0\nc,turbine,20,1.5\n",
        options);
    report = optimal(dataset, {kNoVertex, kNoVertex, kNoVertex, 0, 3, 1});
  }
  Dataset dataset;
  Report report;
};

TEST_F(RuledResult, JsonHasRootsLengthsCablesAndRoutes) {
  const std::string json = to_json(dataset, report);
  EXPECT_TRUE(has(json, "\"root\": \"West\",\n  \"roots\": [\"West\", \"East\", \"Idle\"],"));
  EXPECT_TRUE(has(json,
                  R"({"parent": "West", "child": "a", "cost": 300, "load": 2, "length": 10.0, )"
                  R"("cable": "=<big>", "route": [[0.0, 0.0], [3.0, 4.0], [6.0, 0.0]]})"));
  EXPECT_TRUE(has(json, R"("length": 1.5, "cable": "thin", "route": [[20.0, 0.0], [20.0, 1.5]]})"));
}

TEST_F(RuledResult, TheOtherFormatsHaveThemToo) {
  EXPECT_TRUE(
      has(to_csv(dataset, report),
          "parent,child,cost,load,subtree,root,length,cable,route,name,feeder,order_length,"
          "utilisation,length_unit,load_unit,cost_unit,total_length_of_type,total_cost_of_type\n"
          "West,a,300,2,1,West,10.0,'=<big>,\"LINESTRING (0 0, 3 4, 6 "
          "0)\",F1-1,F1,10.0,1.0000,,,,10.0,300\n"));
  const std::string graph = to_dot(dataset, report);
  EXPECT_TRUE(has(graph, "v2 [label=\"Idle\", shape=box"));
  EXPECT_TRUE(has(graph, "length=\"1.5\", cable=\"thin\"];"));
  const std::string map = to_geojson(dataset, report);
  EXPECT_TRUE(has(map, R"("name": "Idle", "type": "root")"));
  EXPECT_TRUE(has(map, R"("LineString", "coordinates": [[0.0, 0.0], [3.0, 4.0], [6.0, 0.0]])"));
  const std::string plant = to_windio(dataset, report);
  EXPECT_TRUE(has(plant, "    - [-3, 0, 0]\n    - [0, 1, 2]\n    - [-2, 2, 2]\n"));
  EXPECT_TRUE(has(plant, "capacity: [2, 3, 1]\n    cost: [30.0, 50.0, 10.0]\n"));
}

TEST_F(RuledResult, EachFormatReadsBack) {
  for (const auto write : {to_json, to_csv, to_geojson, to_windio}) {
    const std::string text = write(dataset, report);
    EXPECT_EQ(parse_tree("tree", text, dataset).tree, report.tree) << text;
  }
}

TEST_F(RuledResult, TheSummaryAddsUpByRootAndByCable) {
  const std::string summary = to_summary(dataset, report);
  EXPECT_TRUE(has(summary, "3 terminals, roots West, East and Idle, capacity 3"));
  EXPECT_TRUE(has(summary, "length       13.50\n"));
  EXPECT_TRUE(has(summary,
                  "      1        2         320        12.00  West\n"
                  "      1        1          15        1.500  East\n"
                  "      0        0           0         0.00  Idle\n"));
  EXPECT_TRUE(has(summary,
                  "cable\n      2        1          35        3.500  thin\n"
                  "      1        2         300        10.00  =<big>\n\n"));
  EXPECT_TRUE(has(summary, "320  West: a, b\n"));
}

TEST_F(RuledResult, ThePictureShowsZonesRoutesAndALegend) {
  const std::string picture = to_svg(dataset, report);
  for (const char* part :
       {"<title>R&amp;R</title></polygon>", "<title>Idle: root, not opened</title>",
        "length 10.00, =&lt;big&gt;</title></polyline>", ">thin: load up to 1, length 3.500<",
        ">Obstacle<"}) {
    EXPECT_TRUE(has(picture, part));
  }
  EXPECT_FALSE(has(picture, "spare"));
  EXPECT_FALSE(has(picture, "Border"));
  EXPECT_TRUE(has(to_svg(dataset, {}), "</polygon>"));
}

TEST(Layout, KeepsSeveralRootsApartWithoutCoordinates) {
  ReadOptions options = with_capacity("9");
  options.roots = {"r", "s", "t"};
  const Dataset dataset = parse("from,to,cost\nr,a,1\ns,b,2\nb,c,1\nt,c,7\n", options);
  const Layout layout = lay_out(
      dataset,
      outline(dataset.problem, optimal(dataset, {kNoVertex, kNoVertex, kNoVertex, 0, 1, 4}).tree));
  ASSERT_EQ(layout.kind, Layout::Kind::kRadial);
  for (Vertex v = 0; v < dataset.problem.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      EXPECT_GT(std::hypot(layout.points[u].x - layout.points[v].x,
                           layout.points[u].y - layout.points[v].y),
                0.4);
    }
  }
}

}  // namespace
}  // namespace cmst::io
