// The YAML of windIO and of OptiWindNet, and the limits on documents.

#include <fmt/format.h>

#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

// Two turbines and a substation; `more` adds keys to the farm.
std::string windio_farm(const std::string& more = "", const std::string& crs = "") {
  return fmt::format(
      "layouts:\n- coordinates: {{x: [300, 0], y: [400, 900]{0}}}\nelectrical_substations:\n"
      "- electrical_substation:\n    coordinates: {{x: [0], y: [0]{0}}}\n{1}",
      crs.empty() ? "" : ", crs: " + crs, more);
}
constexpr const char* kWindioFarm = "substation:0 | 0:1 500 | 1:1 900 583";

std::string indented(const std::string& text) { return "  " + replaced(text, "\n", "\n  ") + '\n'; }

std::string windio_system(const std::string& site, const std::string& farm = windio_farm()) {
  return "site:\n" + indented(site) + "wind_farm:\n" + indented(farm);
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

TEST(Windio, TakesEveryShapeOfDocument) {
  const std::string stations = "electrical_substations: [{coordinates: {x: 0, y: 0}}]";
  for (const std::string& text :
       {windio_farm(), "```yaml\n" + windio_farm() + "```\n",
        "%YAML 1.1\n---\n" + windio_farm() + "...\n---\n", "-\n" + indented(windio_farm()),
        "wind_farm:\n-\n" + indented(windio_farm()), windio_farm("cross_section:\n- 95\n"),
        "{name: a, layouts: {coordinates: {x: [300, 0], y: [400, 900]}}, " + stations + "}",
        "layouts: {coordinates: [[300, 400], {x: 0, y: 900}]}\n" + stations,
        "base: &b {x: [300, 0]}\nlayouts: {coordinates: {<<: *b, y: [400, 900]}}\n" + stations,
        std::string(R"({"layouts": [{"coordinates": {"x": [300, 0], "y": [400, 900]}}],
          "electrical_substations": [{"electrical_substation": {"coordinates": {"x": [0], "y": [0]}}}]})")}) {
    EXPECT_EQ(whole(text), kWindioFarm) << text;
  }
}

TEST(Windio, ChoosesAmongFarmsByNumberOrName) {
  const std::string two = "- name: North\n" + indented(replaced(windio_farm(), "900", "700")) +
                          "- name: South\n" + indented(windio_farm());
  EXPECT_TRUE(has(whole(two), "choose one with --name: '1', '2', or 'North', 'South'"));
  EXPECT_EQ(whole(two, with_capacity("9", "2")), kWindioFarm);
  EXPECT_EQ(whole(two, with_capacity("9", "South")), kWindioFarm);
}

TEST(Windio, ComparesCoordinateSystemsByTheirMeaning) {
  const std::string text = windio_farm("", "EPSG:32631");
  EXPECT_EQ(whole(replaced(text, "[0], crs: EPSG:32631", "[0], crs: 32631")), kWindioFarm);
  EXPECT_TRUE(has(whole(replaced(text, "[0], crs: EPSG:32631", "[0], crs: 32632")),
                  "different values of crs"));
  EXPECT_TRUE(has(whole(windio_system(
                      "boundaries: {polygons: [{x: [0, 1, 1], y: [0, 0, 1], crs: 4326}]}", text)),
                  "different values of crs"));
  EXPECT_EQ(parse(windio_farm("projection: EPSG:25832")).crs.name(), "EPSG:25832");
  EXPECT_EQ(parse(windio_farm("units: km")).metres, 1000);
}

TEST(Windio, ServesATurbineThatRoundingLeftBeyondAnOutline) {
  const auto read = [](const std::string& site) {
    return parse(windio_system(site), with_columns(""));
  };
  for (const char* site :
       {"boundaries: {polygons: [{x: [-9, 299.1, 299.1, -9], y: [-9, -9, 999, 999]}]}",
        "boundaries: {polygons: [{x: [-9, 299.1, 299.1, -9], y: [999, 999, -9, -9]}]}",
        "boundaries: {polygons: [{x: [-99, 299.5, -0.5], y: [-999, 400.1, 899.5]}]}",
        "boundaries: {circle: {center: {x: 0, y: 0}, radius: 899.2}}",
        "exclusions: {polygons: [[[299.5, 300], [500, 400], [299.5, 500]]]}",
        "exclusions: {circle: {center: {x: 400, y: 400}, radius: 100.5}}"}) {
    EXPECT_EQ(spell(read(site)), kWindioFarm) << site;
    EXPECT_TRUE(has(notices(read(site)), "up to 1 m")) << site;
  }
  EXPECT_EQ(
      spell(read("boundaries: {polygons: [{x: [-9, 298.9, 298.9, -9], y: [-9, -9, 999, 999]}]}")),
      "substation:0 | 0:1 - | 1:1 900 -");
}

TEST(Windio, HasCirclesInMetresOnTheGlobe) {
  const std::string farm =
      replaced(replaced(windio_farm("", "EPSG:4326"), "300", "0.02"), "400, 900", "0, 0.01");
  const Dataset dataset =
      parse(windio_system("exclusions: {circle: {center: {x: 0.01, y: 0}, radius: 500}}", farm));
  // Two tangents from 1113.2 m away, and the arc between them.
  EXPECT_NEAR(dataset.length(0, 1),
              2 * std::sqrt(1113.2 * 1113.2 - 500 * 500) + 1000 * std::asin(500 / 1113.2), 1);
}

TEST(Windio, TakesTheCapacityFromCablesWithoutCosts) {
  for (const char* cables :
       {"{capacity: [300, 480], turbines_supplied: [2, 3]}", "{capacity: [3, 2], cost: [~, ~]}",
        "[{cable_type: a, capacity: 2}, {cable_type: b, capacity: 3}]"}) {
    const Dataset dataset =
        parse(windio_farm(fmt::format("electrical_collection_array:\n  cables: {}", cables)), {});
    EXPECT_EQ(dataset.problem.capacity(), 3) << cables;
    EXPECT_TRUE(dataset.cables.empty());
  }
}

TEST(Windio, LimitsSeveralSubstationsByTheirMegawatts) {
  const std::string farm = windio_farm(
      "    capacity: 19\n- electrical_substation: {coordinates: {x: [9000], y: [0]}}\n");
  const std::string rated = farm + "turbines: {performance: {rated_power: 1.0e7}}";
  const auto fits = [](const Dataset& dataset) {
    return parse_tree("tree", "substation1,0\n0,1", dataset).valid();
  };
  EXPECT_FALSE(fits(parse(rated)));
  EXPECT_TRUE(fits(parse(replaced(rated, "19", "20"))));
  EXPECT_TRUE(fits(parse(rated, with_columns("max_load=none"))));
  EXPECT_EQ(parse(farm).guesses.size(), 1);
  EXPECT_TRUE(parse(farm, with_columns("max_load=none")).guesses.empty());
}

TEST(Windio, ListsWhatTheFileLeavesOpenAsAGuess) {
  const std::string mixed = replaced(windio_farm(), "900]}\n", "900]}\n  turbine_types: [0, 1]\n");
  EXPECT_EQ(parse(mixed).guesses.size(), 1);
  EXPECT_TRUE(parse(mixed, with_columns("demand=none")).guesses.empty());
  EXPECT_EQ(
      parse("site: !include absent.yaml\nwind_farm:\n" + indented(windio_farm())).guesses.size(),
      1);
  EXPECT_TRUE(parse(windio_farm()).guesses.empty());
  EXPECT_TRUE(
      has(whole(windio_farm("second_substation: {x: 700.5, y: 600.5}")), "holds a position"));
}

TEST(Windio, IsWrittenInMetresWithItsSystemAndTheCablesNames) {
  const auto written = [](const char* sites, const char* crs) {
    ReadOptions options;
    options.crs = crs;
    options.rules.cable_list = {{"Al 95", {1}, {2000}}, {"240", {2}, {3000}}};
    const Dataset dataset = parse(sites, options);
    Report report;
    report.tree = parse_tree("tree", "S,A", dataset).tree;
    const std::string text = to_windio(dataset, report);
    EXPECT_TRUE(parse_tree("tree", text, dataset, {.as_drawn = true}).valid()) << text;
    EXPECT_EQ(parse(text, {}).cables.at(0).name, "Al 95");
    return text;
  };
  const std::string kilometres = written("name,x (km),y (km)\nS,0,0\nA,3,4", "");
  EXPECT_TRUE(has(kilometres, "x: [3000.0]"));
  EXPECT_TRUE(has(kilometres, "cable_type: [\"Al 95\", \"240\"]"));
  EXPECT_TRUE(has(kilometres, "cost: [2.0, 3.0]"));
  EXPECT_TRUE(has(written("name,lat,lon\nS,54,3\nA,54.1,3", "EPSG:4230"), "crs: \"EPSG:4230\""));
  const char* const plane = "name,x,y\nS,0,0\nA,1000,4000";
  EXPECT_TRUE(has(written(plane, "25832"), "crs: \"EPSG:25832\""));
  EXPECT_FALSE(has(written(plane, "EPSG:2263"), "crs:"));
  EXPECT_TRUE(has(written(plane, "+proj=utm +zone=18 +units=ft"), "x: [304.8]"));
}

TEST(Optiwindnet, TakesLinesAndListsInThePlaneAndOnTheGlobe) {
  const std::string planar =
      "COORDINATE_FORMAT: planar\nSUBSTATIONS: [[S, 0, 0]]\nTURBINES: |-\n  A [6, 0]\n  0;8\n";
  EXPECT_EQ(whole(planar), "S:0 | A:1 6 | 1:1 8 10");
  EXPECT_EQ(whole(planar + "OBSTACLES:\n- [[3, -9], [3.1, 0], [3, 4]]"), "S:0 | A:1 10 | 1:1 8 10");
  EXPECT_EQ(whole(planar + "EXTENTS: [[0, 0], [5.9, 0], [0, 8]]"), "S:0 | A:1 - | 1:1 8 -");
  const std::string globe =
      "SUBSTATIONS: |-\n  S 54°03'N 0.025°E\nTURBINES: |-\n  A 54°06.000'N 0°3'0\"W\n";
  EXPECT_EQ(whole(globe), "S:0 | A:1 7421");
  EXPECT_TRUE(has(whole(globe + "  B 0°3'W 54°6'N"), "in:5: '54°6'N' is no longitude"));
  EXPECT_TRUE(has(whole(globe + "  B 54 0 12"), "in:5: a point is a label or none"));
  EXPECT_TRUE(
      has(whole("SUBSTATIONS: [[0, 0]]\nTURBINES: [[500, 0]]"), "COORDINATE_FORMAT: planar"));
}

TEST(Yaml, OfAnotherKindIsRefusedAsSuch) {
  expect_refused({{"name: a\nfarm:\n  layout_x:\n  - 1.0\n  - 2.0\n  - 3.0",
                   "this YAML has the keys 'name', 'farm'"},
                  {"name: a\nboundaries: \n  circle: {radius: 1}", "a windIO site, without a farm"},
                  {"layouts:\n", "has no layouts"},
                  {"layouts: [1,\nname: a: b", "not valid YAML"},
                  {"layouts: *a", "has no anchor"},
                  {"layouts: &a [*a]", "stands within what it names"},
                  {"layouts: 1\n---\nlayouts: 2", "in:3: a second YAML document"}});
}

TEST(Documents, CountAnAliasByItsBytes) {
  std::string uses;
  for (int i = 0; i < 1000; ++i) uses += "*s, ";
  EXPECT_TRUE(
      has(whole(windio_farm(fmt::format("s: &s {}\nt: [{}]", std::string(100'000, 'x'), uses))),
          "expands past the limit"));
  EXPECT_EQ(whole(windio_farm(fmt::format("s: &s x\nt: [{}]", uses))), kWindioFarm);
}

TEST(Documents, InJsonMayHoldNanAndInfinity) {
  const std::string text = R"({"features": [
    {"type": "Feature", "properties": {"name": "\"NaN", "a": NaN, "b": -Infinity},
     "geometry": {"type": "Point", "coordinates": [8, 54]}}], "type": "FeatureCollection"})";
  EXPECT_EQ(whole(text), "\"NaN:0");
  EXPECT_TRUE(has(whole(replaced(text, "54]", "54,]")), "in:3: not valid JSON"));
  EXPECT_TRUE(has(whole(replaced(text, "54]", "NaN]")), "feature 1"));
}

}  // namespace
}  // namespace cmst::io
