#pragma once

#include "fields/density.h"

namespace arcwave::internal
{
  /// The field that the densities on all arcs radiate: single layers on rigid arcs, double layers
  /// on cracks. It chooses a quadrature for each point and arc, and is accurate up to the faces.
  class Potential
  {
  public:
    /// Keeps both references. `accuracy` is relative to the densities.
    Potential(const Discretization &discretization, const Complex *coefficients, double accuracy);

    std::vector<FieldValue>
    evaluate(const std::vector<Planar> &points, bool with_gradient) const;

  private:
    /// The size of the Gauss rule for points at a distance, or 0 if graded panels are cheaper.
    Index
    rule_size(Index arc, double distance) const;

    const Sources &
    rule(Index arc, Index n, bool with_gradient) const;

    /// All sources, as some points see them: arcs, and equivalent forces for the other arcs.
    struct Surroundings
    {
      std::vector<Index> arcs;
      Sources            forces;
      /// The positions of the forces count from here.
      Planar origin;
    };

    /// Replaces what is far from a cluster of points by equivalent forces, if that saves work.
    std::shared_ptr<const Surroundings>
    simplified(const std::shared_ptr<const Surroundings> &outer,
               const Disc                                &disc,
               Index                                      n_points) const;

    /// Points that lie together share one list of all the sources that are far from them.
    std::vector<FieldValue>
    evaluate_tile(const Surroundings        &surroundings,
                  const Disc                &tile,
                  const std::vector<Planar> &points,
                  bool                       with_gradient) const;

    const Discretization                               &discretization;
    const Complex                                      *coefficients;
    double                                              accuracy;
    std::vector<Cache<std::pair<Index, bool>, Sources>> rules;
  };
} // namespace arcwave::internal
