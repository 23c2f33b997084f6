// GeoJSON, KML and windIO, in and out.

#include <fmt/format.h>

#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

constexpr const char* kFarm = "S:0 | A:1 7421";

std::string geojson(const std::string& a, const std::string& b, const std::string& crs = "") {
  return fmt::format(
      R"({{"type": "FeatureCollection", {}"features": [
    {{"type": "Feature", "properties": {{"name": "S"}}, "geometry": {{"type": "Point", "coordinates": [{}]}}}},
    {{"type": "Feature", "properties": {{"name": "A"}}, "geometry": {{"type": "Point", "coordinates": [{}]}}}}]}})",
      crs.empty() ? "" : R"("crs": {"type": "name", "properties": {"name": ")" + crs + R"("}}, )",
      a, b);
}

TEST(Geojson, TakesPointsAndSaysWhatItSkips) {
  const Dataset dataset = read_dataset(sample("farm.geojson"), with_columns(""));
  EXPECT_EQ(spell(dataset), "S:0.0 | A:2.5 7421");
  EXPECT_TRUE(has(notices(dataset), "skipped 1 Polygon"));
}

TEST(Geojson, HeedsItsCoordinateSystem) {
  EXPECT_EQ(whole(geojson("0.025, 54.05", "-0.05, 54.1, 90", "urn:ogc:def:crs:OGC:1.3:CRS84")),
            kFarm);
  EXPECT_EQ(whole(geojson("2782.987, 7179631.40", "-5565.975, 7189117.99", "EPSG:3857")), kFarm);
  EXPECT_EQ(whole(geojson("0, 0", "30, 40", "urn:ogc:def:crs:EPSG::25832")), "S:0 | A:1 50");
  EXPECT_EQ(whole(geojson("500000, 6000000", "500030, 6000040")), "S:0 | A:1 50");
  EXPECT_TRUE(
      has(whole(geojson("10, 50", "10, 100")), "in: feature 2: the latitude '100' is not within"));
  EXPECT_TRUE(has(whole(geojson("10, 50", "10")), "in: feature 2: a point needs two coordinates"));
  EXPECT_TRUE(has(whole(R"({"a": 1})"), "this is JSON, but not GeoJSON"));
}

TEST(Kml, TakesPlacemarksFromEveryFolder) {
  const Dataset dataset = read_dataset(sample("farm.kml"), with_columns(""));
  EXPECT_EQ(spell(dataset), "S:0.0 | A & B:2.5 7421");
  EXPECT_TRUE(has(notices(dataset), "1 LineString, 1 NetworkLink (not followed)"));
  EXPECT_EQ(whole("<?xml version='1.0' "
                  "encoding='windows-1251'?><kml><Placemark><name>\xDE\xE3</"
                  "name><Point><coordinates>1,2</coordinates></Point></Placemark></kml>"),
            "Юг:0");
  expect_refused(
      {{"<kml>\n<Placemark></kml>", "in:2: not valid XML"},
       {"<kml><Placemark><Point><coordinates>1 2</coordinates></Point></Placemark></kml>",
        "placemark 1: expected one longitude"},
       {"<!DOCTYPE html><html><br></html>", "this is XML or HTML, but not KML"}});
}

TEST(MapOutputs, ReadBackAsTheTreeAndAsTheInstance) {
  for (const char* text : {"name,x,y\n\"a \"\"#: b\",0,0\nno,3000.5,4000\n-1,0,1e4",
                           "name,lat,lon\nS,54,359.9\nÅ,54.1,0.1\n7,54,0"}) {
    const Dataset dataset = parse(text);
    Report report;
    report.tree = {{kNoVertex, 2, 0}, dataset.problem.cost(0, 2) + dataset.problem.cost(1, 2)};
    for (const std::string& output : {to_geojson(dataset, report), to_windio(dataset, report)}) {
      EXPECT_EQ(parse_tree("tree", output, dataset).tree, report.tree) << output;
      EXPECT_EQ(parse(output).problem.cost(0, 1), dataset.problem.cost(0, 1)) << output;
    }
    EXPECT_TRUE(has(to_windio(dataset, report), "- [-1, 1, 0]\n    - [1, 0, 0]\n"));
  }
}

TEST(MapOutputs, GeojsonHasLongitudeFirstAndIsCutAtTheAntimeridian) {
  const auto map_of = [](const char* text) {
    const Dataset dataset = parse(text);
    Report report;
    report.tree = {{kNoVertex, 0}, dataset.problem.cost(0, 1)};
    return to_geojson(dataset, report);
  };
  EXPECT_TRUE(has(map_of("lat,lon\n10,179\n12,-179"),
                  "[[[179.0, 10.0], [180.0, 11.0]], [[-180.0, 11.0], [-179.0, 12.0]]]"));
  EXPECT_TRUE(has(map_of("x,y,lat,lon\n0,0,54,3\n900,0,54,3.5"), "[[3.0, 54.0], [3.5, 54.0]]"));
  EXPECT_TRUE(has(error_of([] { check_report_path("a.geojson", parse("0,1\n1,0")); }),
                  "needs coordinates"));
}

}  // namespace
}  // namespace cmst::io
