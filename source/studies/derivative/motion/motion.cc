#include "studies/derivative/motion/motion.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// Calls visit(element, column, unknown, factor) for each part of a scaled function.
    template <typename Visit>
    void
    for_each_entry(const Discretization &space, const Visit &visit)
    {
      const Index c = space.domain().n_components();
      for (Index element = 0; element < space.n_elements(); ++element)
        space.for_each_link(element,
                            [&](const Index shape, const Index unknown, const double factor) {
                              for (Index a = 0; a < c; ++a)
                                visit(element, c * shape + a, unknown + a, factor);
                            });
    }

    Motion::Part
    part_on(const Element      &element,
            const Index         number,
            const EdgeVelocity &velocity,
            const double        accuracy)
    {
      const std::array<double, 2> span = element.placement().span;
      Motion::Part                part{number, 0, velocity.series, {}};
      if (element.substitution().tips != Substitution::Tips::both)
        {
          const double end = span[0] + span[1] > 0 ? 1 : -1;
          part.anchor      = velocity.ends[end > 0 ? 1 : 0];
          part.local       = chords_from(velocity.series, end, [&](const double t) {
            return between(span[0] - end, span[1] - end, t);
          });
        }
      // A polynomial's slope at an end is the square of its degree.
      const double negligible = accuracy * norm_of(&part.local[1], part.local.size() - 1);
      while (part.local.size() > 1 &&
             square(static_cast<double>(part.local.size())) * magnitude(part.local.back()) <=
               negligible)
        part.local.pop_back();
      part.slope = derivative(part.local);
      return part;
    }
  } // namespace

  ShapeNumbering::ShapeNumbering(const Discretization &space)
    : space(space)
    , offsets{0}
  {
    for (Index element = 0; element < space.n_elements(); ++element)
      offsets.push_back(offsets.back() +
                        space.domain().n_components() * space.element(element).n_shapes());
  }

  Matrix
  ShapeNumbering::spread(const ConstView x) const
  {
    Matrix densities(x.n_columns, size());
    for_each_entry(space, [&](const Index element, const Index column, const Index unknown,
                              const double factor) {
      for (Index k = 0; k < x.n_columns; ++k)
        densities(k, offsets[element] + column) += factor * x(unknown, k);
    });
    return densities;
  }

  Matrix
  ShapeNumbering::collect(const ConstView integrals) const
  {
    const Index n_sets = integrals.n_columns / size(), n = integrals.n_rows;
    Matrix      x(space.size(), n_sets * n);
    for (Index set = 0; set < n_sets; ++set)
      for_each_entry(space, [&](const Index element, const Index column, const Index unknown,
                                const double factor) {
        for (Index k = 0; k < n; ++k)
          x(unknown, set * n + k) += factor * on(integrals, element, set)(k, column);
      });
    return x;
  }

  Matrix
  at_points(const ConstView densities, const RealMatrix &shapes, const Index n_components)
  {
    Matrix strengths(densities.n_rows, n_components * shapes.n_rows());
    if (shapes.size() > 0)
      multiply_add_groups(densities, shapes, Op::transpose, n_components, strengths);
    return strengths;
  }

  Nodes
  Motion::Part::at(const std::vector<double> &t) const
  {
    const std::vector<Complex> points = evaluate(local, t), tangents = evaluate(slope, t);
    Nodes                      nodes;
    nodes.reserve(t.size());
    for (Index j = 0; j < t.size(); ++j)
      nodes.push_back(points[j], normal_of(tangents[j]));
    return nodes;
  }

  Motion::Motion(const Discretization                         &space,
                 const std::vector<std::vector<EdgeVelocity>> &velocities,
                 const double                                  accuracy)
    : space(space)
    , shapes(space)
    , count(velocities.size())
    , parts(space.n_elements())
    , offsets{0}
  {
    parallel_for(parts.size(), [&](const Index element) {
      const Element &own = space.element(element);
      for (Index k = 0; k < count; ++k)
        if (const EdgeVelocity &velocity = velocities[k][own.placement().edge];
            !velocity.series.empty())
          parts[element].push_back(part_on(own, k, velocity, accuracy));
    });
    for (const std::vector<Part> &own : parts)
      {
        Index longest = 0;
        for (const Part &part : own)
          longest = std::max(longest, part.local.size());
        offsets.push_back(offsets.back() + longest);
      }
  }

  Motion
  Motion::combined(const std::vector<double> &factors) const
  {
    Motion result = *this;
    result.count  = 1;
    for (Index element = 0; element < parts.size(); ++element)
      if (moves(element))
        {
          Part sum{0, 0, Series(degree(element) + 1), {}};
          for (const Part &part : parts[element])
            {
              sum.anchor += factors[part.velocity] * part.anchor;
              for (Index m = 0; m < part.local.size(); ++m)
                sum.local[m] += factors[part.velocity] * part.local[m];
            }
          sum.slope             = derivative(sum.local);
          result.parts[element] = {sum};
        }
    return result;
  }

  void
  Motion::add(const Index                element,
              const std::vector<double> &t,
              const Nodes               &by_nodes,
              const View                 gradient) const
  {
    const Index n = offsets[element + 1] - offsets[element];
    for (Index j = 0; j < t.size() && n > 0; ++j)
      {
        Complex     *moments  = &gradient(offsets[element], 0);
        const Planar by_point = by_nodes.point(j), by_tangent = imaginary_unit * by_nodes.normal(j);
        // T_m and U_{m-1}, with those before them. The slope of T_m is m U_{m-1}.
        std::array<double, 2> T{{t[j], 1}}, U{{-1, 0}};
        for (Index m = 0; m < n; ++m)
          {
            moments[m] += T[1] * by_point + static_cast<double>(m) * U[1] * by_tangent;
            T = {{T[1], 2 * t[j] * T[1] - T[0]}};
            U = {{U[1], 2 * t[j] * U[1] - U[0]}};
          }
      }
  }

  std::vector<double>
  Motion::derivatives(const Matrix &gradient) const
  {
    std::vector<double> result(count);
    for (Index element = 0; element < parts.size(); ++element)
      for (const Part &part : parts[element])
        {
          const Complex *moments = &gradient(offsets[element], 0);
          result[part.velocity] += dot(part.anchor, moments[0]);
          for (Index m = 0; m < part.local.size(); ++m)
            result[part.velocity] += dot(part.local[m], moments[m]);
        }
    return result;
  }
} // namespace arcwave::internal
