#include "io/reading.hpp"

namespace cmst::io {
namespace {

TEST(Matrix, FindsItsLabelsWhereverTheyAre) {
  for (const char* text :
       {",r,x,y\nr,0,4,5\nx,4,0,6\ny,5,6,0", "from/to;r;x;y\nr;;4;5\nx;4;;6\ny;5;6;",
        "r,x,y\nr,0,4,5\nx,4,0,6\ny,5,6,0", "r,0,4,5\nx,4,0,6\ny,5,6,0",
        ",y,R,x\nr,5,0,4\nx,6,4,0\ny,0,5,6", "Costs\n\n,,r,x,y\n,r,-,4,5\n,x,4,-,6\n,y,5,6,-"}) {
    EXPECT_EQ(outcome(text), "r:0 | x:1 4 | y:1 5 6") << text;
  }
  EXPECT_EQ(outcome("r,a,b\n0,4,5\n4,0,6\n5,6,0"), "r:0 | a:1 4 | b:1 5 6");
  EXPECT_EQ(outcome("a,b,c,i,j\n0,1,1,1,2\n1,0,1,1,3\n1,1,0,1,4\n1,1,1,0,5\n2,3,4,5,0"),
            "a:0 | b:1 1 | c:1 1 1 | i:1 1 1 1 | j:1 2 3 4 5");
}

TEST(Matrix, TellsNumbersThatAreLabelsFromCosts) {
  for (const char* text : {"0,4,5\n4,0,6\n5,6,0", ",4,5\n4,,6\n5,6,", "inf 4 5\n4 inf 6\n5 6 inf",
                           "Costs in 2031\n0\t4\t5\n4\t0\t6\n5\t6\t0",
                           ",1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0", "id,1,2,3\n1,,4,5\n2,4,,6\n3,5,6,",
                           "1,2,3\n0,4,5\n4,0,6\n5,6,0", "1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0"}) {
    EXPECT_EQ(outcome(text), "1:0 | 2:1 4 | 3:1 5 6") << text;
  }
  EXPECT_EQ(outcome("n/a,4.5,5\n4.5,0,6\n5,6,0"), "1:0 | 2:1 4.5 | 3:1 5.0 6.0");
  const Dataset doubtful = parse(",17,40\n17,0,6\n40,6,0");
  EXPECT_EQ(spell(doubtful), "17:0 | 40:1 6");
  EXPECT_TRUE(has(notices(doubtful), "taken as labels"));
}

TEST(Matrix, RoundsOnlyWhenAsked) {
  EXPECT_EQ(outcome("0,1000000000.1,7\n1000000000.1,0,0.001\n7,1e-3,0"),
            "1:0 | 2:1 1000000000.100 | 3:1 7.000 0.001");
  ReadOptions options = with_capacity("9");
  options.decimals = 2;
  EXPECT_EQ(outcome("0,1.0050000000000000000001\n1.005,0", options), "1:0 | 2:1 1.01");
}

TEST(Matrix, NamesTheLineAndTheCause) {
  expect_refused({{"0,4,5\n4,0,6\n5,7,0",
                   "in:2: the costs are not symmetric: '2' to '3' costs 6, but the way back 7; "
                   "choose with --symmetrize"},
                  {"0,4,5\n4,0,\n5,6,0", "in:2: in column 3, the cost is empty"},
                  {"0,4,5\n4,0,6\n5,6,0,1", "in:3: the row has 4 costs, not 3"},
                  {"0,4,5\n4,0,6", "in:1: this table of 2 by 3 cells is not a square matrix"},
                  {"0,4,5\n4,0,inf\n5,inf,0", "in:2: in column 3, the cost 'inf' is not finite"},
                  {",a,a\na,0,1\na,1,0", "in:1: duplicate label 'a'"},
                  {",a,b\na,0,1\nA,1,0", "in:3: duplicate label 'A'"},
                  {",a,b\na,0,1\nc,1,0", "in:3: no column has this row's label 'c'"}});
}

}  // namespace
}  // namespace cmst::io
