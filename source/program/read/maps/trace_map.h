#pragma once

// What the readers of arcs fill, whatever the format of their file.

#include "program/limits.h"
#include "program/read/maps/attributes.h"
#include "program/request.h"

#include <cmath>

namespace arcwave::io
{
  /// The lines of a Segments file, a Points file or a Traces file.
  class TraceMap
  {
  public:
    /// As many as the most arcs have if they are segments.
    static constexpr std::size_t most_points = 2 * limits::arcs;

    /// The entry that names the file.
    enum Source
    {
      segments,
      measured_points,
      traces
    };

    /// A row, a group of rows, or a feature.
    struct Feature
    {
      std::string place;
      Attributes  attributes;
    };

    struct Line
    {
      std::size_t     feature;
      std::vector<XY> points{};
      /// For a table of points, the line of the file that has each.
      std::vector<std::size_t> file_lines{};
      double                   lowest = HUGE_VAL, highest = -HUGE_VAL;

      /// Makes a height part of the range, if it is known.
      void
      include_height(double z);
    };

    /// Keeps the reference.
    TraceMap(const DataFile &file, Source source);

    // These add to the latest feature and line. Their errors do not name the place.

    void
    begin_feature(std::string place, Attributes attributes = {});

    void
    begin_line();

    void
    add_point(double x, double y, double z = NAN);

    /// For a geometry that is no line, which `what` names.
    void
    leave_out(const std::string &what);

    /// Takes the lines into the plane in which they are solved, and returns the way there if that
    /// changes them. Refuses a file whose coordinates may be no lengths in one plane.
    std::optional<MapFrame>
    finish();

    const DataFile          &file;
    const Source             source;
    std::vector<Feature>     features;
    std::vector<Line>        lines;
    std::vector<std::string> warnings, remarks;
    /// As the file states it, in any form that GDAL knows. It may be empty.
    std::string reference_system;
    /// Whether the format has longitude and latitude unless it says otherwise.
    bool has_degrees_by_default = false;

  private:
    /// Empty for plain lengths.
    std::string
    system_in_force();

    void
    check_heights(double unit);

    void
    check_for_codes() const;

    struct LeftOut
    {
      std::size_t count;
      std::string first_place;
    };

    std::map<std::string, LeftOut> left_out;
    std::size_t                    n_points = 0;
  };

  /// The rectangle round some points, or round the lines of a map.
  struct Bounds
  {
    Bounds() = default;

    explicit Bounds(const std::vector<TraceMap::Line> &lines);

    void
    include(const XY &point);

    /// The longer side.
    double
    extent() const
    {
      return std::max(upper[0] - lower[0], upper[1] - lower[1]);
    }

    /// The largest size of a coordinate along an axis.
    double
    offset(const std::size_t axis) const
    {
      return std::max(-lower[axis], upper[axis]);
    }

    XY lower{{HUGE_VAL, HUGE_VAL}}, upper{{-HUGE_VAL, -HUGE_VAL}};
  };
} // namespace arcwave::io
