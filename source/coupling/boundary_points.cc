#include "coupling/boundary_points.h"

#include "base/dense.h"
#include "base/parallel.h"
#include "common/limits.h"
#include "spectral/legendre.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    constexpr double share_of_memory = 0.125;

    /// The columns of real and imaginary parts, but without the second if it is zero.
    BasicView<const double>
    nonzero_parts(const RealMatrix &parts)
    {
      const double *imaginary = parts.view().column(1);
      return parts.view().columns(0, std::all_of(imaginary, imaginary + parts.n_rows(),
                                                 [](const double x) { return x == 0; }) ?
                                       1 :
                                       2);
    }

    /// Makes the nodes of a part's Gauss rule count from the end t of its element, to full
    /// precision.
    void
    count_from_end(const ElementPart &part, const double t, ElementRule &rule)
    {
      const Substitution       &substitution = part.element->substitution();
      const double              v            = substitution.variable(t);
      const GaussRule          &gauss        = GaussRule::of_size(rule.t.size());
      const std::vector<Planar> slopes =
        evaluate(divided_difference(part.element->curve().series(), t), rule.t);
      for (Index j = 0; j < slopes.size(); ++j)
        {
          const Planar chord =
            substitution.advance(v, between(part.begin - v, part.end - v, gauss.t[j])) * slopes[j];
          rule.nodes.x[j] = chord.real();
          rule.nodes.y[j] = chord.imag();
        }
    }

    /// Fills the block of one element. Its parts are halved for those points alone that are too
    /// near, so that the others do not pay for the rules of a mouth.
    struct BlockIntegrator
    {
      /// `points` are numbers in BoundaryPoints::points.
      void
      add_part(const ElementPart &part, const std::vector<Index> &points) const
      {
        struct Group
        {
          std::vector<Index> points;
          double             distance = infinity;
        };

        const Disc           disc   = part.disc();
        const double         radius = part.radius();
        std::array<Group, 2> groups;
        for (const Index k : points)
          {
            const double distance = gap(disc, {places.points[k] - element.curve().origin(), 0});
            Group       &group    = groups[distance < radius ? 0 : 1];
            group.points.push_back(k);
            group.distance = std::min(group.distance, distance);
          }

        std::vector<Index> too_near;
        for (const Group &group : groups)
          if (const Integrand integrand{kernel.medium().wavenumber(), group.distance, accuracy};
              !group.points.empty() && (part.resolves(integrand) || part.share() < 4 * epsilon))
            add_group(part, integrand, group.points);
          else
            too_near.insert(too_near.end(), group.points.begin(), group.points.end());
        if (!too_near.empty())
          for (const ElementPart &half : part.halves())
            add_part(half, too_near);
      }

      void
      add_group(const ElementPart        &part,
                const Integrand          &integrand,
                const std::vector<Index> &points) const
      {
        ElementRule        storage;
        const ElementRule &rule   = part.rule(integrand, storage);
        Planar             origin = element.curve().origin();
        // The tractions of the elements at a mouth cancel, but only if these meet to the last bit.
        const double end = std::copysign(1., rule.t[0]);
        for (const Planar mouth : places.mouth_points)
          if (part.share() < 1 && magnitude(element.curve().point(end) - mouth) <
                                    boundary_contact * element.curve().length())
            {
              count_from_end(part, end, storage);
              origin = mouth;
            }
        for (const SourceKind kind : {SourceKind::force, SourceKind::opening})
          add_rule(rule, origin, kind, points);
      }

      /// Adds what targets of one kind feel at the points.
      void
      add_rule(const ElementRule        &rule,
               const Planar              origin,
               const SourceKind          kind,
               const std::vector<Index> &points) const
      {
        const bool         is_traction = kind == SourceKind::opening;
        Nodes              targets;
        std::vector<Index> rows;
        targets.reserve(points.size());
        rows.reserve(points.size());
        for (const Index k : points)
          if (!is_traction || k < places.normals.size())
            {
              targets.push_back(places.points[k] - origin, is_traction ? places.normals[k] : 0);
              rows.push_back(is_traction ? places.points.size() + k : k);
            }
        if (rows.empty())
          return;

        const Index n = rule.t.size(), m = rows.size(), n_columns = 2 * element.n_shapes();
        Matrix      planes(m * n, 4);
        kernel.interact(element.kind(), rule.nodes, 0, kind, targets, planes.data());
        for (Index part = 0; part * n_columns < block.n_columns; ++part)
          {
            RealMatrix stacked(4 * m, n);
            for (Index plane = 0; plane < 4; ++plane)
              for (Index j = 0; j < n; ++j)
                std::transform(&planes(j * m, plane), &planes(j * m, plane) + m,
                               &stacked(plane * m, j),
                               [part](const Complex z) { return part == 0 ? z.real() : z.imag(); });
            const RealMatrix sums = product(stacked, Op::none, rule.values);
            for (Index shape = 0; shape < sums.n_columns(); ++shape)
              for (Index plane = 0; plane < 4; ++plane)
                {
                  double *column = &block(plane % 2, part * n_columns + 2 * shape + plane / 2);
                  for (Index k = 0; k < m; ++k)
                    column[2 * rows[k]] += sums(plane * m + k, shape);
                }
          }
      }

      const Kernel         &kernel;
      const Element        &element;
      const BoundaryPoints &places;
      double                accuracy;
      BasicView<double>     block;
    };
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
    double bytes = share_of_memory * common::machine_bytes();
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
    const Element     &own = space.element(element);
    RealMatrix         result(2 * places.size(), 2 * own.n_shapes() * n_parts);
    std::vector<Index> all(places.points.size());
    std::iota(all.begin(), all.end(), 0);
    BlockIntegrator{space.domain().kernel, own, places, accuracy, result}.add_part(ElementPart(own),
                                                                                   all);
    return result;
  }

  BoundaryVector
  BoundaryTraces::of(const ConstView x) const
  {
    const std::vector<Complex> coefficients = space.unscaled(x.data);
    RealMatrix                 sum(2 * places.size(), 2);
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        const std::vector<Complex> local =
          space.restrict_to(element, coefficients.data()).coefficients;
        RealMatrix parts(n_parts * local.size(), 2);
        for (Index k = 0; k < parts.n_rows(); ++k)
          {
            const Complex value =
              k < local.size() ? local[k] : imaginary_unit * local[k - local.size()];
            parts(k, 0) = value.real();
            parts(k, 1) = value.imag();
          }
        const RealMatrix fresh = element < kept.size() ? RealMatrix() : block(element);
        const auto       given = nonzero_parts(parts);
        multiply_add(1., element < kept.size() ? kept[element] : fresh, Op::none, given,
                     sum.view().columns(0, given.n_columns));
      }
    BoundaryVector values(places.size());
    transpose_into<double>(sum, {reinterpret_cast<double *>(values.data()), 2, sum.n_rows(), 2});
    return values;
  }

  void
  BoundaryTraces::add_moments(const BoundaryVector &sources, const View moments) const
  {
    const RealMatrix parts = transposed(BasicView<const double>{
      reinterpret_cast<const double *>(sources.data()), 2, 2 * sources.size(), 2});
    const auto       given = nonzero_parts(parts);
    for (Index element = 0; element < space.n_elements(); ++element)
      {
        const RealMatrix fresh = element < kept.size() ? RealMatrix() : block(element);
        RealMatrix       sums(2 * space.element(element).n_shapes() * n_parts, 2);
        multiply_add(1., element < kept.size() ? kept[element] : fresh, Op::transpose, given,
                     sums.view().columns(0, given.n_columns));
        Matrix local(2 * space.element(element).n_shapes(), 1);
        for (Index k = 0; k < sums.n_rows(); ++k)
          local(k % local.size(), 0) +=
            Complex(sums(k, 0), sums(k, 1)) * (k < local.size() ? 1 : imaginary_unit);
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
