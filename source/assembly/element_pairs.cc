#include "assembly/element_pairs.h"

#include "assembly/contraction.h"
#include "spectral/legendre.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// The errors of so many pairs of parts, as at a corner, stay within the accuracy together.
    constexpr double usual_pairs = 64;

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
    divide({a, b, distance_between(a, b)}, accuracy);
    // Along a sliver there are thousands of pairs, whose errors all have one sign.
    const double for_each =
      accuracy * std::min(usual_pairs / static_cast<double>(pairs.size()), 1.);
    if (for_each < accuracy)
      for (const PartPair &pair : std::exchange(pairs, {}))
        divide(pair, for_each);
    for (const PartPair &pair : pairs)
      integrate(pair, for_each);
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
  PairIntegrator::integrate(const PartPair &pair, const double accuracy)
  {
    const ElementPart &rows = pair.rows, &columns = pair.columns;
    const Integrand    integrand = pair.integrand(kernel, accuracy);
    const bool         alike     = rows.element->kind() == columns.element->kind();
    ElementRule        row_storage, column_storage;
    const ElementRule &targets = rows.rule(integrand, row_storage),
                      &sources = columns.rule(integrand, column_storage);
    const Planar shift         = rows.element->curve().origin() - columns.element->curve().origin();
    // A force and an opening never touch, and meet in the plain kernel between their values.
    const std::vector<Kernel::Term> &terms =
      kernel.symmetric_terms(alike ? rows.element->kind() : SourceKind::force);
    reserve_planes(terms.size(), targets.t.size() * sources.t.size());
    if (alike)
      kernel.weak_form(rows.element->kind(), targets.nodes, shift, sources.nodes, nullptr,
                       planes.data());
    else
      kernel.interact(rows.element->kind(), targets.nodes, shift, columns.element->kind(),
                      sources.nodes, planes.data());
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
