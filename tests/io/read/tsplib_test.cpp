#include "io/reading.hpp"

namespace cmst::io {
namespace {

std::string two_nodes(const std::string& type, const std::string& a, const std::string& b) {
  return outcome("DIMENSION: 2\nEDGE_WEIGHT_TYPE: " + type + "\nNODE_COORD_SECTION\n1 " + a +
                 "\n2 " + b);
}

TEST(Tsplib, RoundsAsTheSpecificationSays) {
  EXPECT_EQ(two_nodes("EUC_2D", "0 0", "1.5 2"), "1:0 | 2:1 3");
  EXPECT_EQ(two_nodes("EUC_2D", "0 0", "1 1"), "1:0 | 2:1 1");
  EXPECT_EQ(two_nodes("CEIL_2D", "0 0", "1 1"), "1:0 | 2:1 2");
  EXPECT_EQ(two_nodes("CEIL_2D", "0 0", "3 4"), "1:0 | 2:1 5");
  EXPECT_EQ(two_nodes("FLOOR_2D", "0 0", "2 2"), "1:0 | 2:1 2");
  EXPECT_EQ(two_nodes("EXACT_2D", "0 0", "1 1"), "1:0 | 2:1 1.41421");
  EXPECT_EQ(two_nodes("MAN_2D", "0 0", "-1.3 2.3"), "1:0 | 2:1 4");
  EXPECT_EQ(two_nodes("MAX_2D", "0 0", "-1.3 2.3"), "1:0 | 2:1 2");
  // The first two nodes of att48, burma14 and ulysses16.
  EXPECT_EQ(two_nodes("ATT", "6734 1453", "2233 10"), "1:0 | 2:1 1495");
  EXPECT_EQ(two_nodes("GEO", "16.47 96.10", "16.47 94.44"), "1:0 | 2:1 153");
  EXPECT_EQ(two_nodes("GEO", "38.24 20.42", "39.57 26.15"), "1:0 | 2:1 509");
}

TEST(Tsplib, ReadsEveryLayoutOfAMatrix) {
  const std::pair<std::string, std::string> layouts[] = {
      {"FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"},
      {"UPPER_ROW", "12 13 14 23 24 34"},
      {"LOWER_COL", "12 13 14 23 24 34"},
      {"LOWER_ROW", "12 13 23 14 24 34"},
      {"UPPER_COL", "12 13 23 14 24 34"},
      {"UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"},
      {"LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"},
      {"LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"},
      {"UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"}};
  for (const auto& [format, weights] : layouts) {
    std::string text = "EDGE_WEIGHT_SECTION\n" + weights;
    text += "\nEDGE_WEIGHT_FORMAT " + format +
            "\nedge_weight_type:explicit\nDEPOT_SECTION 3 -1\nDIMENSION : 4";
    EXPECT_EQ(outcome(text), "3:0 | 1:1 13 | 2:1 23 12 | 4:1 34 14 24") << format;
  }
}

TEST(Tsplib, TakesDemandsDepotAndCapacityAndNotesWhatItSkips) {
  const std::string text = read_file(sample("points.vrp"));
  const Dataset dataset = parse(replaced(text, "DEPOT_", "TIME_WINDOW_SECTION\n1 0 9\nDEPOT_"), {});
  EXPECT_EQ(spell(dataset), "2:0 | 1:2 5 | 3:3 8 11 | 4:4 17 20 20");
  EXPECT_EQ(dataset.problem.capacity(), 5);
  EXPECT_EQ(dataset.name, "points");
  EXPECT_EQ(dataset.points[kRoot].y, 4);
  EXPECT_EQ(notices(dataset), "skipped TIME_WINDOW_SECTION\n");
}

TEST(Tsplib, NamesTheLineAndTheCause) {
  const auto changed = [](const char* file, const char* old, const char* fresh) {
    return outcome(replaced(read_file(sample(file)), old, fresh));
  };
  const char* const cases[][4] = {
      {"points.vrp", ": 4", ": 1000000000", "in:4: too many vertices"},
      {"points.vrp", ": 4", ": 5", "in:7: NODE_COORD_SECTION lacks node 5"},
      {"points.vrp", ": 4", ": 3", "in:11: '4' is not a node number from 1 to 3"},
      {"points.vrp", "EUC_2D", "XRAY1", "in:5: EDGE_WEIGHT_TYPE 'XRAY1' is not supported"},
      {"points.vrp", "2 3 4", "1 3 4", "in:9: node 1 is listed twice"},
      {"points.vrp", "2 3 4", "2 3 nan", "in:9: the coordinate 'nan' is not finite"},
      {"points.vrp", "2 3 4", "2 3", "in:9: node 2 has 1 values"},
      {"points.vrp", "3 3\n", "3 -3\n", "in:15: the demand of '3' is negative"},
      {"points.vrp", "DEMAND_", "OTHER_", "in:3: TYPE is CVRP, but the file has no DEMAND_SECTION"},
      {"points.vrp", "EOF", "CAPACITY: 6", "in:20: CAPACITY is given twice"},
      {"weights.tsp", "34\n", "", "in:8: the matrix ends early"},
      {"weights.tsp", "34\n", "34 5\n", "in:9: the matrix is too long"},
      {"weights.tsp", "DIMENSION: 4", "", "in: DIMENSION is missing"}};
  for (const auto& test : cases) EXPECT_TRUE(has(changed(test[0], test[1], test[2]), test[3]));
}

TEST_F(PublicFiles, CvrplibInstancesAreRead) {
  EXPECT_EQ(read("vrplib/E-n13-k4.vrp").problem.cost(1, 2), 21);
  EXPECT_EQ(read("vrplib/X-n101-k25.vrp").problem.cost(kRoot, 1), 554);
  EXPECT_EQ(read("vrplib/R-E016-03m.vrp").problem.cost(kRoot, 1), 138924);
  EXPECT_TRUE(has(error_of([] { read("vrplib/OkSmall.vrp"); }), "'1' to '2' costs 1544"));
}

}  // namespace
}  // namespace cmst::io
