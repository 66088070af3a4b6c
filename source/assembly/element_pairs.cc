#include "assembly/element_pairs.h"

#include "assembly/contraction.h"
#include "assembly/sinh_rule.h"
#include "spectral/legendre.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// The errors of so many pairs of parts, as at a corner, stay within the accuracy together.
    constexpr Index usual_pairs = 64;

    /// A lower bound, which is near the truth wherever that changes a rule.
    double
    distance_between(const ElementPart &a, const ElementPart &b)
    {
      const Disc   first = a.disc(), second = b.disc();
      const Planar shift = a.element->curve().origin() - b.element->curve().origin();
      const double apart =
        magnitude(shift + first.centre - second.centre) - first.radius - second.radius;
      if (apart > 2 * std::max(first.radius, second.radius))
        return apart;
      // Neither part is served by a rule below this distance, so the search may end there.
      const double contact = 0.1 * std::min(first.radius, second.radius);
      const double found   = closest_approach(a.piece(), b.piece(), contact).distance;
      return found <= contact ? 0 : std::max(apart, found / 1.1);
    }

    ElementRule
    one_point(const ElementRule &rule, const Index j)
    {
      ElementRule point{{rule.t[j]}, {}, RealMatrix(rule.values.view().rows(j, 1)), {}};
      point.nodes.push_back(rule.nodes.point(j), rule.nodes.normal(j));
      if (rule.slopes.size() > 0)
        point.slopes = RealMatrix(rule.slopes.view().rows(j, 1));
      return point;
    }
  } // namespace

  PairIntegrator::PairIntegrator(const Kernel &kernel)
    : kernel(kernel)
  {}

  void
  PairIntegrator::reserve_planes(const Index n_terms, const Index n_pairs)
  {
    planes.resize(
      std::max(planes.size(), n_terms * kernel.n_components() * kernel.n_components() * n_pairs));
  }

  const Matrix &
  PairIntegrator::couple(const Element &rows, const Element &columns, const double accuracy)
  {
    block =
      Matrix(kernel.n_components() * rows.n_shapes(), kernel.n_components() * columns.n_shapes());
    const ElementPart a(rows), b(columns);
    pairs.clear();
    const bool are_straight =
      rows.kind() == columns.kind() && takes_sinh_rule(rows) && takes_sinh_rule(columns);
    most_pairs = are_straight ? usual_pairs : std::numeric_limits<Index>::max();
    divide({a, b, distance_between(a, b)}, accuracy);
    if (pairs.size() > most_pairs)
      {
        integrate_side_by_side(rows, columns, accuracy);
        return block;
      }

    // Along a curved sliver there are thousands of pairs, whose errors all have one sign.
    const double for_each =
      accuracy * std::min(usual_pairs / static_cast<double>(pairs.size()), 1.);
    if (for_each < accuracy)
      for (const PartPair &pair : std::exchange(pairs, {}))
        divide(pair, for_each);
    for (const PartPair &pair : pairs)
      {
        const Integrand integrand = pair.integrand(kernel, for_each);
        ElementRule     row_storage, column_storage;
        integrate(rows, pair.rows.rule(integrand, row_storage), columns,
                  pair.columns.rule(integrand, column_storage));
      }
    return block;
  }

  double
  PairIntegrator::PartPair::weight() const
  {
    // Under a logarithm, two parts contribute in proportion to both of their shares.
    return rows.element->kind() == columns.element->kind() ? rows.share() * columns.share() : 1;
  }

  Integrand
  PairIntegrator::PartPair::integrand(const Kernel &kernel, const double accuracy) const
  {
    return {kernel.medium().wavenumber(), distance, std::min(accuracy / weight(), 0.1)};
  }

  void
  PairIntegrator::divide(const PartPair &pair, const double accuracy)
  {
    if (pairs.size() > most_pairs)
      return;
    const ElementPart &rows = pair.rows, &columns = pair.columns;
    const Integrand    integrand = pair.integrand(kernel, accuracy);
    const bool rows_fail = !rows.resolves(integrand), columns_fail = !columns.resolves(integrand);
    if (!((rows_fail || columns_fail) && pair.weight() > accuracy &&
          std::min(rows.share(), columns.share()) > 4 * epsilon))
      pairs.push_back(pair);
    else if (rows_fail && (!columns_fail || rows.radius() > columns.radius()))
      for (const ElementPart &half : rows.halves())
        divide({half, columns, distance_between(half, columns)}, accuracy);
    else
      for (const ElementPart &half : columns.halves())
        divide({rows, half, distance_between(rows, half)}, accuracy);
  }

  void
  PairIntegrator::integrate_side_by_side(const Element &rows,
                                         const Element &columns,
                                         const double   accuracy)
  {
    // The field of the longer element goes on smoothly through it, and is singular at its ends
    // alone: like a root at a tip, and otherwise less.
    const bool     rows_are_outer = rows.curve().length() < columns.curve().length();
    const Element &outer          = rows_are_outer ? rows : columns,
                  &inner          = rows_are_outer ? columns : rows;
    const Planar      shift       = inner.curve().origin() - outer.curve().origin();
    const double      wavenumber  = kernel.medium().wavenumber();
    const ElementRule points =
      sinh_rule(outer,
                {{shift + inner.curve().local_point(-1), shift + inner.curve().local_point(1)},
                 wavenumber,
                 inner.n_shapes(),
                 std::pow(accuracy, 2. / 3)},
                accuracy);
    for (Index j = 0; j < points.t.size(); ++j)
      {
        const ElementRule point = one_point(points, j);
        const ElementRule along =
          sinh_rule(inner, {{points.nodes.point(j) - shift}, wavenumber, 0, accuracy}, accuracy);
        integrate(rows, rows_are_outer ? point : along, columns, rows_are_outer ? along : point);
      }
  }

  void
  PairIntegrator::integrate(const Element     &rows,
                            const ElementRule &targets,
                            const Element     &columns,
                            const ElementRule &sources)
  {
    const bool   alike = rows.kind() == columns.kind();
    const Planar shift = rows.curve().origin() - columns.curve().origin();
    // A force and an opening never touch, and meet in the plain kernel between their values.
    const std::vector<Kernel::Term> &terms =
      kernel.symmetric_terms(alike ? rows.kind() : SourceKind::force);
    reserve_planes(terms.size(), targets.t.size() * sources.t.size());
    if (alike)
      kernel.weak_form(rows.kind(), targets.nodes, shift, sources.nodes, nullptr, planes.data());
    else
      kernel.interact(rows.kind(), targets.nodes, shift, columns.kind(), sources.nodes,
                      planes.data());
    contract(terms, targets, sources);
  }

  const Matrix &
  PairIntegrator::half_of_self(const Element &element, const double accuracy)
  {
    block                            = Matrix(kernel.n_components() * element.n_shapes(),
                                              kernel.n_components() * element.n_shapes());
    const Substitution &substitution = element.substitution();
    const Curve        &curve        = element.curve();

    // The target is at v = x length, and the source at y times that. Their distance is a smooth
    // function times x (1 - y), or at a tip x^2 (1 - y). The log factor must be interpolated.
    const double power  = substitution.tips == Substitution::Tips::one ? 2 : 1;
    const double degree = element.shape_degree(substitution.length());
    const double smooth =
      power * curve.bandwidth(kernel.medium().wavenumber(), infinity, accuracy) -
      (power > 1 || curve.max_acceleration() > 0 ? std::log(accuracy) / 3 : 0);
    const GaussRule &outer = GaussRule::of_size(static_cast<Index>(2 * degree + smooth) + 2);
    const GaussRule &inner = GaussRule::of_size(static_cast<Index>(degree + smooth) + 2);

    const std::vector<Kernel::Term> &terms = kernel.symmetric_terms(element.kind());
    const Index                      n     = inner.t.size();
    reserve_planes(terms.size(), n);
    std::vector<double> t(n), advances(n), weights(n), corrections(n);
    for (Index i = 0; i < outer.t.size(); ++i)
      {
        const double v = substitution.length() * (1 + outer.t[i]) / 2;
        ElementRule  target =
          element.make_rule({substitution.parameter(v)},
                            {substitution.length() * outer.weights[i] / 2}, element.n_shapes());
        for (Index j = 0; j < n; ++j)
          {
            const double back = v * (1 + inner.t[j]) / 2;
            t[j]              = substitution.parameter(v - back);
            advances[j]       = substitution.advance(v, -back);
            weights[j]        = v * inner.weights[j] / 2;
            corrections[j]    = power * outer.log_corrections[i] + inner.log_corrections[j];
          }
        ElementRule                sources = element.make_rule(t, weights, element.n_shapes());
        const std::vector<Complex> slopes =
          evaluate(divided_difference(curve.series(), target.t[0]), t);
        target.nodes.x[0] = target.nodes.y[0] = 0;
        for (Index j = 0; j < n; ++j)
          {
            sources.nodes.x[j] = advances[j] * slopes[j].real();
            sources.nodes.y[j] = advances[j] * slopes[j].imag();
          }
        kernel.weak_form(element.kind(), target.nodes, 0, sources.nodes, corrections.data(),
                         planes.data());
        contract(terms, target, sources);
      }
    return block;
  }

  void
  PairIntegrator::contract(const std::vector<Kernel::Term> &terms,
                           const ElementRule               &rows,
                           const ElementRule               &columns)
  {
    const Index c = kernel.n_components();
    for (Index term = 0; term < terms.size(); ++term)
      add_contraction(&planes[term * c * c * rows.t.size() * columns.t.size()], c,
                      terms[term].differentiates_target ? rows.slopes : rows.values,
                      terms[term].differentiates_source ? columns.slopes : columns.values, scratch,
                      block);
  }
} // namespace arcwave::internal
