#pragma once

// Each function returns the bytes of a PNG file.

#include "program/request.h"

namespace arcwave::io
{
  struct Outline
  {
    std::vector<XY> points;
    std::string     name;
    /// Those are dashed.
    bool is_rigid;
  };

  /// One value for each point of the grid, or NaN outside the solid. By default, the colours
  /// suit the range of the values.
  std::string
  field_picture(const std::string          &title,
                const std::string          &quantity,
                const Grid                 &grid,
                const std::vector<double>  &values,
                const std::vector<Outline> &arcs,
                const std::optional<XY>    &range = {});

  /// What the picture of a fracture map shows.
  struct MapView
  {
    std::vector<Outline> arcs;
    std::vector<XY>      abutments, crossings, repairs, near_misses;
    /// With the value of the quantity at each. There may be none.
    std::vector<XY>     tips;
    std::vector<double> values;
    std::string         quantity;
    /// Whether the axes have metres, where the map has other coordinates.
    bool is_projected = false;
  };

  std::string
  map_picture(const std::string &title, const MapView &map);

  struct Series
  {
    std::string         name;
    std::vector<double> values;
  };

  /// The values belong to even angles round the circle, from 0.
  std::string
  polar_plot(const std::string &title, const std::vector<Series> &series);

  struct Panel
  {
    std::string         title;
    std::vector<Series> series;
    std::string         quantity = "displacement";
  };

  /// One panel below the other. Of many probes it shows the first, and says so.
  std::string
  trace_plot(const std::string         &title,
             const std::vector<double> &times,
             const std::vector<Panel>  &panels);

  /// The traces of a row of receivers as an image, with one panel below the other. The values of
  /// each are by receiver, and then time.
  std::string
  gather_picture(const std::string         &title,
                 const std::vector<double> &times,
                 const std::vector<Series> &panels,
                 const std::string         &quantity = "displacement");

  /// What the picture of a fit shows.
  struct FitView
  {
    /// Its cells do not count.
    Grid                 window;
    std::vector<Outline> start, result;
    /// The data, and what the model leaves of them, at some values of a quantity.
    std::vector<double> places, data, residuals;
    std::string         quantity, caption;
  };

  std::string
  fit_picture(const std::string &title, const FitView &fit);

  /// The magnitudes of the four scattering matrices, laid out as in ScatteringMatrix.
  std::string
  matrix_picture(const std::string                         &title,
                 std::size_t                                n_angles,
                 const std::array<std::vector<Complex>, 4> &entries);
} // namespace arcwave::io
