#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace arcwave::common
{
  /// Writes a mesh in the plane as an unstructured grid in VTK's XML format. deal.II's writer keeps
  /// points in single precision, whose steps are half a metre in a national grid.
  class VtuWriter
  {
  public:
    /// The number of corners of each cell.
    enum Shape
    {
      line          = 2,
      quadrilateral = 4
    };

    /// `corners` are the numbers of the points of each cell in turn, anticlockwise.
    VtuWriter(std::ostream                             &out,
              const std::vector<std::array<double, 2>> &points,
              Shape                                     shape,
              const std::vector<std::int32_t>          &corners);

    /// A scalar, or a vector with two components, at all points and in single precision.
    void
    add_field(const std::string                                                     &name,
              std::size_t                                                            n_components,
              const std::function<double(std::size_t point, std::size_t component)> &value);

    /// Ends the file.
    void
    finish();

  private:
    std::ostream     &out;
    const std::size_t n_points;
  };
} // namespace arcwave::common
