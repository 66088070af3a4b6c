#include "boundaries/body/trace_block.h"

#include "base/dense/blas.h"
#include "base/spectral/legendre.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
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

    /// Parts of the element are halved for those points alone that are too near, so that the others
    /// do not pay for the rules of a mouth.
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

  void
  integrate_trace_block(const Kernel           &kernel,
                        const Element          &element,
                        const BoundaryPoints   &places,
                        const double            accuracy,
                        const BasicView<double> block)
  {
    std::vector<Index> all(places.points.size());
    std::iota(all.begin(), all.end(), 0);
    const BlockIntegrator integrator{kernel, element, places, accuracy, block};
    integrator.add_part(ElementPart(element), all);
  }
} // namespace arcwave::internal
