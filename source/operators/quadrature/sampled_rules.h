#pragma once

#include "operators/quadrature/edge_samples.h"

namespace arcwave::internal
{
  /// Quadrature rules on elements, and the points at which they need a smooth field: their own, or
  /// the EdgeSamples of their edge if those are fewer.
  struct SampledRules
  {
    struct Part
    {
      Index       element;
      ElementRule rule;
      Index       first_point = 0;
      /// From the samples of the edge, unless the rule's own points are among `points`.
      RealMatrix interpolation{};
    };

    /// The points of one edge, relative to the origin of its curve.
    struct Run
    {
      const Edge *edge;
      Nodes       nodes;
    };

    /// The waves of a domain on one of its edges, if their sources lie at the points.
    static Integrand
    waves_from(const std::vector<Planar> &points,
               const Domain              &domain,
               const Edge                &edge,
               double                     accuracy);

    /// The parts are in the order of their elements, and `field_on` describes the field.
    SampledRules(const Discretization                         &space,
                 std::vector<Part>                             parts,
                 const std::function<Integrand(const Edge &)> &field_on);

    std::vector<Part> parts;
    std::vector<Run>  runs;
    /// Those of all runs, relative to `origin`.
    std::vector<Planar> points;
    Planar              origin;
  };
} // namespace arcwave::internal
