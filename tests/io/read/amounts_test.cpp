#include <fmt/format.h>

#include <random>

#include "io/reading.hpp"
#include "io/text/amount.hpp"

namespace cmst::io {
namespace {

std::string meant(const std::string& text) {
  const Decimal number = without_noise(parse_decimal(text).value_or(Decimal{}));
  return format_scaled(number.scaled(number.decimals()).value_or(-1), number.decimals());
}

TEST(Noise, IsRemoved) {
  EXPECT_EQ(meant("3.3000000000000003"), "3.3");
  EXPECT_EQ(meant("0.7999999999999999"), "0.8");
  EXPECT_EQ(meant("0.29999999999999716"), "0.3");
  EXPECT_EQ(meant("2999.9999999999995"), "3000");
  EXPECT_EQ(meant("41234567.120000005"), "41234567.12");
  EXPECT_EQ(meant("3.299999999999999822e+00"), "3.3");
  EXPECT_EQ(meant("4.300000190734863"), "4.3");
  EXPECT_EQ(meant("4.30000019073486"), "4.3");
  EXPECT_EQ(meant("12345.599609375"), "12345.6");
}

TEST(Noise, IsNotSeenInHonestNumbers) {
  for (const char* text :
       {"9007199254740993", "0.3333333333333333", "1.00000000000001", "1000000000000.0001",
        "1.00000000000000001", "0.0000152587890625", "3.141592653589793"}) {
    EXPECT_EQ(meant(text), text);
  }
}

TEST(Noise, OfAnyProductOrFloatGivesBackTheShortNumber) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto hundredths = static_cast<std::int64_t>(1 + random() % 99'999);
    const double exact = static_cast<double>(hundredths) / 100;
    for (const double noisy :
         {static_cast<double>(hundredths) * 0.1 * 0.1, double{static_cast<float>(exact)}}) {
      EXPECT_EQ(meant(fmt::format("{}", noisy)), fmt::format("{}", exact)) << noisy;
    }
  }
}

TEST(Noise, LeavesDemandsCapacityAndCostsAlike) {
  const Dataset dataset = parse("name,x,y,demand\nS,0,0,\nA,3,4,3.3000000000000003\n",
                                with_capacity("9.899999999999999"));
  EXPECT_EQ(dataset.problem.demand(1), 33);
  EXPECT_EQ(dataset.problem.capacity(), 99);
  EXPECT_EQ(outcome("from,to,cost\nS,A,1234.5999755859375\n"), "S:0 | A:1 1234.6");
}

TEST(Noise, ThatCannotBeToldFromANumberGetsANotice) {
  const std::string sites = "name,x,y,demand\nS,0,0,\nA,3,4,4.3000002\nB,4,3,4.3000002\n";
  EXPECT_TRUE(has(notices(parse(sites, with_capacity("8.6"))), "2 demands of 4.3000002 exceed"));
  EXPECT_EQ(notices(parse(sites, with_capacity("8.5"))), "");
}

class Units : public InFolder {
 protected:
  // Two sites 5,000 apart, and one cable with a capacity of 1500 and a price of 2.
  Dataset read(const std::string& sites, const std::string& cables) {
    ReadOptions options;
    options.decimals = 0;
    options.rules.cables = put("cables.csv", cables + "\n1500,2\n");
    return parse(sites + "\nS,0,0,0\nA,3000,4000,0.5\n", options);
  }
  std::string capacity(const std::string& demand, const std::string& cable) {
    std::string text;
    const std::string error = error_of([&] {
      const Dataset dataset = read("name,x,y," + demand, cable + ",price");
      text = format_load(dataset, dataset.problem.capacity());
    });
    return text + error;
  }
  Cost cost(const std::string& axes, const std::string& price) {
    return read("name," + axes + ",demand", "capacity," + price).problem.cost(0, 1);
  }
};

TEST_F(Units, OfCablesAreConvertedToThoseOfTheDemands) {
  EXPECT_EQ(capacity("demand (MW)", "capacity (kW)"), "1.5");
  EXPECT_EQ(capacity("demand_kw", "capacityMW"), "1500000.0");
  EXPECT_EQ(capacity("load [t]", "capacity kg"), "1.5");
  EXPECT_EQ(capacity("demand (MW)", "capacity (kVA)"), "1.5");
  EXPECT_EQ(capacity("demand", "capacity (kW)"), "1500.0");
  const Dataset titled = read("All loads in MW\nname,x,y,demand", "capacity,price\nkW,EUR/m");
  EXPECT_EQ(format_load(titled, titled.problem.capacity()), "1.5");
}

TEST_F(Units, OfDifferentKindsAreRefused) {
  EXPECT_TRUE(
      has(capacity("demand (MW)", "capacity (A)"), "is a current, but 'demand (MW)' is a power"));
  EXPECT_TRUE(has(capacity("demand (MW)", "turbines"), "is a count of terminals"));
  EXPECT_TRUE(has(capacity("remark", "capacity (kW)"), "each terminal has a demand of 1"));
  EXPECT_TRUE(has(notices(read("name,x,y,remark", "capacity,price")), "not amperes"));
}

TEST_F(Units, OfPricesAreConvertedToThoseOfTheLengths) {
  EXPECT_EQ(cost("x (m),y (m)", "price (EUR/km)"), 10);
  EXPECT_EQ(cost("x (km),y (km)", "price_per_m"), 10'000'000);
  EXPECT_EQ(cost("x (ft),y (ft)", "price/m"), 3048);
  EXPECT_EQ(cost("x (m),y (m)", "price per 100m"), 100);
  EXPECT_EQ(cost("x (km),y (km)", "price (M EUR)"), 10'000);
  EXPECT_EQ(cost("x,y", "price (EUR/km)"), 10);
  EXPECT_EQ(read("name,x (m),y (m),demand", "Prices in EUR/km\ncapacity,price").problem.cost(0, 1),
            10);
  EXPECT_TRUE(has(read("name,x,y,demand", "capacity,price (EUR/km)").guesses.back().choice,
                  "taken as metres"));
}

TEST_F(Units, MayHaveAColumnOfTheirOwn) {
  const std::string sites = "name,x,y,demand,unit,max_load (MW)\nS,0,0,,,2\nA,3,4,5,kW,\n";
  EXPECT_TRUE(has(notices(parse(sites)), "is converted to kW"));
  EXPECT_TRUE(has(outcome(sites + "B,4,3,5,MW,\n"), "in:4: 'unit' is 'MW' here, but 'kW' above"));
}

TEST_F(Units, OfARootsLimitAreConvertedToo) {
  const auto notices_of = [](const std::string& limit) {
    return notices(parse("name,x,y,demand (kW)," + limit + "\nS,0,0,,2\nA,3,4,5,\n"));
  };
  EXPECT_TRUE(has(notices_of("max_load (MW)"), "'max_load (MW)' is converted to kW"));
  EXPECT_TRUE(has(error_of([&] { notices_of("max_load (A)"); }), "is a current"));
}

// With the remedy for each guess, a strict reading passes.
void expect_guess(const std::string& text, const std::string& remedy, void (*settle)(ReadOptions&),
                  const char* root = "S") {
  ReadOptions options = with_capacity("9");
  options.strict = true;
  if (root != nullptr) options.roots = {root};
  EXPECT_TRUE(has(error_of([&] { parse(text, options); }), remedy)) << text;
  settle(options);
  EXPECT_EQ(error_of([&] { parse(text, options); }), "") << text;
}

TEST(Guesses, AreSettledByTheirRemedies) {
  const auto root = [](ReadOptions& options) { options.roots = {"1"}; };
  expect_guess("from,to,cost\n1,2,5\n", "--root", root, nullptr);
  expect_guess("0,5,6\n5,0,7\n6,7,0\n", "--root", root, nullptr);
  expect_guess("p edge 2 1\ne 1 2 5\n", "--root", root, nullptr);
  expect_guess("S,A,5\nA,B,6\n", "--format edges",
               [](ReadOptions& options) { options.format = "edges"; });
  expect_guess("from;to;cost\nS;A;1,234\n", "--decimal-mark comma",
               [](ReadOptions& options) { options.decimal_mark = DecimalMark::kComma; });
  expect_guess("from,to,cost\nS,\xC4,1\n", "--encoding windows-1252",
               [](ReadOptions& options) { options.encoding = "windows-1252"; });
  expect_guess("from,to,cost,status\nS,A,1,1\nA,B,1,0\n", "--columns active=4",
               [](ReadOptions& options) { options.columns = "active=4"; });
  expect_guess(",S,A,B\nS,0,5,999\nA,5,0,7\nB,999,7,0\n", "--no-edge none",
               [](ReadOptions& options) { options.no_edge = "none"; });
  expect_guess("farm,x,y\nS,0,0\nA,3,4\n", "--columns label=1",
               [](ReadOptions& options) { options.columns = "label=1"; });
  expect_guess(
      "id,17,4,9\n17,0,5,6\n4,5,0,7\n9,6,7,0\n", "--columns label=1",
      [](ReadOptions& options) { options.columns = "label=1"; }, "4");
}

TEST(SecondTable, IsNamedAsTheCause) {
  expect_refused({{"name,x,y\nS,0,0\nA,3,4\n\nCables\ntype,capacity,price\nthin,3,9\n",
                   "in:6: a second table"},
                  {"from,to,cost\nS,A,1\nfrom,to,cost\nA,B,2\n", "in:3: a second table"},
                  {"name,x,y\nS,0,0\nA,TBD,TBD\nB,3,4\n", "x 'TBD' is not a number"}});
}

}  // namespace
}  // namespace cmst::io
