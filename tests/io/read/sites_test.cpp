#include "io/reading.hpp"

namespace cmst::io {
namespace {

constexpr const char* kSites =
    "label,x,y,demand\nSüd,0.5,0,\nÉole,3000.5,4000,1.5\nB,0.5,-1200.25,2\n";
constexpr const char* kSitesSpelled = "Süd:0.0 | Éole:1.5 5000.00 | B:2.0 1200.25 6003.55";

// The sample's characters all fit one byte.
std::string in_latin(const std::string& text) {
  return replaced(replaced(text, "ü", "\xFC"), "É", "\xC9");
}

std::string in_utf16(const std::string& text, bool little_endian) {
  std::string bytes;
  for (const char c : in_latin(text))
    bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST(Sites, FilesAsPeopleSaveThemGiveTheCleanResult) {
  const std::string clean = kSites;
  const std::string european = replaced(replaced(clean, ",", ";"), ".", ",");
  const std::string saved[] = {
      clean,
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + in_utf16(replaced(replaced(clean, ",", "\t"), "\n", "\r\n"), true),
      "\xFE\xFF" + in_utf16(clean, false),
      in_utf16(clean, true),
      in_latin(european),
      replaced(clean, "ü", "u\u0308"),
      replaced(clean, "\n", "\r"),
      replaced(clean, "\n", "\r\r\n") + "\x1A",
      replaced(clean, "\n", ",,\n,,,,\n\n"),
      replaced(clean, ",", " ,\u00A0 "),
      replaced(clean, ",", "  "),
      "sep=;\n" + european,
      replaced(european, "3000,5", "3.000,5"),
      replaced(european, "-1200,25", "\u22121\u202F200,25"),
      replaced(clean, "3000.5", "\"3,000.5\""),
      replaced(clean, "3000.5", "3.0005E+03"),
      "\"" + replaced(replaced(european, ";", "\",\""), "\n", "\"\n\"") + "\"",
      "Farm; phase 2, 2031\n2031\n\n# surveyed\n" + clean,
      "Farm\n2031\n" + clean,
      replaced(clean, "demand\n", "demand\n,m,m,[MW]\n"),
      clean + "Total,3001.5,2799.75,3.5\n",
      clean + "Sum,,,3.5\n",
      replaced(clean, "label,x,y,demand", "Turbine ID,Easting (m),NORTHING [m],Load_MW"),
      replaced(clean, "label,x,y,demand", "# Navn,X_COORD,yCoord,Weight"),
      "y,note,demand,x,name\n0,a,0,0.5,Süd\n4000,,1.5,3000.5,Éole\n-1200.25,\"b\nc\",2,0.5,B"};
  for (const std::string& text : saved) EXPECT_EQ(outcome(text), kSitesSpelled) << text;
}

TEST(Sites, KeepsSixDigitsOfTheLongestDistanceUnlessTold) {
  EXPECT_TRUE(parse(kSites).rounded_by_default);
  EXPECT_EQ(outcome("x,y\n0,0\n0,0\n0.001,0.001"),
            "1:0 | 2:1 0.00000000 | 3:1 0.00141421 0.00141421");
  EXPECT_EQ(outcome("x y\n0 0\n1e7 1e7"), "1:0 | 2:1 14142136");
  ReadOptions options = with_capacity("9");
  options.decimals = 0;
  EXPECT_EQ(outcome(kSites, options), "Süd:0.0 | Éole:1.5 5000 | B:2.0 1200 6004");
  EXPECT_FALSE(parse(kSites, options).rounded_by_default);
}

TEST(Sites, ScalesDemandsAndCapacityTogether) {
  const Problem problem =
      parse("x,y,demand\n0,0,7.777\n0,1,0.1\n1,1,0.2", with_capacity("0.35")).problem;
  EXPECT_EQ(problem.demands(), (std::vector<Load>{0, 10, 20}));
  EXPECT_EQ(problem.capacity(), 35);
}

TEST(Sites, AnAmbiguousMarkIsSettledByAnotherCellOrByTheUser) {
  EXPECT_EQ(outcome("id;x;y\n1.1;0;0\n1.2;1.000;0\n1.3;0;0,5"),
            "1.1:0 | 1.2:1 1000.00 | 1.3:1 0.50 1000.00");
  EXPECT_EQ(outcome("x;y\n0;0\n1,250;0"), "1:0 | 2:1 1.25000");
  expect_refused(
      {{"x;y\n0;0\n1.250;0", "in:3: x '1.250' may have decimals or thousands"},
       {"x,y\n0,0\n\"1,250\",0", "in:3: x '1,250' may have decimals or thousands"},
       {"x;y\n0,5;0\n1.5;0", "in:3: in column 1, x '1.5' does not fit the file's decimal comma"}});
  ReadOptions options = with_capacity("9");
  options.decimal_mark = DecimalMark::kComma;
  EXPECT_EQ(outcome("x;y\n0;0\n1.250;0", options), "1:0 | 2:1 1250.00");
}

TEST(Sites, LatitudesAndLongitudesGiveMetres) {
  // Vincenty's own example, from Flinders Peak to Buninyong, is 54,972.271 m.
  ReadOptions options = with_capacity("9");
  options.decimals = 3;
  EXPECT_EQ(outcome("Site;Long;Lat\nF;144°25'29.52440\"E;37°57'03.72030\"S\nB;143 55 35.38390;-37 "
                    "39 10.15610",
                    options),
            "F:0 | B:1 54972.271");
  EXPECT_EQ(outcome("lat,lon\n0,179.5\n0,-179.5"), "1:0 | 2:1 111319");
}

TEST(Sites, SaysWhatItAssumed) {
  EXPECT_TRUE(has(notices(parse(in_latin(kSites))), "read as Windows-1252"));
  EXPECT_TRUE(has(notices(parse("name,x,y,MW\na,0,0,8")), "not used: 'MW'; none is a demand"));
  EXPECT_TRUE(has(notices(parse("x,y\n7.9,55.5\n7.8,55.4\n7.7,55.5")), "if they are degrees"));
  ReadOptions options = with_capacity("9");
  options.encoding = "cp1251";
  EXPECT_EQ(outcome("name,x,y\n\xDE\xE3,0,0", options), "Юг:0");
  options.encoding = "nonsense";
  EXPECT_TRUE(
      has(outcome("name,x,y\n\xDE\xE3,0,0", options), "the encoding 'nonsense' is unknown"));
}

TEST(Sites, OddLabelsStaySites) {
  EXPECT_EQ(outcome("name,x,y\n#1,0,0\n\"a \"\"b\"\", c\",0,0\n5\" pipe,0,0\nTotal,0,1e5"),
            "#1:0 | a \"b\", c:1 0 | 5\" pipe:1 0 0 | Total:1 100000 100000 100000");
}

TEST(Sites, NamesTheLineAndTheCause) {
  expect_refused(
      {{"name,x,y\na,0,0\n\nb,1,1\na,2,2", "in:5: duplicate label 'a': it is also on line 2"},
       {"name,x,y\na,0,0\nb,,1", "in:3: in column 2, x is empty"},
       {"name,x,y\n,0,0", "in:2: the label in column 1 is empty"},
       {"name,x,y\na,0,NaN", "in:2: in column 3, y 'NaN' is not finite"},
       {"name,x,y\na,0,1e400", "in:2: y '1e400' is so large"},
       {"name,x,y\na,0,5,1,5", "in:2: the row has 5 cells, but the header has 3"},
       {"name,x,y,X\na,0,0,1", "in:1: the columns 'x' and 'X' mean the same"},
       {"name,lat,lon\na,95,0", "in:2: the latitude '95' is not within -90 and 90"},
       {"name,x,y,demand\na,0,0,\nb,1,1,", "in:3: the demand of 'b' is missing"},
       {"name,x,y,demand\na,0,0,\nb,1,1,-2", "in:3: the demand of 'b' is negative"},
       {"name,x,y,demand\na,0,0,\nb,1,1,9e18", "in:3: the demand of 'b' could overflow"},
       {"name,x,y\né,0,0\n\xE9,1,1", "in:3: this line is not UTF-8"},
       {"name,x,y\n\x1B[2J,0,0\n\x1B[2J,0,0", "duplicate label '\\x1b[2J'"},
       {"name,x,y\n", "in: there are no sites"},
       {"a,0,0\nb,1,1\nc,2,2\nd,3,3", "sites need the header label,x,y"},
       {"PK\x03\x04", "is damaged or cut short"}});
}

TEST(Sites, RefusesTooManyRows) {
  std::string text = "x,y\n";
  for (int v = 0; v <= kMaxVertices; ++v) text += "1,2\n";
  EXPECT_TRUE(has(outcome(text), "in:100003: too many vertices"));
}

}  // namespace
}  // namespace cmst::io
