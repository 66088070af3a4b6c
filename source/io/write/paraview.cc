#include "io/write/paraview.h"

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/grid/grid_generator.h>

#include <arcwave/postprocessing.h>

#include <sstream>

namespace arcwave::io
{
  using namespace dealii;

  namespace
  {
    /// Hands DataOut the values that were computed for all points at once.
    class Lookup : public DataPostprocessor<2>
    {
    public:
      Lookup(const Grid &grid, const std::vector<GridField> &fields)
        : grid(grid)
        , fields(fields)
      {}

      void
      evaluate_scalar_field(const DataPostprocessorInputs::Scalar<2> &inputs,
                            std::vector<Vector<double>>              &quantities) const override
      {
        for (std::size_t q = 0; q < quantities.size(); ++q)
          {
            const Point<2>   &point = inputs.evaluation_points[q];
            const std::size_t index = grid.nearest({{point[0], point[1]}});
            double           *value = quantities[q].data();
            for (const GridField &field : fields)
              for (const std::vector<double> &component : field.components)
                *value++ = std::isfinite(component[index]) ? component[index] : 0;
          }
      }

      std::vector<std::string>
      get_names() const override
      {
        std::vector<std::string> names;
        for (const GridField &field : fields)
          names.insert(names.end(), field.components.size(), field.name);
        return names;
      }

      std::vector<DataComponentInterpretation::DataComponentInterpretation>
      get_data_component_interpretation() const override
      {
        std::vector<DataComponentInterpretation::DataComponentInterpretation> kinds;
        for (const GridField &field : fields)
          kinds.insert(kinds.end(), field.components.size(),
                       field.components.size() == 1 ?
                         DataComponentInterpretation::component_is_scalar :
                         DataComponentInterpretation::component_is_part_of_vector);
        return kinds;
      }

      UpdateFlags
      get_needed_update_flags() const override
      {
        return update_quadrature_points;
      }

    private:
      const Grid                   &grid;
      const std::vector<GridField> &fields;
    };

    template <int dim>
    std::string
    to_vtu(DataOut<dim, 2> &data_out)
    {
      DataOutBase::VtkFlags flags;
      flags.print_date_and_time = false;
      flags.compression_level   = DataOutBase::VtkFlags::best_speed;
      data_out.set_flags(flags);
      std::ostringstream out;
      data_out.write_vtu(out);
      return out.str();
    }
  } // namespace

  std::string
  grid_vtu(const Grid &grid, const std::vector<GridField> &fields)
  {
    Triangulation<2> mesh;
    GridGenerator::subdivided_hyper_rectangle(
      mesh, {grid.n_cells[0] / Grid::tile, grid.n_cells[1] / Grid::tile},
      {grid.lower[0], grid.lower[1]}, {grid.upper[0], grid.upper[1]});
    DoFHandler<2> dof_handler(mesh);
    dof_handler.distribute_dofs(FE_DGQ<2>(0));
    const Vector<double> unused(dof_handler.n_dofs());
    const Lookup         lookup(grid, fields);

    DataOut<2> data_out;
    data_out.add_data_vector(dof_handler, unused, lookup);
    data_out.build_patches(Grid::tile);
    return to_vtu(data_out);
  }

  std::string
  arcs_vtu(const Solution &solution)
  {
    DataOut<1, 2> data_out;
    build_density_patches(data_out, solution);
    return to_vtu(data_out);
  }

  std::string
  film_pvd(const std::vector<std::pair<double, std::string>> &frames)
  {
    std::ostringstream out;
    DataOutBase::write_pvd_record(out, frames);
    return out.str();
  }
} // namespace arcwave::io
