// Which columns of a table of sites count, and as what.

#include "io/reading.hpp"

namespace cmst::io {
namespace {

constexpr const char* kPlane = "S:0 | A:1 5000 | B:1 12000 8544";
// From 54.05 N 0.025 E to 54.1 N 0.05 W.
constexpr const char* kGlobe = "S:0 | A:1 7421";

TEST(Columns, AreKnownByTheNamesThatProgramsAndRegistersUse) {
  for (const char* header :
       {"Turbine ID,POINT_X,POINT_Y", "Bezeichnung,Rechtswert,Hochwert", "fid,xcoord,ycoord",
        "Nom,Coordonnée X,Coordonnée Y", "naam,X-coördinaat,Y-coördinaat",
        "Navn,X (øst) koordinat,Y (nord) koordinat", "WTG,Easting_UTM32N,Northing_UTM32N",
        "Nombre,UTM Este,UTM Norte", "id,x_l93,y_l93", "name,Ostwert,Nordwert"}) {
    EXPECT_EQ(whole(std::string(header) + "\nS,0,0\nA,3000,4000\nB,0,12000"), kPlane) << header;
  }
  for (const char* header :
       {"case_id,xlong,ylat", "Name,Längengrad,Breitengrad", "Name,LAENGENGRAD,BREITENGRAD",
        "nombre,Longitud,Latitud", "ID,X_deg,Y_deg", "id,y_lon,x_lat", "ID,X (°),Y (°)",
        "stop_id,stop_lon,stop_lat", "id,decimalLongitude,decimalLatitude",
        "nazwa,Długość geogr.,Szerokość geogr.", "id,x,y\n,deg,deg"}) {
    EXPECT_EQ(whole(std::string(header) + "\nS,0.025,54.05\nA,-0.05,54.1"), kGlobe) << header;
  }
  EXPECT_EQ(whole("name,offset x,offset y,lon,lat\nS,1,2,0.025,54.05\nA,3,4,-0.05,54.1"), kGlobe);
}

TEST(Columns, OfAlignedTextMayHoldSpaces) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long files take two lines.
  for (const char* text :
       {"Turbine ID  Easting (m)  Northing (m)  Hub (m)\nS  0  0  0\nA  3000  4000  99\nB  0  "
        "12000  99",
        "Turbine ID Easting (m) Northing (m) Hub height\nS 0 0 0\nA 3000 4000 99\nB 0 12000 99",
        "name  depth     x      y  hub\nS               0      0\nA        25  3000   4000   99\nB "
        "       31     0  12000   99",
        "Sites by x and y\n\nname  x  y\n----  -  -\nS 0 0\nA 3000 4000\nB 0 12000",
        "Pad Mark East North Depth\nS 0 0 9\nA 3000 4000 9\nB 0 12000 9",
        "WTG No. UTM X UTM Y Elev. above MSL\nS 0 0 9\nA 3000 4000 9\nB 0 12000 9",
        "x,y\nS,0,0\nA,3000,4000\nB,0,12000",
        "  Site name  UTM x [m]  UTM y [m]\n0         S          0          0\n1         A       "
        "3000       4000\n2         B          0      12000",
        "name\u00A0x\u00A0y\nS\u00A0 0 0\nA 3000\u00A04000\nB 0 12000",
        "# name x y\nS 0 0\nA 3000 4000\nB 0 12000",
        "name x y\nS 0,0 0,0\nA 3000,0 4000,0\nB 0,0 12000,0",
        "name\tx\ty\nS\t\t0\t0\nA\t3000\t\t4000\nB\t0\t12000",
        "\"name\" \"x\" \"y\"\n\"1\" \"S\" 0 0\n\"2\" \"A\" 3000 4000\n\"3\" \"B\" 0 12000",
        "  name     x      y\n0    S     0      0\n1    A  3000   4000\n2    B     0  12000",
        "| name | x | y |\n|---|---|---|\n| S | 0 | 0 |\n| A | 3000 | 4000 |\n| B | 0 | 12000 |",
        "name,x,y\nS,0,0\nA,3000,4000\nB,0,12000\nSource: the survey of May"}) {
    EXPECT_EQ(whole(text), kPlane) << text;
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)
  EXPECT_EQ(whole("name   x    y  demand\nHub 1  0    0\nA      30  40  2"), "Hub 1:0 | A:2 50");
  EXPECT_EQ(whole("name,x,y\nS,500000 m E,0 m N\nA,500030 m E,40 m N"), "S:0 | A:1 50");
  EXPECT_EQ(whole("name x y\nOld Mill 0 0\nA 30 40"), "Old Mill:0 | A:1 50");
}

TEST(Columns, ThatMayHaveShiftedAreRefused) {
  expect_refused(
      {{"name x y\nWTG 1 0 0\nWTG 2 3 4", "in:2: the row has 4 cells, but the header has 3"},
       {"name,depth,x,y,z\nS,0,0,0,0\nA,3,4,9", "in:3: the row has 4 cells, but the header has 5"},
       {"name depth x y z\nS 0 0 0\nA 9 3 4 9", "in:2: the row has 4 cells"},
       {"name,x,y,note\nS,0,0,a\nA,3,5,4,b", "in:3: the row has 5 cells"},
       {"Farm Spot x y p q\nS 0 0 0 0\nA 3 4 9 9",
        "in:2: the row has 5 cells, but the header has 6"},
       {"name,x,y,zone\nS,700000,6e6,31U\nA,300000,6e6,32U",
        "in:3: by 'zone' the sites lie in different UTM zones"},
       {"name,x,y,EPSG\nS,0,0,25832\nA,3,4,25833", "'EPSG' names both"}});
  EXPECT_EQ(whole("name,x,y,note\nS,0,0\nA,30,40,new"), "S:0 | A:1 50");
}

TEST(Angles, AreReadAsChartsAndSurveysWriteThem) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long files take two lines.
  for (const char* text :
       {"Name  Latitude     Longitude\nS     54 03.000 N  000 01.500 E\nA     54 06.000 N  000 "
        "03.000 W",
        "Name Latitude Longitude\nS 54 03.000 N 000 01.500 E\nA 54 06.000 N 000 03.000 W",
        "Name Latitude Longitude\nS N 54 03.000 E 000 01.500\nA N 54 06.000 W 000 03.000",
        "name,lat,lon\nS,54°03'.000N,000°01'.500E\nA,54°06'.000N,000°03'.000W",
        "name;lat;lon\nS;N54°03,0′;E0°01,5′\nA;N54°06,0′;W0°03,0′",
        "name,lat,lon\nS,54-03-00N,0-01-30E\nA,54d06m00s,0d03m00sW",
        "name,lat,lon\nS,54N03,0E01.5\nA,54.1 n,-0 3",
        "Name,Lat (deg),Lat min,Lon (deg),Lon min\nS,54,3,0,1.5\nA,54,6,-0,3",
        "id,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s,EW\nS,54,3,0,0,1,30,E\nA,54,6,0,0,3,0,W",
        "id,LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\nS,54,3,0,N,0,1,30,E\nA,54,6,0,N,0,3,0,W",
        "Name,Latitude,,,Longitude,,\n,deg,min,N/S,deg,min,E/W\nS,54,3,N,0,1.5,E\nA,54,6,N,0,3,W",
        "Name,Latitude,,,Longitude,,\nS,54,3,N,0,1.5,E\nA,54,6,N,0,3,W",
        "Name,Lat,Min,Lon,Min\nS,5.4e+01,3.0e+00,0.0e+00,1.5e+00\nA,54,6,-0.0e+00,3",
        "Name  Lat        Lon\nS     54 3.0 N   0 1.5 E\nA     54 6.0 N   0 3.0 W\nEnd of list",
        "Name,Lat,Minutes,Lon,Minutes\nS,54,3,0,1.5\nA,54,6,0,-3",
        "Name,Latitude,N/S,Longitude,E/W\nS,54.05,N,0.025,E\nA,54.1,N,0.05,W",
        "Name,Latitude,Longitude,Hemisphere\nS,54.05,0.025,East\nA,54.1,0.05,West",
        "Name,Breite,Länge\nS,54.05 N,0.025 O\nA,54.1 N,0.05 W",
        "Name,Lat (DD),Lon (DD),Lat (DMS),Lon (DMS)\nS,54.05,0.025,54 3 0 N,0 1 30 "
        "E\nA,54.1,-0.05,54 6 0 N,0 3 0 W",
        "name,lat,zone,lon\nS,54.05,N,0.025\nA,54.1,S,-0.05",
        "name,Easting,Northing\nS,0°01.5'E,54°03'N\nA,0°03'W,54°06'N"}) {
    EXPECT_EQ(whole(text), kGlobe) << text;
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)
  EXPECT_EQ(parse("name,lat,Longitude (W)\nS,54,3.5").places[0].x, -3.5);
  expect_refused(
      {{"name,lat,lon\nS,54 61 N,3", "in:2: in column 2, the latitude '54 61 N' is not an angle"},
       {"name,Lat (dd.mmmm),Lon (dd.mmmm)\nS,54.0300,3.1", "packs degrees and minutes"},
       {"name,lat,rest,lon,more\nS,54,3,0,1\nA,54,6,0,3", "may hold their minutes"},
       {"name,lat,min,,lon,min,\nS,54,3,771,0,1,950", "may hold the decimals of the minutes"},
       {"name,lat,lon,z,side\nS,54,0.1,0,E\nA,54,0.2,0,W", "may hold the hemispheres"},
       {"ID Lat Lon Depth Hub\nS 54 03.0 6 06.0\nA 54 03.6 6 06.0",
        "may hold the minutes of 'Lat'"},
       {"name,lat,lon\nS,3 W,54 N", "if the columns are swapped"},
       {"name,lat,lon,E/W\nS,54,-3,E", "is negative, but lies E"},
       {"name,lat,lon,E/W\nS,54,3,W\nA,54,4,",
        "in:3: in column 3, the longitude has no hemisphere"},
       {"Name Lat Lon\nS 54 03.0 6 01.5\nA 54 06.0 6 03.0", "the row has 5 cells"}});
}

