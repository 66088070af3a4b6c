#include "program/write/paraview.h"

#include "base/common/vtu.h"

#include <arcwave/postprocessing.h>
#include <arcwave/space.h>

#include <cstdint>
#include <sstream>

namespace arcwave::io
{
  using common::VtuWriter;

  namespace
  {
    struct ArcPatches : dealii::DataOut<1, 2>
    {
      using dealii::DataOut<1, 2>::get_dataset_names;
    };

    /// A stream that runs out of memory would otherwise cut its text short in silence.
    std::ostringstream
    strict_stream()
    {
      std::ostringstream out;
      out.exceptions(std::ios::badbit);
      return out;
    }
  } // namespace

  std::string
  grid_vtu(const Grid &grid, const std::vector<GridField> &fields)
  {
    std::vector<XY> points(grid.n_points());
    for (std::size_t k = 0; k < points.size(); ++k)
      points[k] = grid.point(k);
    std::vector<std::int32_t> corners;
    const auto                row = static_cast<std::int32_t>(grid.n_cells[0] + 1);
    for (std::int32_t k = 0; k + row < static_cast<std::int32_t>(points.size()); ++k)
      if ((k + 1) % row != 0)
        corners.insert(corners.end(), {k, k + 1, k + 1 + row, k + row});

    std::ostringstream out = strict_stream();
    VtuWriter          writer(out, points, VtuWriter::quadrilateral, corners);
    for (const GridField &field : fields)
      writer.add_field(field.name, field.components.size(),
                       [&](const std::size_t point, const std::size_t component) {
                         const double value = field.components[component][point];
                         return std::isfinite(value) ? value : 0;
                       });
    writer.finish();
    return out.str();
  }

  std::string
  arcs_vtu(const Solution &solution)
  {
    ArcPatches data_out;
    build_density_patches(data_out, solution);
    const auto       &patches = data_out.get_patches();
    const std::size_t n_steps = patches[0].n_subdivisions;

    // There is a patch for each cell but the last ones, on a surface. It has the points in single
    // precision only.
    const ArcSpace            space(solution);
    std::vector<XY>           points;
    std::vector<std::int32_t> ends;
    for (const auto &cell : space.dof_handler().get_triangulation().active_cell_iterators())
      for (std::size_t k = 0; k <= n_steps && cell->active_cell_index() < patches.size(); ++k)
        {
          const dealii::Point<2> point = space.mapping().transform_unit_to_real_cell(
            cell, dealii::Point<1>(static_cast<double>(k) / static_cast<double>(n_steps)));
          if (const auto number = static_cast<std::int32_t>(points.size()); k > 0)
            ends.insert(ends.end(), {number - 1, number});
          points.push_back({{point[0], point[1]}});
        }

    std::ostringstream             out = strict_stream();
    VtuWriter                      writer(out, points, VtuWriter::line, ends);
    const std::vector<std::string> names = data_out.get_dataset_names();
    for (std::size_t first = 0; first < names.size();)
      {
        // The components of a vector share its name.
        const std::size_t n_components = std::count(names.begin(), names.end(), names[first]);
        writer.add_field(
          names[first], n_components, [&](const std::size_t point, const std::size_t component) {
            return patches[point / (n_steps + 1)].data(first + component, point % (n_steps + 1));
          });
        first += n_components;
      }
    writer.finish();
    return out.str();
  }

  std::string
  film_pvd(const std::vector<std::pair<double, std::string>> &frames)
  {
    std::ostringstream out = strict_stream();
    dealii::DataOutBase::write_pvd_record(out, frames);
    return out.str();
  }
} // namespace arcwave::io
