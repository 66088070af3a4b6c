#pragma once

// A finite element body as plain arrays, so that the coupling needs few of deal.II's headers.

#include "base/errors.h"
#include "boundaries/body/mesh/line.h"

#include <algorithm>
#include <array>

namespace arcwave::internal
{
  /// One number for each degree of freedom of the body.
  using Field = std::vector<Complex>;

  /// b += factor a, where an empty a stands for zero.
  inline void
  add_multiple(const Complex factor, const Field &a, Field &b)
  {
    for (Index i = 0; i < a.size(); ++i)
      b[i] += factor * a[i];
  }

  inline double
  sum_of_magnitudes(const Field &field)
  {
    double sum = 0;
    for (const Complex value : field)
      sum += magnitude(value);
    return sum;
  }

  inline double
  largest_of(const Field &field)
  {
    double largest = 0;
    for (const Complex value : field)
      largest = std::max(largest, magnitude(value));
    return largest;
  }

  /// A displacement or a force in the plane.
  struct Pair
  {
    Complex x, y;

    Pair &
    operator+=(const Pair &other)
    {
      x += other.x;
      y += other.y;
      return *this;
    }

    double
    norm_square() const
    {
      return dot(x, x) + dot(y, y);
    }
  };

  inline Pair
  operator+(Pair a, const Pair &b)
  {
    return a += b;
  }

  inline Pair
  operator-(const Pair &a, const Pair &b)
  {
    return {a.x - b.x, a.y - b.y};
  }

  inline Pair
  operator*(const double factor, const Pair &a)
  {
    return {factor * a.x, factor * a.y};
  }

  /// The two degrees of freedom at a support point.
  struct MeshNode
  {
    Index x, y;

    Pair
    read(const Field &field) const
    {
      return {field[x], field[y]};
    }

    void
    write(const Pair &value, Field &field) const
    {
      field[x] = value.x;
      field[y] = value.y;
    }

    void
    add(const Pair &value, Field &field) const
    {
      write(read(field) + value, field);
    }
  };

  /// The lines of a closed AffineConstraints object.
  struct Constraints
  {
    struct Line
    {
      Index                                  dof;
      std::vector<std::pair<Index, Complex>> entries;
      Complex                                inhomogeneity;
    };

    /// Sets the constrained entries from the others, without the inhomogeneities.
    void
    distribute(Field &field) const
    {
      for (const Line &line : lines)
        {
          field[line.dof] = 0;
          for (const auto &[dof, weight] : line.entries)
            field[line.dof] += weight * field[dof];
        }
    }

    /// The transpose of distribute().
    void
    condense(Field &forces) const
    {
      for (const Line &line : lines)
        {
          for (const auto &[dof, weight] : line.entries)
            forces[dof] += weight * forces[line.dof];
          forces[line.dof] = 0;
        }
    }

    /// Whether each degree of freedom has a line.
    std::vector<bool>
    mask(const Index n_dofs) const
    {
      std::vector<bool> result(n_dofs);
      for (const Line &line : lines)
        result[line.dof] = true;
      return result;
    }

    void
    check_range(const Index n_dofs) const
    {
      for (const Line &line : lines)
        if (line.dof >= n_dofs ||
            std::any_of(line.entries.begin(), line.entries.end(),
                        [&](const auto &entry) { return entry.first >= n_dofs; }))
          reject("the constraints do not fit the ", n_dofs, " degrees of freedom of the body");
    }

    std::vector<Line> lines;
  };

  /// One of the four sides of a cell, in deal.II's numbering.
  struct Side
  {
    Index cell, number;

    /// The reference coordinate that is constant on the side.
    Index
    across() const
    {
      return number / 2;
    }

    /// The value of that coordinate.
    Index
    end() const
    {
      return number % 2;
    }

    /// 1 if normal_of() the side's tangent points out of the cell, and otherwise -1.
    double
    orientation() const
    {
      return number == 1 || number == 2 ? 1 : -1;
    }
  };

  struct BodyMesh
  {
    /// The mapping at a Gauss point.
    struct Metric
    {
      /// Those of the two reference coordinates.
      std::array<Planar, 2> gradients;
      double                determinant;
    };

    struct InteriorFace
    {
      Side side, neighbor;
      /// Which half of a coarser neighbour's side it is, or `whole`.
      Index part;
    };

    static constexpr Index whole = 2;

    struct BoundaryFace
    {
      Side side;
      /// The mapped face at `shape_nodes`.
      std::vector<Planar> shape;
      /// The manifold at the points of a UnitGaussRule.
      std::vector<Planar> ideal{};
      /// The area between it and the manifold, with parts of opposite sign cancelling.
      double lost_area = 0;
      /// The largest distance between the manifold and the element's interpolant of the face.
      double gap = 0;

      /// Constant on the ellipses in which a polynomial on the face converges.
      double
      mean_end_distance(const Planar point) const
      {
        return (magnitude(point - shape.front()) + magnitude(point - shape.back())) / 2;
      }

      double
      length() const
      {
        double sum = 0;
        for (Index j = 1; j < shape.size(); ++j)
          sum += magnitude(shape[j] - shape[j - 1]);
        return sum;
      }
    };

    /// The number of support points, and of Gauss points, in each direction of a cell.
    Index
    n() const
    {
      return line_nodes.size();
    }

    Index
    n_cells() const
    {
      return nodes.size() / (n() * n());
    }

    double
    area(const Index cell) const
    {
      const std::vector<double> &weights = UnitGaussRule::of_size(n()).weights;
      double                     sum     = 0;
      for (Index k = 0; k < n() * n(); ++k)
        sum += weights[k % n()] * weights[k / n()] * metrics[cell * n() * n() + k].determinant;
      return sum;
    }

    /// To within a factor of two.
    double
    diameter() const
    {
      double result = 0;
      for (const BoundaryFace &face : boundary_faces)
        result = std::max(result, magnitude(face.shape[0] - points[0]));
      return result;
    }

    /// The place in `nodes` and `points` of support point j along a side.
    Index
    on_side(const Side &side, const Index j) const
    {
      const Index last = side.end() * (n() - 1);
      return side.cell * n() * n() + (side.across() == 0 ? last + j * n() : j + last * n());
    }

    /// Node j along a boundary face.
    const MeshNode &
    boundary_node(const Index face, const Index j) const
    {
      return nodes[on_side(boundary_faces[face].side, j)];
    }

    Index n_dofs = 0;
    /// The support points of the element in one direction.
    std::vector<double> line_nodes;
    /// Enough points on [0, 1] to represent the mapping of a face.
    std::vector<double> shape_nodes;

    /// These three have n^2 entries for each active cell, with the first coordinate running
    /// fastest.
    std::vector<MeshNode> nodes;
    std::vector<Planar>   points;
    std::vector<Metric>   metrics;

    std::vector<InteriorFace> interior_faces;
    std::vector<BoundaryFace> boundary_faces;
    Constraints               hanging_nodes;
  };
} // namespace arcwave::internal
