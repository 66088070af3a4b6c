#include "boundaries/body/mesh/picture.h"

#include "base/common/vtu.h"
#include "base/parallel/threads.h"
#include "boundaries/body/loads/tiles.h"
#include "boundaries/body/mesh/cells.h"
#include "solver/access.h"

#include <cstdint>

namespace arcwave::internal
{
  void
  write_picture(const CoupledField &field, const Index n_subdivisions, std::ostream &out)
  {
    const BodyModel        &model = *field.model;
    const SolutionSet      &set   = Access::set(field.arc_part);
    const std::vector<Tile> tiles = make_tiles(model.mesh, set.definition->domain->graph,
                                               n_subdivisions, model.medium.wavenumber());

    std::vector<Planar>                probes;
    std::vector<std::array<double, 2>> points;
    std::vector<std::int32_t>          corners;
    for (const Tile &tile : tiles)
      {
        // A tile has its corners in deal.II's order.
        const auto first = static_cast<std::int32_t>(points.size());
        corners.insert(corners.end(), {first, first + 1, first + 3, first + 2});
        for (const Tile::Corner &corner : tile.corners)
          {
            probes.push_back(corner.probe);
            points.push_back({{corner.position.real(), corner.position.imag()}});
          }
      }

    // The file holds the values in single precision.
    std::vector<FieldValue> values =
      Potential(*set.discretization, set.coefficients.data(), 1e-7).evaluate(probes, true);
    parallel_for_ranges(values.size(), 1024, [&](const Index begin, const Index end) {
      for (Index k = begin; k < end; ++k)
        {
          const CellPoint place(model.mesh, tiles[k / 4].cell, tiles[k / 4].corners[k % 4].unit);
          values[k] += place.value(field.smooth_part, model.medium);
          values[k].pressure -= field.volume->thermal_stress(place.cell, place.unit);
        }
    });

    common::VtuWriter writer(out, points, common::VtuWriter::quadrilateral, corners);
    for (const bool real : {true, false})
      {
        const std::string suffix = real ? "_re" : "_im";
        const auto        part   = [&](const Complex z) { return real ? z.real() : z.imag(); };
        writer.add_field("displacement" + suffix, 2, [&](const Index k, const Index axis) {
          return part(values[k].displacement[axis]);
        });
        constexpr std::array stresses{"stress_xx", "stress_yy", "stress_xy"};
        for (Index i = 0; i < stresses.size(); ++i)
          writer.add_field(stresses[i] + suffix, 1, [&](const Index k, Index /*component*/) {
            return part(values[k].stress(model.medium)[i]);
          });
      }
    writer.add_field("von_mises", 1, [&](const Index k, Index /*component*/) {
      return to_sample(model.medium, values[k]).von_mises_stress();
    });
    writer.finish();
  }
} // namespace arcwave::internal
