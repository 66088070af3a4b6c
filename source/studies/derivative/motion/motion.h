#pragma once

// Results are differentiated on the reference intervals, where the bases do not move. Each part of
// the equations has a derivative along some velocities, and the transpose of that map: a gradient,
// whose product with any velocity is a derivative.

#include "spaces/discretization.h"
#include "studies/derivative/motion/edge_velocities.h"

namespace arcwave::internal
{
  /// Densities as the unscaled coefficients of the shapes of all elements. Each is a row, with a
  /// column for each element, shape and component.
  class ShapeNumbering
  {
  public:
    /// Keeps the reference.
    explicit ShapeNumbering(const Discretization &space);

    Index
    size() const
    {
      return offsets.back();
    }

    /// The columns of an element. Several sets of densities may stand side by side.
    template <typename Number>
    BasicView<Number>
    on(const BasicView<Number> densities, const Index element, const Index set = 0) const
    {
      return densities.columns(set * size() + offsets[element],
                               offsets[element + 1] - offsets[element]);
    }

    /// From scaled vectors, which are columns.
    Matrix
    spread(ConstView x) const;

    /// The transpose of that, with the columns of one set after those of another.
    Matrix
    collect(ConstView integrals) const;

  private:
    const Discretization &space;
    std::vector<Index>    offsets;
  };

  /// The products of an element's densities with the values or the slopes of a rule: a column for
  /// each point and component.
  Matrix
  at_points(ConstView densities, const RealMatrix &shapes, Index n_components);

  /// Some velocities of the elements of a discretization.
  class Motion
  {
  public:
    /// One of them on one element: the anchor plus a series in the element's parameter. The anchor
    /// is that of the nearest vertex, so that differences on short panels keep their digits.
    struct Part
    {
      Index  velocity;
      Planar anchor;
      Series local, slope;

      /// The derivatives of the points, without the anchor, and of their normals.
      Nodes
      at(const std::vector<double> &t) const;
    };

    /// Keeps the reference. Each velocity has an EdgeVelocity for each edge.
    Motion(const Discretization                         &space,
           const std::vector<std::vector<EdgeVelocity>> &velocities,
           double                                        accuracy);

    /// The one velocity that is the sum of these with the given factors. The same elements move,
    /// with the same degrees.
    Motion
    combined(const std::vector<double> &factors) const;

    Index
    n_velocities() const
    {
      return count;
    }

    /// In the order of the velocities.
    const std::vector<Part> &
    on(const Index element) const
    {
      return parts[element];
    }

    /// Null if that velocity leaves the element at rest.
    const Part *
    find(const Index element, const Index velocity) const
    {
      const auto found =
        std::partition_point(parts[element].begin(), parts[element].end(),
                             [&](const Part &part) { return part.velocity < velocity; });
      return found != parts[element].end() && found->velocity == velocity ? &*found : nullptr;
    }

    bool
    moves(const Index element) const
    {
      return !parts[element].empty();
    }

    /// The highest of any velocity.
    Index
    degree(const Index element) const
    {
      return moves(element) ? offsets[element + 1] - offsets[element] - 1 : 0;
    }

    /// A gradient is held as its products with the Chebyshev polynomials on each element.
    Matrix
    zero_gradient() const
    {
      return {offsets.back(), 1};
    }

    /// Adds the gradient by the points and the normals of an element at the parameters t.
    void
    add(Index element, const std::vector<double> &t, const Nodes &by_nodes, View gradient) const;

    /// The product of a gradient with each velocity.
    std::vector<double>
    derivatives(const Matrix &gradient) const;

    const Discretization &space;
    const ShapeNumbering  shapes;

  private:
    Index                          count;
    std::vector<std::vector<Part>> parts;
    std::vector<Index>             offsets;
  };
} // namespace arcwave::internal
