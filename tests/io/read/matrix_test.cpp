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

TEST(Matrix, IsReadAsNumpyPandasAndRWriteIt) {
  for (const char* text :
       {"# r,x,b\n0.0e+00,4.0e+00,5.0e+00\n4,0,6\n5,6,0", ",r,x,b\n0,0,4,5\n1,4,0,6\n2,5,6,0",
        ",0,1,2\nr,0,4,5\nx,4,0,6\nb,5,6,0", "r x b\nr 0 4 5\nx 4 0 6\nb 5 6 0",
        "\"\",\"V1\",\"V2\",\"V3\"\nr,0,4,5\nx,4,0,6\nb,5,6,0", "3\nr 0 4 5\nx 4 0 6\nb 5 6 0"}) {
    EXPECT_EQ(outcome(text), "r:0 | x:1 4 | b:1 5 6") << text;
  }
  for (const char* text :
       {"\"V1\" \"V2\" \"V3\"\n\"1\" 0 4 5\n\"2\" 4 0 6\n\"3\" 5 6 0",
        ",X1,X2,X3\n1,0,4,5\n2,4,0,6\n3,5,6,0", "[[0. 4. 5.]\n [4. 0. 6.]\n [5. 6. 0.]]",
        "[[0, 4, 5], [4, 0, 6], [5, 6, 0]]", "# 1 2 3\n0 4 5\n4 0 6\n5 6 0"}) {
    EXPECT_EQ(outcome(text), "1:0 | 2:1 4 | 3:1 5 6") << text;
  }
  EXPECT_EQ(outcome(",a,b,c,Total\na,,4,5,9\nb,4,,6,10\nc,5,6,,11\nTotal,9,10,11,30"),
            "a:0 | b:1 4 | c:1 5 6");
  EXPECT_EQ(outcome("        Pit 1  Pit 2\nPit 1       0      4\nPit 2       4      0"),
            "Pit 1:0 | Pit 2:1 4");
  EXPECT_EQ(outcome(",Old.Mill,b\nOld Mill,0,4\nb,4,0"), "Old Mill:0 | b:1 4");
}

TEST(Matrix, MayBeOneTriangle) {
  for (const char* text :
       {",a,b,c,d\na,0,,,\nb,4,0,,\nc,5,6,0,\nd,7,8,9,0",
        ",a,b,c,d\na,,4,5,7\nb,,,6,8\nc,,,,9\nd,,,,",
        ",a,b,c,d\na,0,4,5,7\nb,0,0,6,8\nc,0,0,0,9\nd,0,0,0,0",
        "a b c d\na 0 4 5 7\nb 0 6 8\nc 0 9\nd 0",
        ",a,b,c,d\na,0,NA,NA,NA\nb,4,0,NA,NA\nc,5,6,0,NA\nd,7,8,9,0",
        "Costs\na 0\nb 4 0\nc 5 6 0\nd 7 8 9 0", "  a b c\nb 4\nc 5 6\nd 7 8 9",
        ",b,c,d\na,4,5,7\nb,,6,8\nc,,,9", "4\na\nb 4\nc 5 6\nd 7 8 9",
        "a,b,c,d\n0\n4,0\n5,6,0\n7,8,9,0", "km,a,b,c,d\na,-\nb,4,-\nc,5,6,-\nd,7,8,9,-"}) {
    EXPECT_EQ(outcome(text), "a:0 | b:1 4 | c:1 5 6 | d:1 7 8 9") << text;
  }
  for (const char* text :
       {"0\n4 0\n5 6 0\n7 8 9 0", "4\n5 6\n7 8 9", "0 4 5 7\n0 6 8\n0 9\n0", "4 5 7\n6 8\n9",
        ",4,5,7\n,,6,8\n,,,9\n,,,", ",1,2,3,4\n1,,4,5,7\n2,,,6,8\n3,,,,9\n4,,,,",
        "  1 2 3\n2 4\n3 5 6\n4 7 8 9", "3\n0 4 5 7\n0 0 6 8\n0 0 0 9\n0 0 0 0"}) {
    ReadOptions options = with_capacity("9");
    options.roots = {"1"};
    options.symmetrize = ReadOptions::Symmetrize::kMin;
    EXPECT_EQ(outcome(text, options), "1:0 | 2:1 4 | 3:1 5 6 | 4:1 7 8 9") << text;
  }
}

