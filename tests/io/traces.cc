// One map in every format, and what else such files hold.

#include "io/mutations.h"

#include <cstring>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;
  using Lines = std::vector<std::vector<double>>;

  const Lines map{{0, 0, 1, 0.1, 2, 0}, {0.5, -0.6, 0.7, 0.9}};

  Files
  with_problem(Files files, Settings entries = {})
  {
    entries.insert({{"Arcs/Curves", ""}, {"Arcs/Traces file", files[0].first}});
    files.insert(files.begin(), {"problem.prm", problem_with(entries)});
    return files;
  }

  io::Problem
  read_map(const std::string &text, const Settings &entries = {})
  {
    return read_files(with_problem({{"map.txt", text}}, entries));
  }

  void
  expect_lines(const io::Problem &problem, const Lines &lines)
  {
    ASSERT_EQ(problem.arcs.size(), lines.size());
    for (std::size_t arc = 0; arc < lines.size(); ++arc)
      {
        std::vector<double> parameters = problem.arcs[arc].corners();
        parameters.insert(parameters.begin(), -1);
        parameters.push_back(1);
        ASSERT_EQ(2 * parameters.size(), lines[arc].size());
        for (std::size_t k = 0; k < lines[arc].size(); ++k)
          EXPECT_NEAR(problem.arcs[arc].point(parameters[k / 2])[k % 2], lines[arc][k], 1e-12);
      }
  }

  std::string
  feature_collection(const std::string &members, const std::string &geometry)
  {
    return R"({"type": "FeatureCollection", )" + members +
           R"("features": [{"type": "Feature", "id": 7, "properties": {"Name": null}, "geometry": )" +
           geometry + "}]}";
  }

  const std::vector<std::string> forms{
    "0\t0\t1\t0.1\t2\t0\n0.5\t-0.6\t0.7\t0.9\t\t\n",
    "# x, y, x, y, ...\n0, 0, 1, 0.1, 2, 0\n\n0.5, -0.6, 0.7, 0.9, NaN, NaN\n",
    "0;0;1;0,1;2;0\n0,5;-0,6;0,7;0,9\n",
    "0 0\n1 0.1\n2 0\n\n0.5 -0.6\n0.7 0.9\n",
    "x1,y1,x2,y2,x3,y3\n0,0,1,0.1,2,0\n0.5,-0.6,0.7,0.9,,\n",
    "#FID, PT_X, PT_Y\n1,0,0\n1,1,0.1\n1,2,0\n2,0.5,-0.6\n2,0.7,0.9\n",
    "FID,ORIG_FID,POINT_X,POINT_Y\n1,1,0,0\n2,1,1,0.1\n3,1,2,0\n4,2,0.5,-0.6\n5,2,0.7,0.9\n",
    "name,id,x,y\njoint,0,0,0\njoint,0,1,0.1\njoint,0,2,0\njoint,1,0.5,-0.6\njoint,1,0.7,0.9\n",
    "name,id,x,y\na,1,0,0\na,2,1,0.1\na,3,2,0\nb,4,0.5,-0.6\nb,5,0.7,0.9\n",
    "name,id,x,y\na,1,0,0\na,1,1,0.1\na,1,2,0\nb,1,0.5,-0.6\nb,1,0.7,0.9\n",
    "name,id,x,y\na,1,0,0\n,1,1,0.1\n,1,2,0\nb,2,0.5,-0.6\nb,,0.7,0.9\n",
    "X,Y,L1\n0,0,1\n1,0.1,1\n2,0,1\n0.5,-0.6,2\n0.7,0.9,2\n",
    "x,y\n0,0\n1,0.1\n2,0\nNaN,NaN\n0.5,-0.6\n0.7,0.9\n",
    "name,vertex_index,X,Y\na,0,0,0\na,1,1,0.1\na,2,2,0\na,0,0.5,-0.6\na,1,0.7,0.9\n",
    "WKT,id\n\"MULTILINESTRING ((0 0,1 0.1,2 0))\",0\n\"LINESTRING (0.5 -0.6,0.7 0.9)\",1\n",
    "LINESTRING ZM (0 0 5 1, 1 0.1 5 2, 2 0 5 3)\nSRID=3067;LineStringM(0.5 -0.6 1,0.7 0.9 8)\n",
    "0 0\n1 0.1\n2 0\n\n# x y\n0.5 -0.6\n0.7 0.9\n",
    "x,y\n0,0\n1,0.1\n2,0\nNA,NA\n0.5,-0.6\n0.7,0.9\n",
    "wkt_geom\tid\nLineStringZ (0 0 0,1 0.1 0,2 0 0)\tz\nLineStringZM (0.5 -0.6 0 1,0.7 0.9 0 2)",
    "0 0 7\n1 0.1 7\n2 0 7\n\n0.5 -0.6 7\n0.7 0.9 7\n",
    "> -L\"fault 1\"\n0 0\n1 0.1\n2 0\n> -Z2\n0.5 -0.6\n0.7 0.9\n",
    "# @VGMT1.0 @GLINESTRING\n# FEATURE_DATA\n>\n0 0\n1 0.1\n2 0\n>\n0.5 -0.6\n0.7 0.9\n",
    "Outcrop 7, north side\n\n0 0, 1 0.1, 2 0\n0.5 -0.6, 0.7 0.9\n",
    "0 0\t1 0.1\t2 0\n0.5 -0.6 0.7 0.9\n",
    "0,0,1,0.1,2,0,0,0\n0.5,-0.6,0.7,0.9,0,0,0,0\n",
    "WKT\n\"LINESTRING (0 0,1 0.1,\n2 0)\"\n# second\nCOMPOUNDCURVE ((0.5 -0.6,0.7 0.9))\n",
    R"([{"type": "LineString", "coordinates": [[0, 0], [1, 0.1], [2, 0]]},
        {"id": 0, "properties": {"id": 0}, "geometry": {"type": "LineString", "coordinates": [[0.5, -0.6], [0.7, 0.9]]}}])",
    feature_collection("", R"({"type": "MultiLineString", "coordinates":
                           [[[0, 0], [1, 0.1], [2, 0]], [[0.5, -0.6], [0.7, 0.9]]]})")};

  TEST(Traces, PropertiesThatMayBeMeantForUsAreRefused)
  {
    const auto with = [](const std::string &properties, const std::string &columns = "") {
      return read_map(
        R"({"type": "Feature", "properties": {)" + properties +
          R"(}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 0]]}})",
        {{"Traces file/Columns", columns}});
    };
    for (const char *property : {R"("Normal stifness": 5)", R"("kn": 5)", R"("type": "Rigid")"})
      EXPECT_REFUSED(with(property), "may hold a stiffness or a kind");
    EXPECT_EQ(with(R"("kn": 5.25)", "kn: Normal stiffness").arcs[0].stiffness().normal, 5.25);
    EXPECT_EQ(with(R"("kn": 5.25)", "kn: -").arcs[0].stiffness().normal, 0);
    EXPECT_EQ(with(R"("type": "Rigid")", "type: kind").arcs[0].kind(), ArcKind::rigid);
    const io::Problem plain = with(R"("dip": 80, "id": 3)");
    EXPECT_EQ(plain.labels[0].name, "3");
    EXPECT_THAT(plain.warnings, ElementsAre());
    EXPECT_THAT(plain.remarks, ElementsAre(HasSubstr("not used: 'dip'")));
  }

  TEST(Traces, WhatHasTwoReadingsIsRefusedUntilAnEntrySettlesIt)
  {
    struct Doubt
    {
      std::string text, words, entry, value;
      std::size_t n_arcs;
    };

    for (const Doubt &doubt : std::vector<Doubt>{
           {"1 0 0 0.01\n1 1 0.1 0.02\n2 0 2 0.03\n2 1 2.2 0.04\n", "first number may name",
            "Columns", "id, x, y, z", 2},
           {"0.5 0 9 1\n1.5 0.1 9 1\n0.5 2 9 2\n1.5 2.2 9 2\n", "last number may name", "Columns",
            "x, y, z, id", 2},
           {"1,10,20,30,20,20\n2,50,60,50,80,20\n", "first number may name", "Columns", "x, y, ...",
            2},
           {"5000,6000,5010,6000,10,90\n5000,6003,5005,6003,5,90\n", "lie far apart", "Columns",
            "x0, y0, x1, y1, -, -", 2},
           {"10 10 1.5 20 10 1.6\n30 25 1.4 42 28 1.5\n", "turn back", "Columns",
            "x0, y0, z0, x1, y1, z1", 2},
           {"0 0 1\n1 0 1\n0 2 2\n1 2 2\n0 4 3\n1 4 3\n", "may name", "Columns", "x, y, id", 3},
           {"0 0 0.01\n1 0 0.02\n", "not just x and y", "Columns", "x, y, z", 1},
           {"F1,0,0,1,0\n0,1,1,1\n", "map.txt:1: 'F1,0,0,1,0' is no row", "Skip lines", "1", 1},
           {"0,0,1,0\n#REF!,#REF!,#REF!,#REF!\n0,1,1,1\n", "map.txt:2: field 1, '#REF!'",
            "Skip lines", "2", 2},
           {"#N/A\t#N/A\n0\t0\t1\t0\n", "map.txt:1: field 1", "Skip lines", "1", 1},
           {"0,5 1,5 2,5 1,5\n", "one number or several", "Delimiter", "space", 1},
           {"1,1,2,1,3,2\n1,2,-1,1,0,0\n", "may be padding", "Keep lines", "2", 2},
           {"# a\n0 0\n1 0\n# b\n2 0\n3 0\n", "map.txt:5: a remark", "Breaks", "split", 2},
           {"x,y\n0,0\n1,0\n70,0\n71,0\n", "jump by 69", "Breaks", "join", 1},
           {"x,y,Code\n0,0,a\n1,0,a\n2,0,b\n3,0,b\n", "map.txt:4: the column 'Code' changes",
            "Columns", "Code: trace", 2},
           {"id,x,y\na,0,0\na,1,0\nb,0,1\nb,1,1\na,0,2\na,1,2\n",
            "map.txt:6: the name 'a' comes again", "Breaks", "split", 3},
           {"id,x,y\na,0,0\na,1,0\na,NaN,NaN\na,2,0\na,3,0\n", "the name goes on", "Breaks", "join",
            1},
           {"id,x,y\nto e,0,0\ntoe,1,0\ntoe,2,0\nb,0,1\nb,1,1\n", "map.txt:2: no other row has",
            "Skip lines", "2", 2},
           {"x,y,xend,yend\n0,0,1,0\n0,2,1,3\n", "'xend' is not used", "Columns", "x0, y0, x1, y1",
            2},
           {"0,1,2,3\n5.5,0.5,6.5,0.5\n5.5,2.5,6.5,3.5\n", "numbers the columns", "Skip lines", "1",
            2},
           {"Point,x,y\n1,0,0\n2,1,0\n3,2,0.2\n1,0,2\n2,1,2\n", "map.txt:5: the column 'Point'",
            "Breaks", "split", 2},
           {"set,id,x,y\nA,1,0,0\nA,1,2,0\nB,1,3,1\nB,1,3,3\n", "map.txt:4: the column 'set'",
            "Breaks", "split", 2},
           {"id,x,y\n1,0,0\n2,1,0\n3,1,1\n", "no two rows share a name", "Breaks", "join", 1},
           {"id,x,y,z\n1,0,0,0\n1,50,0,0\n2,9,1,0\n2,9,1.1,3\n", "map.txt:4: the heights",
            "Ignore heights", "true", 2},
           {"LINESTRING Z (0 0 0, 1 0 0)\nLINESTRING Z (0 1 5, 1 1 5)", "too steep",
            "Ignore heights", "true", 2},
           {"0 0 1 0.1 2 0\n0 1 1 1.2 -9999 -9999\n", "map.txt:2: the point (-9999, -9999)",
            "Reference system", "local", 2},
           {"20 60 20.01 60", "may be longitude", "Reference system", "local", 1}})
      {
        SCOPED_TRACE(doubt.text);
        EXPECT_THAT(
          refusal_of([&] { read_map(doubt.text); }),
          ::testing::AllOf(HasSubstr(doubt.words), HasSubstr("in subsection Traces file")));
        EXPECT_EQ(read_map(doubt.text, {{"Traces file/" + doubt.entry, doubt.value}}).arcs.size(),
                  doubt.n_arcs);
      }
  }

  TEST(Traces, NearMissesAreRefusedUntilThereIsASnapDistance)
  {
    // The second gap is large beside the median trace, but not beside its own.
    for (const char *text :
         {"x0,y0,x1,y1\n0,0,2,0\n1,1,1,0.0003\n",
          "x0,y0,x1,y1\n-90,0,0,0\n0.02,0,90,0\n0,50,1,50\n9,50,10,51\n20,50,21,50\n"})
      for (const bool is_map : {true, false})
        {
          const auto n_junctions = [&](const std::string &distance) {
            return read_map(text, {{"Arcs/Snap distance", distance},
                                   {"Arcs/Junctions", "true"},
                                   {"Arcs/Traces file", is_map ? "map.txt" : ""},
                                   {"Arcs/Segments file", is_map ? "" : "map.txt"}})
              .topology.value()
              .n_junctions;
          };
          EXPECT_REFUSED(n_junctions(""), "set Snap distance");
          EXPECT_EQ(n_junctions("0"), 0U);
          EXPECT_EQ(n_junctions("0.05"), 1U);
        }
    // This gap is small beside the median trace, and half of a trace that it concerns.
    EXPECT_EQ(read_map("0 0 90 0\n0 9 90 9\n0 20 90 21\n90.5 -0.5 90.5 0.5\n").arcs.size(), 4U);
    EXPECT_REFUSED(read_map("x0,y0,x1,y1\n0,0,2,0\n1,1,1,0.0003\n",
                            {{"Arcs/Traces file", ""}, {"Arcs/Segments file", "map.txt"}}),
                   "set Snap distance");
    EXPECT_REFUSED(read_map("0 -1 0 -0.001", {{"Surface/Level", "0"}}), "set Snap distance");
  }

  TEST(Traces, AreTheSameInEveryFormOfText)
  {
    for (const std::string &text : forms)
      {
        SCOPED_TRACE(text);
        expect_lines(read_map(text), map);
      }
    for (const char *header : {"x0,y0,x1,y1", "X1 Y1 X2 Y2", "x_start,y_start,x_end,y_end"})
      expect_lines(read_map(header + replaced("\n1,2,3,4\n", ",", header[0] == 'X' ? " " : ",")),
                   {{1, 2, 3, 4}});
  }

  TEST(Traces, SurviveMutationsInEveryFormOfText)
  {
    for (const std::size_t form : {0, 3, 4, 7, 13, 14, 15, 21, 27})
      expect_mutations_survived(
        with_problem({{"map.txt", forms[form]}}, {{"Arcs/Snap distance", "0.01"}}), 1);
  }

  template <typename Number>
  std::string
  bytes_of(const Number number, const bool big_endian = false)
  {
    std::string bytes(sizeof number, '\0');
    std::memcpy(bytes.data(), &number, sizeof number);
    return big_endian ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
  }

  /// After ESRI's technical description, with the columns NAME and NORMAL_STI.
  Files
  shapefile(const Lines &lines)
  {
    const auto words = [](const std::size_t n) { return bytes_of(static_cast<int>(n / 2), true); };
    const auto field = [](std::string name, const char type) {
      name.resize(32);
      name[11] = type;
      name[16] = 4;
      name[17] = type == 'N' ? 1 : 0;
      return name;
    };
    std::string shapes, index;
    std::string table = bytes_of(3) + bytes_of(static_cast<int>(lines.size())) +
                        bytes_of<short>(97) + bytes_of<short>(9) + std::string(20, '\0') +
                        field("NAME", 'C') + field("NORMAL_STI", 'N') + "\r";
    for (std::size_t k = 0; k < lines.size(); ++k)
      {
        std::string shape = bytes_of(3) + std::string(32, '\0') + bytes_of(1) +
                            bytes_of(static_cast<int>(lines[k].size() / 2)) + bytes_of(0);
        for (const double value : lines[k])
          shape += bytes_of(value);
        index += words(100 + shapes.size()) + words(shape.size());
        shapes += words(2 * k + 2) + words(shape.size()) + shape;
        table += k == 0 ? " M\xF6r  2.5" : " b       ";
      }
    const auto with_header = [&](const std::string &body) {
      return bytes_of(9994, true) + std::string(20, '\0') + words(100 + body.size()) +
             bytes_of(1000) + bytes_of(3) + std::string(64, '\0') + body;
    };
    return {{"map.shp", with_header(shapes)}, {"map.shx", with_header(index)}, {"map.dbf", table}};
  }

  TEST(Traces, ComeFromAShapefileWithTheirAttributes)
  {
    Files files = with_problem(shapefile(map));
    files.emplace_back("map.cpg", "1252");
    const io::Problem problem = read_files(files);
    expect_lines(problem, map);
    EXPECT_EQ(problem.labels[0].name, "M\u00F6r");
    EXPECT_EQ(problem.arcs[0].stiffness().normal, 2.5);
    EXPECT_EQ(problem.arcs[1].stiffness().normal, 0);
    for (const std::size_t victim : {1, 2, 3})
      expect_mutations_survived(files, victim);

    Files cut_short = files;
    cut_short[3]    = shapefile({map[0]})[2];
    EXPECT_REFUSED(read_files(cut_short), "map.shp");
    files.emplace_back("map.prj", R"(GEOGCS["GCS_WGS_1984",UNIT["Degree")");
    EXPECT_REFUSED(read_files(files), "Reference system");
    files.resize(3);
    EXPECT_THAT(read_files(files).warnings, ElementsAre(HasSubstr(".dbf file")));
    files.resize(2);
    EXPECT_REFUSED(read_files(files), ".shx");
  }

  TEST(Traces, InDegreesHaveTheirTrueLength)
  {
    // Of a hundredth of a degree along the parallel at 60 degrees north, on the ellipsoid of
    // WGS 84.
    constexpr double  length = 558.0000157;
    const std::string line   = R"({"type": "LineString", "coordinates": [[20, 60], [20.01, 60]]})";
    for (const std::string &text :
         {feature_collection(R"("crs": {"properties": {"name": "EPSG:4326"}}, )", line),
          feature_collection("", line),
          std::string("id,Lat (\u00B0N),Lon (\u00B0E)\n1,60,20\n1,60,20.01\n"),
          std::string("SRID=4326;LINESTRING(179.995 60, -179.995 60)")})
      EXPECT_NEAR(read_map(text).arcs.at(0).length(), length, 1e-5) << text;
    EXPECT_NEAR(
      read_map("20 60 20.01 60", {{"Traces file/Reference system", "EPSG:4326"}}).arcs[0].length(),
      length, 1e-5);

    EXPECT_NEAR(
      read_files(
        with_problem(
          {{"map.csv", "x0,y0,x1,y1\n20,60,20.01,60"},
           {"map.prj",
            R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],)"
            R"(PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]])"}}))
        .arcs[0]
        .length(),
      length, 1e-5);

    EXPECT_REFUSED(read_map("id,Lat,Lon (\u00B0W)\n1,60,20\n1,60,20.01\n"), "change its sign");
    EXPECT_REFUSED(read_map(line, {{"Output/Probe points", "20, 30"}}), "km from the map");
    EXPECT_REFUSED(read_map(replaced(line, "20.01", "23")), "may be longitude");
    EXPECT_REFUSED(read_map("lon,lat\n20,60\n60,60\n"), "too large to lie in a plane");
    EXPECT_REFUSED(
      read_map(feature_collection(R"("crs": {"properties": {"name": "mine"}}, )", line)),
      "'mine' is not known");
    EXPECT_REFUSED(read_map(line, {{"Arcs/Polylines", "crack: 20, 61, 21, 61"}}),
                   "cannot be combined");
  }

  TEST(Traces, KeepTheirJunctionsInAProjection)
  {
    const io::Problem problem =
      read_map("id,lon,lat\n1,20,60\n1,21,60.5\n2,20.25,60.125\n2,20.1,60.4\n");
    EXPECT_EQ(problem.topology.value().abutments.size(), 1U);
    EXPECT_THAT(problem.map.value().repairs, ElementsAre());
  }

  TEST(Traces, LoseNothingInSilence)
  {
    for (const auto &[text, words] :
         {std::pair("POINT (1 1)\nLINESTRING (0 0, 1 0)\n", "1 of the type 'point'"),
          {"WKT,id\n\"LINESTRING (0 0, 1 0)\",1\n,2\n", "1 of the type 'empty'"}})
      EXPECT_THAT(read_map(text).warnings, ElementsAre(HasSubstr(words)));
    EXPECT_THAT(read_map("0,0,1,0\n10,\\points=\n").remarks,
                ::testing::Contains(HasSubstr("1 stray trace left out")));
    expect_lines(read_map("0\t0\n1 0.1\n2\t0\n\n0.5 -0.6\n0.7 0.9\n"), map);
    EXPECT_REFUSED(read_map("x,y\nNaN,NaN\n"), "there are no points");
    EXPECT_REFUSED(read_map("1,0,0,1,0\n"), "map.txt:1: the row has 5 numbers");
    EXPECT_REFUSED(read_map("0,0,1,0\n0,1,,1,2,2\n"), "map.txt:2: field 3 is empty");
    EXPECT_REFUSED(read_map("0,0,1,0\n0,1\n1,1\n"), "one point each");
    EXPECT_REFUSED(read_map("p,q,r,s\n0,0,1,0\n"), "names no known columns");
    EXPECT_REFUSED(read_map("1,234.5\t0\t2,345.5\t0\n"), "use one decimal mark");
    EXPECT_REFUSED(read_map("x0,y0,x1,y1,kind\n0,0,2,0,vein\n"), "Columns = kind: -");
    EXPECT_REFUSED(read_map("LINESTRING (0 0, 1 0)\n#REF!\n"), "map.txt:2");
    EXPECT_REFUSED(read_map("LINESTRING (0 0, 1 0.2.5)"), "'0.2.5' is not a finite number");
    EXPECT_REFUSED(read_map("CIRCULARSTRING (0 0, 1 1, 2 0)"), "circular arcs");
    EXPECT_REFUSED(read_map("# @VGMT1.0\n>\n0 0\n1 n/a\n2 0\n"), "map.txt:4");
    EXPECT_REFUSED(read_map("POLYGON ((0 0, 1 0, 0 1, 0 0))"), "there are no lines");
    EXPECT_REFUSED(read_map("x0,y0,x1,y1,kind\n0,0,2,0,crack\n1,0,3,0,rigid\n"),
                   "differ in kind or stiffness");
    for (const char *geometry :
         {R"({"paths": []})", R"({"type": "Line", "coordinates": [[0, 1], [1, 1]]})",
          R"({"type": "MultiLineString", "coordinates": [[[0, 0], [1, 0]], [[0, 1], [null, 1]]]})",
          R"({"type": "LineString", "coordinates": [[0, 0], ["1", 0], [2, 1]]})"})
      EXPECT_REFUSED(read_map(feature_collection("", geometry)), "feature 0");
  }
} // namespace
