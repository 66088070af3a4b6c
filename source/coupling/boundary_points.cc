#include "coupling/boundary_points.h"

#include "base/dense.h"
#include "base/parallel.h"
#include "common/limits.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr double share_of_memory = 0.125;

    /// Places are grouped by their distance from an element, up to these numbers of its radii, so
    /// that the far ones do not pay for the rule of the near ones.
    constexpr std::array<double, 2> group_limits{{1.5, infinity}};

    BasicView<double>
    as_real(const View a)
    {
      return {reinterpret_cast<double *>(a.data), 2 * a.n_rows, a.n_columns, 2 * a.stride};
    }

    /// Adds what the shapes radiate to targets of one kind, by one of the rules of their element.
    void
    add_rule(const Kernel      &kernel,
             const SourceKind   kind_of_element,
             const ElementRule &rule,
             const SourceKind   kind,
             const Nodes       &targets,
             const View         sums)
    {
      const Index n = rule.t.size();
      Matrix      planes(targets.size(), 4 * n);
      kernel.interact(kind_of_element, rule.nodes, 0, kind, targets, planes.data());
      for (Index plane = 0; plane < 4; ++plane)
        multiply(
          1., as_real(planes.view().columns(plane * n, n)), Op::none, rule.values, Op::none, 1.,
          as_real(
            sums.rows(plane * targets.size(), targets.size()).columns(0, rule.values.n_columns())));
    }
  } // namespace

  BoundaryPoints::BoundaryPoints(const BodyMesh           &mesh,
                                 const BoundaryRule       &rule,
                                 const std::vector<Mouth> &mouths,
                                 const double              accuracy)
  {
    for (const BoundaryRule::Face &face : rule.faces())
      {
        first_point.push_back(points.size());
        points.insert(points.end(), face.points.begin(), face.points.end());
        normals.insert(normals.end(), face.normals.begin(), face.normals.end());
      }
    std::vector<bool> is_listed(mesh.n_dofs);
    for (const BodyMesh::BoundaryFace &face : mesh.boundary_faces)
      for (Index j = 0; j < mesh.n(); ++j)
        if (const Index k = mesh.on_side(face.side, j); !is_listed[mesh.nodes[k].x])
          {
            is_listed[mesh.nodes[k].x] = true;
            nodes.push_back(mesh.nodes[k]);
            points.push_back(mesh.points[k]);
            // A node in a mouth belongs to one of its lips.
            for (const Mouth &mouth : mouths)
              if (const double radius = BoundaryRule::blind_radius(mouth, accuracy);
                  magnitude(points.back() - mouth.point) < radius)
                {
                  const Planar tangent =
                    point_and_tangent(mesh.shape_nodes, face.shape, mesh.line_nodes[j]).second;
                  points.back() = mouth.point + (2 * j < mesh.n() ? radius : -radius) * tangent /
                                                  magnitude(tangent);
                }
          }
  }

  BoundaryTraces::BoundaryTraces(const Discretization &space,
                                 const BoundaryPoints &places,
                                 const double          accuracy)
    : space(space)
    , places(places)
    , accuracy(accuracy)
  {
    Index  n     = 0;
    double bytes = share_of_memory * common::machine_bytes();
    while (n < space.n_elements() &&
           (bytes -= static_cast<double>(2 * sizeof(Pair) * places.size() *
                                         space.element(n).n_shapes())) > 0)
      ++n;
    kept.resize(n);
    parallel_for(n, [&](const Index element) { kept[element] = block(element); });
  }

  Matrix
  BoundaryTraces::block(const Index element) const
  {
    const Element &own  = space.element(element);
    const Disc    &disc = own.curve().disc();
    Matrix         result(2 * places.size(), 2 * own.n_shapes());
    double         inner = 0;
    for (const double outer : group_limits)
      {
        // By SourceKind.
        std::array<Nodes, 2>              targets;
        std::array<std::vector<Index>, 2> rows;
        std::vector<Planar>               points;
        for (Index k = 0; k < places.points.size(); ++k)
          if (const double radii = magnitude(places.points[k] - disc.centre) / disc.radius;
              radii >= inner && radii < outer)
            {
              points.push_back(places.points[k]);
              const auto add = [&](const SourceKind kind, const Index row, const Planar normal) {
                targets[static_cast<Index>(kind)].push_back(places.points[k] - disc.centre, normal);
                rows[static_cast<Index>(kind)].push_back(row);
              };
              add(SourceKind::force, k, 0);
              if (k < places.normals.size())
                add(SourceKind::opening, places.points.size() + k, places.normals[k]);
            }
        inner = outer;
        if (points.empty())
          continue;

        // The four planes of the kernel, one below the other.
        std::array<Matrix, 2> sums{
          {Matrix(4 * rows[0].size(), own.n_shapes()), Matrix(4 * rows[1].size(), own.n_shapes())}};
        for_each_rule(own, points, space.domain().medium().wavenumber(), accuracy,
                      [&](const ElementRule &rule) {
                        for (const Index kind : {0, 1})
                          if (!rows[kind].empty())
                            add_rule(space.domain().kernel, own.kind(), rule,
                                     static_cast<SourceKind>(kind), targets[kind], sums[kind]);
                      });
        for (const Index kind : {0, 1})
          for (Index shape = 0; shape < own.n_shapes(); ++shape)
            for (Index plane = 0, n = rows[kind].size(); plane < 4; ++plane)
              for (Index k = 0; k < n; ++k)
                result(2 * rows[kind][k] + plane % 2, 2 * shape + plane / 2) =
                  sums[kind](plane * n + k, shape);
      }
    return result;
  }

  BoundaryVector
  BoundaryTraces::of(const ConstView x) const
  {
    const std::vector<Complex> coefficients = space.unscaled(x.data);
    BoundaryVector             values(places.size());
    const View                 sum{&values[0].x, 2 * values.size(), 1, 2 * values.size()};
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        const std::vector<Complex> local =
          space.restrict_to(element, coefficients.data()).coefficients;
        const Matrix fresh = element < kept.size() ? Matrix() : block(element);
        multiply_add(1, element < kept.size() ? kept[element] : fresh, Op::none,
                     {local.data(), local.size(), 1, local.size()}, sum);
      }
    return values;
  }

  void
  BoundaryTraces::add_moments(const BoundaryVector &sources, const View moments) const
  {
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        const Matrix fresh = element < kept.size() ? Matrix() : block(element);
        Matrix       local(2 * space.element(element).n_shapes(), 1);
        multiply_add(1, element < kept.size() ? kept[element] : fresh, Op::transpose,
                     {&sources[0].x, 2 * sources.size(), 1, 2 * sources.size()}, local);
        const Index  network = space.network_of_element(element);
        const Basis &basis   = space.basis(network);
        for (const auto &[shape, function, factor] :
             basis.members()[element - space.first_element(network)].links)
          for (const Index a : {0, 1})
            moments(space.offset(network) + 2 * function + a, 0) +=
              factor * basis.active_scale(function) * local(2 * shape + a, 0);
      }
  }
} // namespace arcwave::internal