TEST(Points, InWellKnownTextHoldNoDelimiter) {
  const std::string expected = whole("name,lon,lat\nS,0.025,54.05\nA,-0.05,54.1");
  EXPECT_EQ(whole("name,WKT\nS,SRID=4326;POINT(0.025 54.05)\nA,SRID=4326;POINT(-0.05 54.1)"),
            expected);
  EXPECT_EQ(
      whole("name,WKT\nS,\"SRID=4326;POINT(0.025 54.05)\"\nA,\"SRID=4326;POINT(-0.05 54.1)\""),
      expected);
  EXPECT_EQ(
      whole("WKT;name\n\"SRID=4326;POINT(0.025 54.05)\";S\n\"SRID=4326;POINT(-0.05 54.1)\";A"),
      expected);
  EXPECT_EQ(whole("WKT\nSRID=4326;POINT(0.025 54.05)\nSRID=4326;POINT(-0.05 54.1)"),
            whole("lon,lat\n0.025,54.05\n-0.05,54.1"));
  EXPECT_EQ(whole("WKT\nPOINT (0 0)\nPOINT (3000 4000)"), whole("x,y\n0,0\n3000,4000"));
}

TEST(Points, InWellKnownTextAreLengthsOrDegrees) {
  EXPECT_EQ(whole("WKT,fid,name\n\"POINT (0 0)\",1,S\nPoint Z (3000 4000 7),2,A\nMULTIPOINT ((0 "
                  "12000)),3,B"),
            kPlane);
  EXPECT_EQ(
      whole("name;the_geom\nS;\"SRID=4326;POINT(0.025 54.05)\"\nA;\"SRID=4326;POINT(-0.05 54.1)\""),
      kGlobe);
  const std::string three =
      "name,geometry\nS,POINT (0.025 54.05)\nA,POINT (-0.05 54.1)\nB,POINT (0 54)";
  EXPECT_TRUE(whole(three).starts_with(kGlobe));
  EXPECT_TRUE(has(notices(parse(three)), "taken as longitude and latitude"));
  EXPECT_EQ(whole(three, with_columns("x=2,y=2")), "S:0 | A:1 0 | B:1 0 0");
  expect_refused({{"name,wkt\nS,POINT (0 0)\nA,POINT EMPTY",
                   "in:3: in column 2, 'POINT EMPTY' is not one point"}});
}

