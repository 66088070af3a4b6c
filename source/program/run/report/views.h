#pragma once

// What the pictures and the files for ParaView show of a solution.

#include "program/plot/pictures.h"
#include "program/read/problem/problem.h"
#include "program/write/json.h"

namespace arcwave::app
{
  /// The problem, the load and the frequency.
  std::string
  picture_title(const io::Problem &problem, const io::LoadCase &load, double omega);

  std::vector<dealii::Point<2>>
  grid_points(const io::Grid &grid);

  /// The arcs, and the surface within a window.
  std::vector<io::Outline>
  outlines(const io::Problem &problem, const io::Grid &window);

  bool
  pictures_stress(const io::Problem &problem, double omega);

  /// The quantity that the problem asks for, from one sample for each point of the grid.
  std::string
  draw_field(const io::Problem              &problem,
             const std::string              &title,
             double                          omega,
             const io::Grid                 &grid,
             const std::vector<FieldSample> &samples);

  /// The fracture map, with the tips of a `solution` of results.json unless that is null.
  std::string
  draw_map(const io::Problem &problem, const io::Json &solution);

  /// Adds the polar plot and the field that the problem asks for to the `files` of a record.
  void
  add_views(const io::Problem  &problem,
            const io::LoadCase &load,
            const Solution     &solution,
            std::size_t         number,
            io::Json           &files);
} // namespace arcwave::app
