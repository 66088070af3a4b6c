#include "boundaries/layered/collar_plan.h"

#include "boundaries/layered/collars.h"

namespace arcwave::internal
{
  namespace
  {
    /// A wider margin takes fewer wavenumbers, and more unknowns for each of these radians.
    constexpr double most_margin_phase = 25;
    /// The short waves must not cross a plate.
    constexpr double most_margin_in_plate = 0.6;
    /// Arcs that all lie deeper than this share of the margin are cheaper without collars.
    constexpr double least_plain_depth = 1. / 12;

    /// The depth below which a source has no short waves at the face.
    double
    depth_of_short_waves(const Medium &medium, const Crossover &crossover, const double accuracy)
    {
      constexpr int n     = 32;
      double        depth = 0;
      for (int j = 1; j <= n; ++j)
        {
          const double k = crossover.begin() + (crossover.middle() - crossover.begin()) * j / n;
          depth          = std::max(depth, std::log(2 * crossover.short_share(k) / accuracy) /
                                             std::sqrt(square(k) - square(medium.wavenumber())));
        }
      return depth;
    }
  } // namespace

  Crossover
  plan_collars(std::vector<ArcDefinition> &arcs,
               const LayeredMedium        &layered_medium,
               const bool                  arcs_may_meet,
               const double                accuracy)
  {
    const Box box = box_in_solid(arcs, layered_medium.faces);
    if (box.is_empty())
      return {};
    const double margin =
      std::min({box.longer_side(), most_margin_phase / layered_medium.guided_limit(),
                most_margin_in_plate * layered_medium.thickness()});
    if (margin == 0 || std::all_of(layered_medium.faces.begin(), layered_medium.faces.end(),
                                   [&](const FreeFace &face) {
                                     return face.depths(box)[0] > least_plain_depth * margin;
                                   }))
      return {};
    const Crossover crossover(layered_medium.guided_limit(), margin, accuracy);
    append_collars(arcs, layered_medium.faces, arcs_may_meet,
                   depth_of_short_waves(layered_medium.medium, crossover, accuracy), margin);
    return crossover;
  }
} // namespace arcwave::internal