TEST(Points, ThatLookLikeDegreesAreAskedAbout) {
  const std::string text = "X,Y,name\n0.025,54.05,S\n-0.05,54.1,A\n0,54,B";
  EXPECT_TRUE(has(whole(text), "give --columns lon=1,lat=2 if they are longitude and latitude"));
  EXPECT_TRUE(whole(text, with_columns("lon=1,lat=2")).starts_with(kGlobe));
  EXPECT_EQ(whole(text, with_columns("x=X,y=Y")), "S:0 | A:1 0 | B:1 0 0");
  EXPECT_EQ(whole("X,Y,name,lat,lon\n0.025,54.05,S,54.05,0.025\n-0.05,54.1,A,54.1,-0.05"), kGlobe);
}

TEST(Labels, ComeFromAColumnThatTellsTheSitesApart) {
  for (const char* text : {"Name,Turbine,x,y\nFarm,S,0,0\nFarm,A,3000,4000\nFarm,B,0,12000",
                           "Thing,Owner,x,y\nS,We,0,0\nA,We,3000,4000\nB,We,0,12000",
                           "Thing,Depth,x,y\nS,1.5,0,0\nA,2.5,3000,4000\nB,3.5,0,12000"}) {
    EXPECT_EQ(whole(text), kPlane) << text;
  }
  EXPECT_EQ(whole("name,x,y\nHub,0,0\nWTG,0,1\nWTG,0,2\nWTG,0,3"),
            "Hub:0 | 2:1 1 | 3:1 2 1 | 4:1 3 2 1");
  ReadOptions options = with_columns("");
  options.roots = {"b7"};
  EXPECT_EQ(whole("id,code,x,y\n1,a7,0,0\n2,b7,3,4", options), "b7:0 | a7:1 5");
  expect_refused({{"name,x,y\nS,0,0\nA,1,1\nS,0,0\nA,1,1", "in:4: duplicate label 'S'"},
                  {"fid,name,x,y\n1,S,0,0\n2,A,1,1\n3,A,1,1", "in:4: duplicate label 'A'"}});
}

