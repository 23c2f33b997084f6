// From files and options to roots and rules, and back through the check of a tree.

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "io/near_sites.hpp"
#include "io/read_tree/read_tree.hpp"
#include "io/reading.hpp"
#include "model/random.hpp"

namespace cmst::io {
namespace {

constexpr const char* kCorner = "name,x,y\nS,0,0\nA,8,0\nB,8,6\n";

ReadOptions under(RuleOptions rules, const char* capacity = "9") {
  ReadOptions options = with_capacity(capacity);
  options.decimals = 0;
  options.rules = std::move(rules);
  return options;
}

// Sets one text among the rules.
ReadOptions under(std::string RuleOptions::*option, const std::string& value,
                  const char* capacity = "9") {
  RuleOptions rules;
  rules.*option = value;
  return under(rules, capacity);
}

std::string verdict_on(const Dataset& dataset, const std::string& edges) {
  const CheckedTree checked = parse_tree("tree", edges, dataset);
  return checked.tree.exists() ? format_cost(dataset, checked.tree.cost)
                               : checked.violations[0].text;
}

std::string obstacle_in(const Dataset& dataset) {
  const std::optional<Infeasibility> obstacle = find_infeasibility(dataset.problem);
  return obstacle ? describe(dataset, *obstacle) : "";
}

class RuleFiles : public InFolder {
 protected:
  ReadOptions cables(const std::string& rows, const char* capacity = "") const {
    return under(&RuleOptions::cables, put("cables", rows), capacity);
  }
  ReadOptions zones(const std::string& rows) const {
    return under(&RuleOptions::zones, put("zones", rows));
  }
};

TEST(Roots, ComeFirstInTheOrderOfTheOptions) {
  ReadOptions options = under({});
  options.roots = {"B", "S", "B"};
  for (const char* text :
       {kCorner, "from,to,cost\nS,A,8\nS,B,10\nA,B,6", ",S,A,B\nS,0,8,10\nA,8,0,6\nB,10,6,0"}) {
    const Dataset dataset = parse(text, options);
    EXPECT_EQ(spell(dataset), "B:0 | S:0 10 | A:1 6 8");
    EXPECT_EQ(dataset.problem.roots(), 2);
    EXPECT_TRUE(has(dataset.reading, "roots 'B', 'S', by --root"));
  }
  options.roots = {"B,S"};
  EXPECT_TRUE(has(outcome(kCorner, options), "repeat --root"));
}

TEST(Roots, AreAllThatAFormatMarks) {
  const std::string point =
      R"({"type":"Feature","properties":{"name":"%","type":"substation"},"geometry":{"type":"Point","coordinates":[1,2]}})";
  for (const std::string& text :
       {read_file(sample("two-roots.csv")),
        replaced(read_file(sample("points.vrp")), "-1", "1\n-1"),
        fmt::format("[{},{},{}]", replaced(point, "%", "P"), replaced(point, "%", "Q"),
                    replaced(point, "substation", "wtg"))}) {
    EXPECT_EQ(parse(text).problem.roots(), 2) << text;
  }
  ReadOptions options = under({});
  options.roots = {"South"};
  EXPECT_TRUE(has(notices(read_dataset(sample("two-roots.csv"), options)),
                  "marks 'North' as a root, but --root makes it a terminal"));
}

TEST_F(RuleFiles, AListOfDemandsMayLeaveOutEachRoot) {
  ReadOptions options = under({});
  options.demands = put("demands", "5\n7\n");
  const Dataset dataset = read_dataset(sample("two-roots.csv"), options);
  EXPECT_EQ(dataset.problem.demands(), (std::vector<Load>{0, 0, 5, 7}));
}

TEST(Roots, KeepTheirOwnLimitsBesideTheOption) {
  const auto read = [](const char* most) {
    return read_dataset(sample("two-roots.csv"), under(&RuleOptions::max_feeders, most));
  };
  const Dataset dataset = read("2");
  EXPECT_EQ(verdict_on(dataset, "South,A\nNorth,B"), "11");
  EXPECT_EQ(verdict_on(dataset, "North,A\nNorth,B"),
            "the root 'North' has 2 feeders, above the limit of 1");
  EXPECT_EQ(verdict_on(dataset, "South,A\nA,B"),
            "the root 'South' has a load of 2, above its limit of 1");
  EXPECT_TRUE(
      has(verdict_on(dataset, "South,A\nNorth,B\nA,B"), "joins the roots 'South' and 'North'"));
  EXPECT_EQ(verdict_on(dataset, "South,A"), "vertex 'B' is not connected to a root");
  EXPECT_TRUE(has(verdict_on(read("min"), "South,A\nNorth,B"), "together have 2 feeders"));
  EXPECT_TRUE(has(obstacle_in(read("0")), "too few feeders"));
  EXPECT_TRUE(has(notices(read("0")), "also holds"));
  EXPECT_TRUE(read_dataset(sample("two-roots.csv"),
                           with_columns("max_feeders=none,max_load=none,demand=none"))
                  .problem.rules()
                  .empty());
}

TEST(Roots, MaxLoadIsADemandWhereTerminalsHaveOne) {
  const Dataset peaks = parse("name,x,y,max_load\nS,0,0,\nA,3,4,2\n", under({}));
  EXPECT_EQ(spell(peaks), "S:0 | A:2 5");
  EXPECT_TRUE(peaks.problem.plain());
  const Dataset both = parse("name,x,y,max_load,Bedarf\nS,0,0,2,\nA,3,4,,3\n", under({}));
  EXPECT_EQ(obstacle_in(both), "the roots take a load of 2 at most, and the demand is 3");
  expect_refused(
      {{"name,x,y,max_feeders\nS,0,0,1.5\nA,3,4,\n", "in:2: max_feeders is a whole number"}});
}

TEST(RuleOptions, AreRefusedWithTheirCause) {
  EXPECT_TRUE(has(outcome(kCorner, under(&RuleOptions::max_feeders, "few")), "--max-feeders is"));
  EXPECT_TRUE(has(outcome(kCorner, under(&RuleOptions::clearance, "-1")), "--clearance is"));
  EXPECT_TRUE(has(outcome("from,to,cost\nS,A,1", under(&RuleOptions::clearance, "1")),
                  "--clearance needs the sites' coordinates"));
  std::string many = "x,y\n";
  for (int i = 0; i < 2002; ++i) many += fmt::format("{},0\n", 1000 * i);
  const Problem row = parse(many, under(&RuleOptions::clearance, "1")).problem;
  EXPECT_TRUE(row.has_edge(2000, 2001) && !row.has_edge(1999, 2001));
  EXPECT_NE(parse(many, under(&RuleOptions::max_feeders, "2")).problem.sites(), nullptr);
}

TEST(Crossings, AreNamed) {
  RuleOptions rules;
  rules.no_crossings = true;
  for (const char* text : {"name,x,y\nS,0,0\nA,8,0\nB,8,6\nC,0,6",
                           "name,lon,lat\nS,179.9,50\nA,-179.9,50\nB,-179.9,50.1\nC,179.9,50.1"}) {
    EXPECT_EQ(verdict_on(parse(text, under(rules)), "S,B\nS,A\nA,C"),
              "the edge from 'S' to 'B' crosses that from 'A' to 'C'");
  }
  // B is on the line from S to A, in degrees.
  const Dataset touching = parse(
      "name,lon,lat\nS,7.1,54.1\nA,7.4,54.7\nB,7.2,54.3\nC,7.3,54.3\nD,7.1,54.3", under(rules));
  EXPECT_TRUE(parse_tree("tree", "S,A\nS,C\nC,B\nS,D", touching).tree.exists());
  EXPECT_EQ(verdict_on(touching, "S,A\nS,C\nC,B\nB,D"),
            "the edges from 'S' to 'A', from 'C' to 'B' and from 'B' to 'D' cross: a cable runs "
            "through a site, and can pass it on neither side");
}

TEST_F(RuleFiles, CablesPriceTheUnroundedLength) {
  const char* const diagonal = "name,x,y\nS,0,0\nA,1,1\nB,2,2\n";
  const Dataset dataset =
      parse(diagonal, cables("Price (EUR/m);Name;Capacity\n300,5;big;3\n900;odd;2\n100;thin;1\n"));
  EXPECT_EQ(dataset.problem.capacity(), 3);
  EXPECT_EQ(dataset.problem.cost(0, 1), 141);
  EXPECT_EQ(dataset.cable_for(2)->name, "big");
  EXPECT_EQ(verdict_on(dataset, "S,A\nA,B"), "566");
  EXPECT_DOUBLE_EQ(dataset.length(2, 0), std::sqrt(8));
  const Dataset lowered = parse(diagonal, cables("name,capacity,price\na,2.5,1\nTotal,4,1\n", "7"));
  EXPECT_EQ(format_load(lowered, lowered.problem.capacity()), "2.5");
  EXPECT_TRUE(has(notices(lowered), "no cable carries more"));
  EXPECT_TRUE(lowered.problem.plain());
  EXPECT_EQ(parse(diagonal, cables("capacity,price\n1.9,1\n5,10\n", "2")).problem.cost(0, 1, 2),
            14);
}

TEST(Cables, RoundProductsOfStatedLengthsExactly) {
  Random random(1);
  for (int round = 0; round < 40; ++round) {
    const auto cents = static_cast<std::int64_t>(5 + 10 * (random.next() % 900));
    std::string edges = "from,to,cost\n";
    for (int v = 1; v <= 50; ++v) edges += fmt::format("S,T{},{}\n", v, format_scaled(v, 1));
    ReadOptions options = under(RuleOptions(), "2");
    options.decimals = 2;
    options.rules.cable_list = {{"", {1}, {1, -2}}, {"", {2}, {cents, -2}}};
    const Dataset dataset = parse(edges, options);
    for (Vertex v = 1; v <= 50; ++v)
      ASSERT_EQ(dataset.problem.cost(0, v, 2), (v * cents + 5) / 10) << cents;
    ASSERT_FALSE(dataset.problem.has_edge(1, 2));
  }
}

TEST_F(RuleFiles, CablesChooseDecimalsForProducts) {
  ReadOptions options = cables("capacity,price\n1,0.25\n2,3\n");
  EXPECT_EQ(outcome(",S,A\nS,0,9.9\nA,9.9,0", options), "S:0 | A:1 2");
  options.decimals.reset();
  EXPECT_EQ(outcome(",S,A\nS,0,9.9\nA,9.9,0", options), "S:0 | A:1 2.475");
  EXPECT_EQ(outcome("name,x,y\nS,0,0\nA,1,1", options), "S:0 | A:1 0.353553");
  options.decimals = 18;
  EXPECT_TRUE(has(outcome(kCorner, options), "could overflow; use fewer --decimals"));
}

TEST_F(RuleFiles, BadCablesAreRefused) {
  const std::pair<const char*, const char*> cases[] = {
      {"capacity,price\n1,2\n0,3", "cables:3: a cable's capacity is above 0"},
      {"capacity,price\n1,-2", "cables:2: the price -2 is negative"},
      {"capacity,price\n1,", "the price is empty"},
      {"capacity,price\n", "no cables"},
      {"size,weight\n1,2", "needs the columns capacity and price"},
      {"capacity,price,cost\n1,2,3", "mean the same"},
      {"capacity (MW),price\n40,2", "each terminal has a demand of 1"}};
  for (const auto& [rows, error] : cases) EXPECT_TRUE(has(outcome(kCorner, cables(rows)), error));
}

TEST_F(RuleFiles, ZonesBendEdgesInEachForm) {
  const std::string table = read_file(sample("zones.csv"));
  const std::string map = read_file(sample("zones.geojson"));
  for (const std::string& text :
       {table, map, replaced(table, "lease,border,20", ",,20"), replaced(map, "kind", "note"),
        replaced(table, "rock", "lease"), replaced(table, "lease,border,20", "LEASE,Border,20")}) {
    const Dataset dataset = parse(kCorner, zones(text));
    EXPECT_EQ(spell(dataset), "S:0 | A:1 10 | B:1 10 6") << text;
    EXPECT_EQ(dataset.route(1, 0), (std::vector<Point>{{8, 0}, {4, -3}, {0, 0}}));
  }
}

TEST_F(RuleFiles, ZonesOnTheGlobeKeepLengthsTrue) {
  ReadOptions options = zones(
      "zone,kind,lat,lon\nr,obstacle,53.99,7.05\nr,obstacle,54.03,7.04\nr,obstacle,54.03,7.06");
  options.decimals = 3;
  const Dataset dataset = parse("name,lon,lat\nS,7,54\nA,7.1,54", options);
  EXPECT_EQ(dataset.route(0, 1), (std::vector<Point>{{7, 54}, {7.05, 53.99}, {7.1, 54}}));
  const double leg = geodesic(geometry::Place(54, 7), geometry::Place(53.99, 7.05));
  EXPECT_EQ(dataset.problem.cost(0, 1), std::llround(2000 * leg));
  EXPECT_TRUE(has(outcome("name,lon,lat\nS,54,7\nA,54,7.1", options), "swapped"));
  EXPECT_TRUE(has(outcome(kCorner, options), "the sites are measured in a plane"));
}

TEST_F(RuleFiles, ZonesNameWhatTheyCutOff) {
  const ReadOptions options = zones(read_file(sample("zones.csv")));
  const auto cause = [&](const char* rows) {
    return obstacle_in(parse(std::string("name,x,y\n") + rows, options));
  };
  EXPECT_EQ(cause("S,0,0\nA,4,0"), "vertex 'A' lies inside the obstacle 'rock'");
  EXPECT_EQ(cause("S,4,0\nA,0,0"), "the root 'S' lies inside the obstacle 'rock'");
  EXPECT_EQ(cause("S,0,0\nA,30,0"), "vertex 'A' lies outside the border");
  EXPECT_EQ(cause("S,30,0\nA,0,0"), "");
}

TEST_F(RuleFiles, BadZonesAreRefused) {
  const std::pair<const char*, const char*> cases[] = {
      {"z,fence,0,0", "zones:2: a zone's kind is border or obstacle, not 'fence'"},
      {"z,border,0,0\n,obstacle,1,0", "zones:3: the kind changes here"},
      {"z,border,0,0\nz,border,1,0", "fewer than three corners"},
      {"z,border,0,0\nz,border,9,9\nz,border,9,0\nz,border,0,9", "crosses itself"},
      {"z,border,0,0\nz,border,9,9\nz,border,9,0\nz,border,0,0\nz,border,5,5",
       "after it has closed"},
      {"z,obstacle,4e5,6e6\nz,obstacle,5e5,6e6\nz,obstacle,5e5,7e6", "far from all sites"},
      {"z,,7,-1\nz,,9,-1\nz,,8,1", "holds 1 of the 2 terminals"}};
  for (const auto& [rows, error] : cases)
    EXPECT_TRUE(has(outcome(kCorner, zones(std::string("zone,kind,x,y\n") + rows)), error));
}

TEST(Clearance, RemovesEdgesOrElseTheyAreNoticed) {
  const char* const row = "name,x,y\nS,0,0\nA,100,1\nB,200,0\n";
  EXPECT_EQ(outcome(row, under(&RuleOptions::clearance, "1")), "S:0 | A:1 100 | B:1 200 100");
  const Dataset cleared = parse(row, under(&RuleOptions::clearance, "1.5"));
  EXPECT_EQ(verdict_on(cleared, "S,A\nS,B"),
            "the edge from 'S' to 'B' passes closer than 1.5 to 'A'");
  EXPECT_TRUE(has(obstacle_in(parse(row, under(&RuleOptions::clearance, "500"))),
                  "keeps a clearance of 500"));
  const Dataset plain = parse(row);
  EXPECT_TRUE(has(note_near_sites(plain, {{-1, 0, 0}, 1}), "'S' to 'B' passes 'A'"));
  EXPECT_EQ(note_near_sites(plain, {{-1, 0, 1}, 1}), "");
}

// On a grid this small, a site is near an edge only if it is on it.
TEST(Clearance, TheNoticeCountsEveryEdgeOverASite) {
  constexpr int kSide = 6;
  std::string text = "x,y\n";
  for (int v = 0; v < kSide * kSide; ++v) text += fmt::format("{},{}\n", v / kSide, v % kSide);
  const Dataset dataset = parse(text, with_columns("x=x,y=y"));
  Random random(2);
  for (int round = 0; round < 20; ++round) {
    Tree tree{{kNoVertex}, 1};
    int over = 0;
    for (int v = 1; v < kSide * kSide; ++v) {
      const int u = tree.parent.emplace_back(random.next() % v);
      over += std::gcd(u / kSide - v / kSide, u % kSide - v % kSide) > 1 ? 1 : 0;
    }
    EXPECT_TRUE(note_near_sites(dataset, tree).starts_with(fmt::format("{} edges run", over)));
  }
}

TEST(Windio, BringsItsZonesAndCables) {
  ReadOptions options = under(RuleOptions(), "");
  const Dataset dataset = read_dataset(sample("system.yaml"), options);
  EXPECT_EQ(dataset.problem.capacity(), 2);
  EXPECT_EQ(dataset.cable_for(2)->name, "thick");
  EXPECT_EQ(verdict_on(dataset, read_file(sample("system.yaml"))), "3200");
  options.capacity = "2";
  options.rules.from_file = false;
  const Dataset bare = read_dataset(sample("system.yaml"), options);
  EXPECT_EQ(spell(bare), "substation:0 | 0:1 800 | 1:1 600 1000");
  options.rules = {};
  options.rules.cables = options.rules.zones = "none";
  EXPECT_EQ(read_dataset(sample("system.yaml"), options).problem, bare.problem);
  const std::string amperes = replaced(read_file(sample("system.yaml")), "[1, 2]", "[300, 480]");
  EXPECT_TRUE(has(notices(parse(amperes)), "seem not to count turbines"));
}

}  // namespace
}  // namespace cmst::io
