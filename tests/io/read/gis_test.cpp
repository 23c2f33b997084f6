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

TEST(Windio, TakesEitherSchema) {
  const Dataset dataset = read_dataset(sample("farm.yaml"), with_columns(""));
  EXPECT_EQ(spell(dataset), "substation:0 | WT1:1 5000 | WT2:1 12000 8544");
  EXPECT_TRUE(has(notices(dataset), "the substation's capacity"));
  const std::string older = "layouts:\n  initial_layout:\n    coordinates: {x: [30.], y: [40.]}\n";
  const std::string station = "electrical_substations:\n  coordinates: {x: [0], y: [0]}\n";
  EXPECT_EQ(whole(older + station), "substation:0 | 0:1 50");
  EXPECT_TRUE(has(whole(older), "the wind farm has no electrical_substations"));
  EXPECT_EQ(whole(older + replaced(station, "[0]", "[0, 30]")),
            "substation1:0 | substation2:0 42 | 0:1 50 10");
  EXPECT_TRUE(has(whole(replaced(older, "[30.]", "[1, 2]") + station),
                  "in:3: x has 2 values, but y has 1"));
  const std::string two = older + "  final:\n    coordinates: {x: [3], y: [4]}\n" + station;
  EXPECT_TRUE(has(whole(two), "choose one with --name: 'initial_layout', 'final'"));
  EXPECT_EQ(whole(two, with_capacity("9", "final")), "substation:0 | 0:1 5");
}

TEST_F(InFolder, WindioFollowsTheIncludesThatItNeeds) {
  std::filesystem::create_directory(folder + "/plant");
  put("plant/layout.yaml", "coordinates: {x: [30], y: [40]}");
  put("plant/farm.yaml",
      "layouts: [!include layout.yaml]\nturbines: !include absent.yaml\nelectrical_substations:\n"
      "- electrical_substation: {coordinates: {x: [0], y: [0]}}");
  const auto system = [this](const std::string& farm) {
    return put("system.yaml", "site: !include wind.nc\nwind_farm: !include " + farm);
  };
  const Dataset dataset = read_dataset(system("plant/farm.yaml"), with_columns(""));
  EXPECT_EQ(spell(dataset), "substation:0 | 0:1 50");
  EXPECT_EQ(std::ranges::count(dataset.sources, folder + "/plant/layout.yaml"), 1);
  put("loop.yaml", "!include loop.yaml");
  const std::pair<const char*, const char*> cases[] = {
      {"loop.yaml", "past the limit of 1000 uses"},
      {"absent.yaml", "which is no file"},
      {"http://farm.invalid/a.yaml", "a network address"}};
  for (const auto& test : cases) {
    EXPECT_TRUE(has(error_of([&] { read_dataset(system(test.first), {}); }), test.second));
  }
}

TEST(Documents, PastALimitAreRefused) {
  std::string laughs = "layouts: []\na0: &a0 [x]\n";
  std::string folders;
  for (int i = 1; i < 70; ++i) {
    laughs += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
    folders = fmt::format("<Folder>{}</Folder>", folders);
  }
  EXPECT_TRUE(has(outcome(laughs), "expands past the limit"));
  for (const std::string& deep :
       {"layouts: " + std::string(100, '['), "layouts: " + std::string(100000, '['),
        R"({"a": )" + std::string(100000, '['), "<kml>" + folders + "</kml>"}) {
    EXPECT_TRUE(has(outcome(deep), "nests past the limit of 64 levels"));
  }
  EXPECT_TRUE(
      has(outcome("<!DOCTYPE kml [<!ENTITY a \"b\">]><kml>&a;</kml>"), "declares entities"));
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
