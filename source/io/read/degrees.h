#pragma once

#include "io/request.h"

namespace arcwave::io
{
  /// What to tell a user whose coordinates are longitude and latitude.
  constexpr const char *advice_on_degrees =
    "; degrees are no lengths, so project the map, to UTM for example";

  /// The range of some points, which may show that they are longitude and latitude.
  class CoordinateRange
  {
  public:
    void
    include(const XY &point);

    /// Of the longer side.
    double
    extent() const;

    bool
    fits_degrees() const;

    /// Adds a warning if the points fit, and lie `ratio` times further from (0, 0) than their
    /// extent, which nobody would choose in a frame of their own.
    void
    warn_of_degrees(const std::string        &file,
                    double                    ratio,
                    std::vector<std::string> &warnings) const;

    /// The ratio for files that are mostly no maps: a flaw may well be a hundredth of its part.
    static constexpr double ratio_for_parts = 1000;

  private:
    double
    offset(std::size_t axis) const;

    XY   lower{}, upper{};
    bool is_empty = true;
  };
} // namespace arcwave::io
