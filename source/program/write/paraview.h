#pragma once

// Each function returns the bytes of a file for ParaView.

#include "program/request.h"

namespace arcwave
{
  class Solution;
}

namespace arcwave::io
{
  /// A real field with one component, or with x and y, at the points of a grid.
  struct GridField
  {
    std::string                      name;
    std::vector<std::vector<double>> components;
  };

  std::string
  grid_vtu(const Grid &grid, const std::vector<GridField> &fields);

  /// The arcs with their openings and forces.
  std::string
  arcs_vtu(const Solution &solution);

  /// Lists the file of each time.
  std::string
  film_pvd(const std::vector<std::pair<double, std::string>> &frames);
} // namespace arcwave::io
