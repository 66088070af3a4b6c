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

    /// Points that lie together share one list of all the sources that are far from them.
    void
    evaluate_tile(const Disc                &tile,
                  const std::vector<Planar> &points,
                  bool                       with_gradient,
                  std::vector<FieldValue>   &values) const;

    const Discretization                               &discretization;
    const Complex                                      *coefficients;
    double                                              accuracy;
    std::vector<Cache<std::pair<Index, bool>, Sources>> rules;
  };
} // namespace arcwave::internal
