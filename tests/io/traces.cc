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
  with_problem(Files files, const std::string &snap_distance = "0")
  {
    files.insert(files.begin(),
                 {"problem.prm", problem_with({{"Arcs/Curves", ""},
                                               {"Arcs/Traces file", files[0].first},
                                               {"Arcs/Snap distance", snap_distance}})});
    return files;
  }

  io::Problem
  read_map(const std::string &text)
  {
    return read_files(with_problem({{"map.txt", text}}));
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
    feature_collection("", R"({"type": "MultiLineString", "coordinates":
                           [[[0, 0], [1, 0.1], [2, 0]], [[0.5, -0.6], [0.7, 0.9]]]})")};

  TEST(Traces, WhatMayBeMeantOtherwiseGetsAWarning)
  {
    const auto with = [](const std::string &properties) {
      return read_map(R"({"type": "Feature", "properties": {)" + properties +
                      R"(}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 0]]}})");
    };
    for (const char *property : {R"("Normal stifness": 5)", R"("kn": 5)", R"("type": "Rigid")"})
      EXPECT_THAT(with(property).warnings, ElementsAre(HasSubstr("properties are not used")));
    const io::Problem plain = with(R"("dip": 80, "id": 3)");
    EXPECT_THAT(plain.warnings, ElementsAre());
    EXPECT_THAT(plain.remarks, ::testing::Contains(HasSubstr("not used: 'dip'")));

    for (const auto &[text, words] :
         {std::pair("1 0 0 10.2\n1 1 0.1 10.3\n2 0 2 10.5\n2 1 2.2 10.6\n",
                    "first number may name"),
          {"0.5 0 10.2 1\n1.5 0.1 10.3 1\n0.5 2 10.5 2\n1.5 2.2 10.6 2\n", "last number may name"},
          {"1,10,20,30,20,20\n2,50,60,50,80,20\n", "first number may name"},
          {"5000,6000,5010,6000,10,90\n5000,6003,5005,6003,5,90\n", "lie far apart"},
          {"10 10 1.5 20 10 1.6\n30 25 1.4 42 28 1.5\n", "turn back"},
          {"# a\n0 0\n1 0\n# b\n7 0\n8 0\n", "longest step is 6 to (7, 0)"},
          {"x,y\n0,0\n1,0\n7,0\n8,0\n", "add a column trace"},
          {"x,y,Code\n0,0,a\n1,0,a\n7,0,b\n8,0,b\n", "map.txt:4: the column 'Code' changes here"},
          {"x0,y0,x1,y1,Normal stiffness [GPa/m]\n0,0,1,0,10\n", "the unit 'GPa/m'"}})
      EXPECT_THAT(read_map(text).warnings, ::testing::Contains(HasSubstr(words))) << text;
    EXPECT_THAT(read_map("0 0 1 0.1 2 0\n0 1 1 1.2 -9999 -9999\n").warnings,
                ::testing::Contains(HasSubstr("map.txt:2: the point (-9999, -9999) lies far")));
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
    for (const std::size_t form : {0, 4, 7, 8, 9, 10})
      expect_mutations_survived(with_problem({{"map.txt", forms[form]}}, "0.01"), 1);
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
    Files             files   = with_problem(shapefile(map));
    const io::Problem problem = read_files(files);
    expect_lines(problem, map);
    EXPECT_EQ(problem.labels[0].name, "M\u00F6r");
    EXPECT_EQ(problem.arcs[0].stiffness().normal, 2.5);
    EXPECT_EQ(problem.arcs[1].stiffness().normal, 0);
    for (const std::size_t victim : {1, 2, 3})
      expect_mutations_survived(files, victim);

    files.emplace_back("map.prj", R"(GEOGCS["GCS_WGS_1984",UNIT["Degree",0.01745]])");
    EXPECT_REFUSED(read_files(files), "longitude and latitude");
    files.resize(3);
    EXPECT_THAT(read_files(files).warnings, ElementsAre(HasSubstr(".dbf file")));
    files.resize(2);
    EXPECT_REFUSED(read_files(files), ".shx file");
  }

  TEST(Traces, InDegreesAreRefusedOrDoubted)
  {
    const std::string line = R"({"type": "LineString", "coordinates": [[20, 60], [20.01, 60]]})";
    EXPECT_REFUSED(
      read_map(feature_collection(R"("crs": {"properties": {"name": "EPSG:4326"}}, )", line)),
      "longitude and latitude");
    EXPECT_REFUSED(read_map("id,lon,lat\n1,20,60\n1,21,60\n"), "longitude and latitude");
    for (const std::string &text : {feature_collection("", line), std::string("20 60 20.01 60")})
      EXPECT_THAT(read_map(text).warnings, ElementsAre(HasSubstr("look like longitude")));
  }

  TEST(Traces, LoseNothingInSilence)
  {
    for (const auto &[text, words] :
         {std::pair("POINT (1 1)\nLINESTRING (0 0, 1 0)\n", "1 of the type 'point'"),
          {"WKT,id\n\"LINESTRING (0 0, 1 0)\",1\n,2\n", "1 of the type 'empty'"},
          {"0,0,1,0\n10,\\points=\n", "holds no point"},
          {"1,1,2,1,3,2,4,2\n1,2,2,3,0,0,0,0\n", "taken for padding"},
          {"id,x,y\na,0,0\na,1,0\nb,0,1\nb,1,1\na,0,2\na,1,2\n", "comes again"},
          {"0 0 2 0\n1 1 1 0.0003\n", "try Snap distance = 0.0005"}})
      EXPECT_THAT(read_map(text).warnings, ElementsAre(HasSubstr(words)));
    EXPECT_REFUSED(read_map("1,0,0,1,0\n"), "map.txt:1: the row has 5 numbers");
    EXPECT_REFUSED(read_map("0,0,1,0\n0,1,,1,2,2\n"), "map.txt:2: field 3 is empty");
    EXPECT_REFUSED(read_map("p,q,r,s\n0,0,1,0\n"), "names no known columns");
    EXPECT_REFUSED(read_map("1,234.5\t0\t2,345.5\t0\n"), "both commas and points");
    EXPECT_REFUSED(read_map("x0,y0,x1,y1,kind\n0,0,2,0,vein\n"), "needs another name");
    EXPECT_REFUSED(read_map(R"({"features": [{"geometry": {"paths": []}}]})"), "Esri");
    EXPECT_REFUSED(read_map("POLYGON ((0 0, 1 0, 0 1, 0 0))"), "there are no lines");
    EXPECT_REFUSED(read_map("x0,y0,x1,y1,kind\n0,0,2,0,crack\n1,0,3,0,rigid\n"),
                   "differ in kind or stiffness");
  }
} // namespace
