#include "operators/quadrature/pair_rules.h"

#include "base/spectral/legendre.h"
#include "operators/quadrature/sinh_rule.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// The errors of so many pairs of parts, as at a corner, stay within the accuracy together.
    constexpr Index usual_pairs = 64;

    /// An intensity factor magnifies the errors of a short panel by the root of its shortness.
    /// Without springs, a panel beyond this factor is a corner's, where no result reads them.
    constexpr double largest_magnification = 1e3;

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

  double
  pair_accuracy(const Domain &domain, const Element &a, const Element &b, const double accuracy)
  {
    const auto share = [&](const Element &element) {
      return element.curve().length() /
             domain.graph.edges[element.placement().edge].curve->length();
    };
    const bool has_springs = !domain.condition(a.placement().edge).stiffness.is_zero();
    return std::max(accuracy * std::max(std::sqrt(std::min(share(a), share(b))),
                                        has_springs ? 0 : 1 / largest_magnification),
                    epsilon);
  }

  ElementRule
  some_points(const ElementRule &rule, const Index first, const Index n)
  {
    ElementRule part{
      {&rule.t[first], &rule.t[first] + n}, {}, RealMatrix(rule.values.view().rows(first, n)), {}};
    for (Index j = first; j < first + n; ++j)
      part.nodes.push_back(rule.nodes.point(j), rule.nodes.normal(j));
    if (rule.slopes.size() > 0)
      part.slopes = RealMatrix(rule.slopes.view().rows(first, n));
    return part;
  }

  void
  PairRules::for_pair(const Element              &rows,
                      const Element              &columns,
                      const double                accuracy,
                      const std::array<Index, 2> &factor_degrees,
                      const Visit                &visit)
  {
    degrees = factor_degrees;
    const ElementPart a(rows), b(columns);
    pairs.clear();
    const bool are_straight =
      rows.kind() == columns.kind() && takes_sinh_rule(rows) && takes_sinh_rule(columns);
    most_pairs = are_straight ? usual_pairs : std::numeric_limits<Index>::max();
    divide({a, b, distance_between(a, b)}, accuracy);
    if (pairs.size() > most_pairs)
      return side_by_side(rows, columns, accuracy, visit);

    // Along a curved sliver there are thousands of pairs, whose errors all have one sign.
    const double for_each =
      accuracy * std::min(usual_pairs / static_cast<double>(pairs.size()), 1.);
    if (for_each < accuracy)
      for (const PartPair &pair : std::exchange(pairs, {}))
        divide(pair, for_each);
    for (const PartPair &pair : pairs)
      {
        ElementRule row_storage, column_storage;
        visit({pair.rows.rule(integrand(pair, 0, for_each), row_storage),
               pair.columns.rule(integrand(pair, 1, for_each), column_storage),
               rows.curve().origin() - columns.curve().origin()});
      }
  }

  double
  PairRules::PartPair::weight() const
  {
    // Under a logarithm, two parts contribute in proportion to both of their shares.
    return rows.element->kind() == columns.element->kind() ? rows.share() * columns.share() : 1;
  }

  Integrand
  PairRules::integrand(const PartPair &pair, const Index side, const double accuracy) const
  {
    return {wavenumber, pair.distance, std::min(accuracy / pair.weight(), 0.1), degrees[side]};
  }

  void
  PairRules::divide(const PartPair &pair, const double accuracy)
  {
    if (pairs.size() > most_pairs)
      return;
    const ElementPart &rows = pair.rows, &columns = pair.columns;
    const bool         rows_fail = !rows.resolves(integrand(pair, 0, accuracy)),
               columns_fail      = !columns.resolves(integrand(pair, 1, accuracy));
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
  PairRules::side_by_side(const Element &rows,
                          const Element &columns,
                          const double   accuracy,
                          const Visit   &visit) const
  {
    // The field of the longer element goes on smoothly through it, and is singular at its ends
    // alone: like a root at a tip, and otherwise less.
    const bool     rows_are_outer = rows.curve().length() < columns.curve().length();
    const Element &outer          = rows_are_outer ? rows : columns,
                  &inner          = rows_are_outer ? columns : rows;
    const Planar      shift       = inner.curve().origin() - outer.curve().origin();
    const Index       degree      = std::max(degrees[0], degrees[1]);
    const ElementRule points =
      sinh_rule(outer,
                {{shift + inner.curve().local_point(-1), shift + inner.curve().local_point(1)},
                 wavenumber,
                 inner.n_shapes() + degree,
                 std::pow(accuracy, 2. / 3)},
                accuracy);
    for (Index j = 0; j < points.t.size(); ++j)
      {
        const ElementRule point = some_points(points, j, 1);
        const ElementRule along = sinh_rule(
          inner, {{points.nodes.point(j) - shift}, wavenumber, degree, accuracy}, accuracy);
        visit(rows_are_outer ? RulePair{point, along, -shift} : RulePair{along, point, shift});
      }
  }

  void
  PairRules::for_half_of_self(const Element &element,
                              const double   accuracy,
                              const Index    factor_degree,
                              const Visit   &visit) const
  {
    const Substitution &substitution = element.substitution();
    const Curve        &curve        = element.curve();

    // The target is at v = x length, and the source at y times that. Their distance is a smooth
    // function times x (1 - y), or at a tip x^2 (1 - y). The log factor must be interpolated.
    const double power  = substitution.tips == Substitution::Tips::one ? 2 : 1;
    const double degree = element.shape_degree(substitution.length());
    const double smooth = power * curve.bandwidth(wavenumber, infinity, accuracy) +
                          substitution.degree_in_variable(factor_degree, substitution.length()) -
                          (power > 1 || curve.max_acceleration() > 0 ? std::log(accuracy) / 3 : 0);
    const GaussRule &outer = GaussRule::of_size(static_cast<Index>(2 * degree + smooth) + 2);
    const GaussRule &inner = GaussRule::of_size(static_cast<Index>(degree + smooth) + 2);

    const Index         n = inner.t.size();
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
        visit({target, sources, 0, corrections.data()});
      }
  }
} // namespace arcwave::internal
