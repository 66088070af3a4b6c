#pragma once

#include "operators/fields/excitation.h"
#include "operators/fields/potential.h"

namespace arcwave::internal
{
  /// The largest component of a displacement, and of a stress over mu.
  struct FieldSize
  {
    double displacement = 0, stress = 0;
  };

  FieldSize
  largest_of(const std::vector<FieldValue> &values, const Medium &medium);

  /// Of the scattered field at some points, and of the total one.
  std::array<FieldSize, 2>
  largest_fields(const Potential           &scattered,
                 const Excitation          &excitation,
                 const Medium              &medium,
                 const std::vector<Planar> &points);

  /// Whether a load leaves the total field at zero in all that loops seal off.
  bool
  is_shut_out(const Domain &domain, const Excitation &excitation);

  /// The points at which the field will be read. In a shadow it is the small difference of large
  /// fields, and an arc close by must then be resolved to more digits than its own size asks for.
  class Probes
  {
  public:
    /// Values below this share of the field elsewhere are judged as if they were that large.
    static constexpr double deepest_shadow = 1e-3;

    /// Nearer to a curve than this, rounding hides how the field depends on the distance.
    static double
    least_distance(const Curve &curve);

    /// An arc that has a corner that near to the point.
    static std::optional<Index>
    corner_at(const Graph &graph, Planar point);

    Probes() = default;

    /// Rejects a point in the air, inside a hole, or on a corner.
    Probes(const Domain &domain, std::vector<Planar> points);

    const std::vector<Planar> &
    all() const
    {
      return points;
    }

    /// Without those at which all of these loads are known to have no field.
    Probes
    reached_by(const Domain &domain, const std::vector<Excitation> &excitations) const;

    /// A few of the points. Missing the largest value only makes the reference magnitudes stricter.
    const std::vector<Planar> &
    sample() const
    {
      return few;
    }

    /// Lowers each network's reference magnitude to the size of the last modes, as
    /// Basis::displacements() has them, that would change the field at a probe by its largest value
    /// at the probes. `x` is the scaled solution.
    void
    lower(std::vector<double>  &reference_magnitudes,
          const Discretization &space,
          const Complex        *x,
          const Excitation     &excitation) const;

  private:
    std::vector<Planar> points, few;
    /// From each network to the nearest point, in its extents, or infinity if that is far.
    std::vector<double> distances;
  };
} // namespace arcwave::internal
