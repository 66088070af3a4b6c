#pragma once

// What the readers of fracture maps fill, whatever their format.

#include "io/limits.h"
#include "io/read/degrees.h"
#include "io/request.h"
#include "io/text.h"

#include <arcwave/types.h>

#include <functional>
#include <map>

namespace arcwave::io
{
  /// What a row or a feature says of its lines, besides where they are.
  struct Attributes
  {
    std::string           name;
    ArcKind               kind = ArcKind::crack;
    std::optional<double> normal_stiffness{}, shear_stiffness{};
    /// The names and values of the other properties, until a TraceMap has taken note of them.
    std::map<std::string, std::string> unused{};
  };

  /// The names under which a trace's own name is found, the best first, as simplified() has them.
  const std::vector<std::string> &
  naming_columns();

  /// From the names and values of a feature's properties. An empty value is none.
  Attributes
  to_attributes(const std::vector<std::pair<std::string, std::string>> &properties);

  /// The lines of a Traces file, as they are drawn.
  class TraceMap
  {
  public:
    /// As many as the most arcs have if they are segments.
    static constexpr std::size_t most_points = 2 * limits::arcs;
    /// Of collections within collections. Real files have two.
    static constexpr unsigned int most_levels = 16;

    /// A row, a group of rows, or a feature.
    struct Feature
    {
      std::string place;
      Attributes  attributes;
    };

    struct Line
    {
      std::size_t     feature;
      std::vector<XY> points;
    };

    explicit TraceMap(std::string file);

    // These add to the latest feature and line. Their errors do not name the place.

    void
    begin_feature(std::string place, Attributes attributes = {});

    void
    begin_line();

    void
    add_point(double x, double y, double z = 0);

    /// For a geometry that is no line, which `what` names.
    void
    leave_out(const std::string &what);

    /// Takes note of a name such as EPSG:4326, or of a description in well-known text.
    void
    set_reference_system(std::string_view description);

    /// For a format with a point to a row, in which the end of a trace is easily overlooked.
    void
    doubt_single_trace(const char *advice);

    /// Adds the warnings about the whole map. Rejects one that has no lines, or is in degrees.
    void
    finish();

    const std::string        file;
    std::vector<Feature>     features;
    std::vector<Line>        lines;
    std::vector<std::string> warnings, remarks;
    /// What says that the coordinates are longitude and latitude, if anything does.
    std::string sign_of_degrees;
    /// Whether that is what the format means if nothing is said.
    bool has_degrees_by_default = false;

  private:
    void
    check_coordinates();

    void
    check_for_outliers();

    struct LeftOut
    {
      std::size_t count;
      std::string first_place;
    };

    std::map<std::string, LeftOut> left_out;
    /// The names of unused properties, and whether each looks meant for us.
    std::map<std::string, bool> unused;
    std::size_t                 n_points = 0;
    CoordinateRange             range;
    double                      lowest = 0, highest = 0;
  };

  // The formats. Each `text` is decoded.

  /// Numbers without a header: a trace to a row, or a point to a row.
  void
  read_trace_rows(std::string_view text, TraceMap &map);

  /// False if no header names the columns of a table of segments, points or well-known text.
  bool
  read_trace_table(std::string_view text, TraceMap &map);

  /// False if the text does not begin with a geometry in well-known text.
  bool
  read_wkt_file(std::string_view text, TraceMap &map);

  /// One geometry, for the latest feature.
  void
  read_wkt(std::string_view text, TraceMap &map);

  void
  read_geojson(std::string_view text, TraceMap &map);

  /// `sibling` returns the bytes of the file that has an extension such as "shx", if there is one.
  void
  read_shapefile(const std::function<std::optional<std::string>(const char *)> &sibling,
                 TraceMap                                                      &map);
} // namespace arcwave::io
