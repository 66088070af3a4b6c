#include "boundaries/body/boundary_points.h"

#include "base/common/memory.h"
#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "boundaries/body/trace_block.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr double share_of_memory = 0.125;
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
    for (const Mouth &mouth : mouths)
      mouth_points.push_back(mouth.point);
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
    , n_parts(space.domain().medium().is_static() ? 1 : 2)
  {
    Index  n     = 0;
    double bytes = share_of_memory * common::memory_limit().bytes;
    while (n < space.n_elements() &&
           (bytes -= static_cast<double>(4 * n_parts * sizeof(double) * places.size() *
                                         space.element(n).n_shapes())) > 0)
      ++n;
    kept.resize(n);
    parallel_for(n, [&](const Index element) { kept[element] = block(element); });
  }

  RealMatrix
  BoundaryTraces::block(const Index element) const
  {
    const Element &own = space.element(element);
    RealMatrix     result(2 * places.size(), 2 * own.n_shapes() * n_parts);
    integrate_trace_block(space.domain().kernel, own, places, accuracy, result);
    return result;
  }

  BoundaryVector
  BoundaryTraces::of(const ConstView x) const
  {
    const std::vector<Complex> coefficients = space.unscaled(x.data);
    BoundaryVector             values(places.size());
    const View                 sum{reinterpret_cast<Complex *>(values.data()), 2 * values.size(), 1,
                   2 * values.size()};
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        const std::vector<Complex> local =
          space.restrict_to(element, coefficients.data()).coefficients;
        Matrix parts(n_parts * local.size(), 1);
        for (Index k = 0; k < parts.n_rows(); ++k)
          parts(k, 0) = k < local.size() ? local[k] : imaginary_unit * local[k - local.size()];
        const RealMatrix fresh = element < kept.size() ? RealMatrix() : block(element);
        multiply_add(1, element < kept.size() ? kept[element] : fresh, Op::none, parts, sum);
      }
    return values;
  }

  void
  BoundaryTraces::add_moments(const BoundaryVector &sources, const View moments) const
  {
    const ConstView given{reinterpret_cast<const Complex *>(sources.data()), 2 * sources.size(), 1,
                          2 * sources.size()};
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        const RealMatrix fresh = element < kept.size() ? RealMatrix() : block(element);
        Matrix           sums(2 * space.element(element).n_shapes() * n_parts, 1);
        multiply_add(1, element < kept.size() ? kept[element] : fresh, Op::transpose, given, sums);
        Matrix local(2 * space.element(element).n_shapes(), 1);
        for (Index k = 0; k < sums.n_rows(); ++k)
          local(k % local.size(), 0) += sums(k, 0) * (k < local.size() ? 1 : imaginary_unit);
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
