#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The field that the densities on all arcs radiate: single layers on rigid arcs, double layers
  /// on cracks. It chooses a quadrature for each point and element, and is accurate up to the
  /// faces. A point on an arc counts as lying just on its + side, or on the solid side of a hole.
  class Potential
  {
  public:
    /// Keeps both references. `accuracy` is relative to the densities.
    Potential(const Discretization &discretization, const Complex *coefficients, double accuracy);

    /// The points must lie in the solid.
    std::vector<FieldValue>
    evaluate(const std::vector<Planar> &points, bool with_gradient) const;

    /// The same without what free faces add, at any points.
    std::vector<FieldValue>
    evaluate_unbounded(const std::vector<Planar> &points, bool with_gradient) const;

  private:
    /// The size of the Gauss rule for points at a distance, or 0 if graded panels are cheaper.
    Index
    rule_size(Index element, double distance) const;

    const Sources &
    rule(Index element, Index n, bool with_gradient) const;

    /// All sources, as some points see them: elements, and equivalent forces for the others.
    struct Surroundings
    {
      std::vector<Index> elements;
      Sources            forces;
      /// The positions of the forces count from here.
      Planar origin;
    };

    /// Replaces what is far from a cluster of points by equivalent forces, if that saves work.
    std::shared_ptr<const Surroundings>
    simplified(const std::shared_ptr<const Surroundings> &outer,
               const Disc                                &disc,
               Index                                      n_points,
               bool                                       with_gradient) const;

    /// Points that lie together share one list of all the sources that are far from them.
    std::vector<FieldValue>
    evaluate_tile(const Surroundings        &surroundings,
                  const Disc                &tile,
                  const std::vector<Planar> &points,
                  bool                       with_gradient) const;

    /// The field of one element at any point.
    FieldValue
    evaluate_element(Index element, Planar point, bool with_gradient) const;

    /// The unit normal towards the side on which the points of an element count as lying.
    Planar
    outward(const Element &element, double t) const;

    /// A small step off the face, if a point is so close to a joint of two elements that rounding
    /// would show in the large fields of their ends, which cancel.
    std::optional<Planar>
    step_off_joint(Planar point) const;

    const Discretization                               &discretization;
    const Complex                                      *coefficients;
    double                                              accuracy;
    std::vector<Cache<std::pair<Index, bool>, Sources>> rules;
  };
} // namespace arcwave::internal