TEST(Root, IsTheSiteThatAColumnMarks) {
  for (const char* text :
       {"name,type,x,y\nA,turbine,3000,4000\nS,substation,0,0\nB,turbine,0,12000",
        "name,x,y,Asset Type\nA,3000,4000,WTG\nB,0,12000,WTG\nS,0,0,Offshore Sub-Station",
        "Name,Typ,x,y\nA,WEA,3000,4000\nS,Umspannwerk,0,0\nB,WEA,0,12000",
        "name,role,x,y\nA,customer,3000,4000\nS,Depot,0,0\nB,customer,0,12000",
        "name,is_root,x,y\nA,False,3000,4000\nS,True,0,0\nB,False,0,12000",
        "name,remark,x,y\nA,,3000,4000\nS,OSS,0,0\nB,,0,12000",
        "name,substation,x,y\nS,OSS,0,0\nA,OSS,3000,4000\nB,OSS,0,12000"}) {
    EXPECT_EQ(whole(text), kPlane) << text;
  }
  EXPECT_EQ(whole("name,k,x,y\nA,1,3000,4000\nS,-1,0,0\nB,1,0,12000", with_columns("type=k")),
            kPlane);
  expect_refused(
      {{"name,x,y\nOSS1,0,0\nOSS2,1,0\nA,2,0\nB,3,0", "by their labels there are 2 substations"},
       {"name,x,y,demand\nA,0,0,1\nB,1,0,2\nC,2,0,0", "'C' looks like the root"},
       {"id,kind,x,y\nA,1,0,0\nB,1,1,0\nC,1,2,0\nD,-1,3,0\nE,-1,4,0", "'D' looks like the root"},
       {"name,x,y\nA,0,0\nOSS,1,0\nB,2,0", "in:3: 'OSS' looks like the root, but 'A' comes first"},
       {"name,type,x,y\nA,wtg,0,0\nS,hvac,1,0\nB,wtg,2,0", "'S' looks like the root"}});
}

TEST(ChosenColumns, SettleWhatTheHeaderDoesNot) {
  const std::string text = "Ding,\"Quer, alt\",Längs,MW\nS,0,0,\nA,30,40,2.5";
  EXPECT_TRUE(has(whole(text),
                  "in:1: no columns are known as coordinates or as the ends of edges; the columns "
                  "are 'Ding', 'Quer, alt', 'Längs', 'MW'"));
  EXPECT_EQ(whole(text, with_columns("x=Quer, alt,y=längs,demand=4")), "S:0.0 | A:2.5 50");
  EXPECT_EQ(whole(text, with_columns("x=2,y=3")), "S:0 | A:1 50");
  EXPECT_EQ(whole("S 0 0\nA 30 40", with_columns("label=1,x=2,y=3")), "S:0 | A:1 50");
  EXPECT_EQ(whole("name,x,y,weight\nS,0,0,1\nA,30,40,7", with_columns("demand=none,label=none")),
            "1:0 | 2:1 50");
  EXPECT_TRUE(has(whole(text, with_columns("x=2,y=Tiefe")),
                  "--columns y=Tiefe names no column; the columns are 'Ding'"));
  EXPECT_TRUE(has(whole(text, with_columns("z=2")), "--columns has no role 'z'"));
  EXPECT_TRUE(has(whole(text, with_columns("x")), "--columns takes ROLE=NAME"));
  EXPECT_TRUE(has(whole("name,easting,up\nS,0,0"), "'easting' is x, but no column is y"));
}

TEST(Reading, IsSaidInOneLine) {
  EXPECT_EQ(parse("id,type,E (km),N (km)\nA,wtg,0,0\nS,root,3,4").reading,
            "a table of sites (label 'id', x 'E (km)', y 'N (km)', type 'type'); costs in km; root "
            "'S', marked in 'type'");
}

TEST(Options, WithoutEffectSaySo) {
  ReadOptions options = with_columns("label=1");
  options.sheet = "A";
  options.no_edge = "0";
  options.encoding = "cp1251";
  options.symmetrize = ReadOptions::Symmetrize::kMax;
  options.decimal_mark = DecimalMark::kComma;
  const std::string said = notices(read_dataset(sample("points.vrp"), options));
  for (const char* option :
       {"columns", "sheet", "no-edge", "encoding", "symmetrize", "decimal-mark", "decimals"}) {
    EXPECT_TRUE(has(said, std::string("--") + option + " has no effect"));
  }
}

}  // namespace
}  // namespace cmst::io
