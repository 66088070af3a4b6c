#include "coupling/picture.h"

#include <deal.II/base/data_out_base.h>

#include "base/parallel.h"
#include "coupling/cells.h"
#include "coupling/tiles.h"
#include "solver/access.h"

namespace arcwave::internal
{
  void
  write_picture(const CoupledField &field, const Index n_subdivisions, std::ostream &out)
  {
    using namespace dealii;
    const BodyModel        &model = *field.model;
    const SolutionSet      &set   = Access::set(field.arc_part);
    const std::vector<Tile> tiles = make_tiles(model.mesh, set.definition->domain->arcs,
                                               n_subdivisions, model.medium.wavenumber());

    std::vector<Planar> probes;
    for (const Tile &tile : tiles)
      for (const Tile::Corner &corner : tile.corners)
        probes.push_back(corner.probe);
    // The file holds single precision.
    const std::vector<FieldValue> potentials =
      Potential(*set.discretization, set.coefficients.data(), 1e-7).evaluate(probes, true);

    std::vector<std::string> names;
    std::vector<std::tuple<unsigned int, unsigned int, std::string,
                           DataComponentInterpretation::DataComponentInterpretation>>
      vectors;
    for (const std::string part : {"_re", "_im"})
      {
        vectors.emplace_back(names.size(), names.size() + 1, "displacement" + part,
                             DataComponentInterpretation::component_is_part_of_vector);
        for (const char *name :
             {"displacement", "displacement", "stress_xx", "stress_yy", "stress_xy"})
          names.push_back(name + part);
      }
    names.emplace_back("von_mises");

    std::vector<DataOutBase::Patch<2, 2>> patches(tiles.size());
    parallel_for_ranges(tiles.size(), 256, [&](const Index begin, const Index end) {
      for (Index k = begin; k < end; ++k)
        {
          DataOutBase::Patch<2, 2> &patch = patches[k];
          patch.patch_index               = k;
          patch.reference_cell            = ReferenceCells::Quadrilateral;
          patch.data.reinit(names.size(), 4);
          for (unsigned int v = 0; v < 4; ++v)
            {
              const Tile::Corner &corner = tiles[k].corners[v];
              patch.vertices[v]          = to_point(corner.position);
              FieldValue value           = potentials[4 * k + v];
              value += CellPoint(model.mesh, tiles[k].cell, corner.unit)
                         .value(field.smooth_part, model.medium);
              const auto [xx, yy, xy] = value.stress(model.medium);
              unsigned int row        = 0;
              for (const Complex z : {value.displacement[0], value.displacement[1], xx, yy, xy})
                {
                  patch.data(row, v)     = static_cast<float>(z.real());
                  patch.data(row + 5, v) = static_cast<float>(z.imag());
                  ++row;
                }
              patch.data(10, v) =
                static_cast<float>(to_sample(model.medium, value).von_mises_stress());
            }
        }
    });

    DataOutBase::VtkFlags flags;
    flags.print_date_and_time = false;
    flags.compression_level   = DataOutBase::VtkFlags::best_speed;
    DataOutBase::write_vtu(patches, names, vectors, flags, out);
  }
} // namespace arcwave::internal