TEST(Matrix, MayLackEdges) {
  const std::string text = ",a,b,c,d\na,0,4,?,7\nb,4,0,6,?\nc,?,6,0,9\nd,7,?,9,0";
  const std::string sparse = "a:0 | b:1 4 | c:1 - 6 | d:1 7 - 9";
  for (const char* mark : {"", "inf", "Inf", "NA", "nan", "-", "∞"})
    EXPECT_EQ(outcome(replaced(text, "?", mark)), sparse) << mark;
  ReadOptions options = with_capacity("9");
  for (const char* mark : {"0", "-1", "999", "x"}) {
    options.no_edge = mark;
    EXPECT_EQ(outcome(replaced(text, "?", mark), options), sparse) << mark;
  }
  EXPECT_TRUE(has(outcome(replaced(text, "?", "0")),
                  "in:2: 'a' to 'c' costs 0, which may be a free edge or none"));
  EXPECT_TRUE(
      has(outcome(replaced(text, "?", "-1")), "if it stands for no edge, give --no-edge -1"));
  EXPECT_TRUE(has(notices(parse(replaced(text, "?", "999"))), "give --no-edge 999"));
  options.no_edge = "none";
  EXPECT_EQ(outcome(replaced(text, "?", "0"), options), "a:0 | b:1 4 | c:1 0 6 | d:1 7 0 9");
  EXPECT_EQ(outcome("0,0,5\n0,0,5\n5,5,0"), "1:0 | 2:1 0 | 3:1 5 5");
}

TEST(Matrix, OfFloatsWithAllTheirDigitsNeedsNoOption) {
  EXPECT_EQ(outcome("0 1.009999999999999964e+01\n1.009999999999999964e+01 0"), "1:0 | 2:1 10.1");
  const Dataset dataset = parse("0 1.414213562373095145e+02\n1.414213562373095429e+02 0");
  EXPECT_EQ(spell(dataset), "1:0 | 2:1 141.421");
  EXPECT_TRUE(has(notices(dataset), "rounded as by --decimals 3"));
}

TEST(Matrix, RoundsOnlyWhenAsked) {
  EXPECT_EQ(outcome("0,1000000000.1,7\n1000000000.1,0,0.001\n7,1e-3,0"),
            "1:0 | 2:1 1000000000.100 | 3:1 7.000 0.001");
  ReadOptions options = with_capacity("9");
  options.decimals = 2;
  EXPECT_EQ(outcome("0,1.0050000000000000000001\n1.005,0", options), "1:0 | 2:1 1.01");
}

TEST(Matrix, NamesTheLineAndTheCause) {
  expect_refused(
      {{"0,4,5\n4,0,6\n5,7,0",
        "in:2: the costs are not symmetric: '2' to '3' costs 6, but the way back 7; "
        "choose with --symmetrize"},
       {"0,4,5\n4,0,\n5,6,0", "in:2: the costs are not symmetric: '2' to '3' has no cost"},
       {"0,4,5\n4,0,6\n5,6,0,1", "in:3: the row has 4 costs, not 3"},
       {"0,4,5\n4,0,6", "in:1: this table of 2 by 3 cells is not a square matrix"},
       {"0,4,5\n4,0,far\n5,far,0", "in:2: in column 3, the cost 'far' is not a number"},
       {"Ding,a,b,c\n1,7,9,2\n2,4,1,8\n3,5,6,3", "no columns are known"},
       {",a,a\na,0,1\na,1,0", "in:1: duplicate label 'a'"},
       {",a,b\na,0,1\nA,1,0", "in:3: duplicate label 'A'"},
       {",a,b\na,0,1\nc,1,0", "in:3: no column has this row's label 'c'"}});
}

TEST(Matrix, SortedNumbersAlongBothSidesMayBeLabels) {
  const Dataset dataset = parse("0,11,20,35,47\n11,0,5,7,2\n20,5,0,3,9\n35,7,3,0,4\n47,2,9,4,0\n");
  EXPECT_TRUE(has(notices(dataset), "--columns label=1"));
}

TEST(Matrix, IsFoundByItsLabelsWithinALargerTable) {
  const std::string plain = "S:0 | A:1 5 | B:1 6 7";
  EXPECT_EQ(outcome("B,S,A,\n6,0,5,S\n7,5,0,A\n0,6,7,B\n"), plain);
  EXPECT_EQ(outcome(",S,A,B,Note\nS,0,5,6,old\nA,5,0,7,\nB,6,7,0,new\n"), plain);
  EXPECT_EQ(outcome(",S,A,B\n,m,m,m\nS,0,5,6\nA,5,0,7\nB,6,7,0\nTotal,11,12,13\n"), plain);
  EXPECT_EQ(outcome(",Load,S,A,B\nS,,0,5,6\nA,2,5,0,7\nB,3,6,7,0\n"), "S:0 | A:2 5 | B:3 6 7");
  // The row of C is missing.
  EXPECT_TRUE(has(outcome(",S,A,B,C\nS,0,5,6,1\nA,5,0,7,2\nB,6,7,0,3\n"), "not a square matrix"));
}

}  // namespace
}  // namespace cmst::io
