#include "coupling/arc_equations.h"

#include "assembly/projection.h"
#include "base/dense.h"
#include "fields/near_quadrature.h"
#include "solver/gmres.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    bool
    is_in_air(const Domain &domain, const Basis::Member &member)
    {
      return domain.arcs[member.element->placement().arc].is_collar;
    }

    /// The tanh-sinh rule, which does not mind a logarithm at either end.
    ElementRule
    rule_for_logarithms(const Element &element, const double accuracy)
    {
      const double digits = -std::log(accuracy), reach = std::asinh(digits / pi);
      const auto   n    = static_cast<int>(std::ceil(reach * (digits + 2) / 7));
      const double step = reach / n, length = element.substitution().length();

      std::vector<double> t, weights;
      for (int k = -n; k <= n; ++k)
        {
          const double u = pi / 2 * std::sinh(k * step);
          t.push_back(element.substitution().parameter(between(0., length, std::tanh(u))));
          weights.push_back(length * pi / 4 * step * std::cosh(k * step) / square(std::cosh(u)));
        }
      return element.make_rule(std::move(t), weights, element.n_shapes());
    }

    /// The traction of a density on one element at the points of a rule on another, or on itself.
    void
    add_tractions(const Domain       &domain,
                  const Element      &source,
                  const LocalDensity &density,
                  const Element      &target,
                  const ElementRule  &rule,
                  const double        accuracy,
                  const View          tractions)
    {
      for (Index j = 0; j < rule.t.size(); ++j)
        {
          // The traction is continuous across a crack, and is taken just beside it.
          const Planar normal = rule.nodes.normal(j), beside = accuracy * normal;
          const Planar local =
            target.curve().origin() - source.curve().origin() + rule.nodes.point(j);
          const double t = &source == &target ? rule.t[j] : project(source.curve(), local).t;
          const Planar offset =
            &source == &target ? beside : local - source.curve().local_point(t) + beside;
          const auto value = radiate_nearby(domain.kernel, source, density, t, offset, true)
                               .traction(domain.medium(), normal);
          for (const Index a : {0, 1})
            tractions(j, a) += value[a];
        }
    }
  } // namespace

  ArcEquations::ArcEquations(const System         &system,
                             const Reflector      &reflector,
                             const BoundaryTraces &traces,
                             const double          gauge,
                             const double          accuracy)
    : system(system)
    , space(system.matrix->discretization())
    , gauge(gauge)
    , accuracy(accuracy)
  {
    for (Index network = 0; network < space.n_networks(); ++network)
      {
        const Basis                     &basis = space.basis(network);
        std::vector<std::array<bool, 2>> lives(basis.n_functions());
        for (const Basis::Member &member : basis.members())
          for (const Basis::Link &link : member.links)
            lives[link.function][is_in_air(space.domain(), member) ? 1 : 0] = true;
        for (Index k = 0; k < space.size(network); ++k)
          if (lives[k / 2][1])
            (lives[k / 2][0] ? at_mouths : in_air).push_back(space.offset(network) + k);
      }

    // The energy of two fields is symmetric, which turns a column into a row.
    mouth_equations = Matrix(space.size(), at_mouths.size());
    for (Index k = 0; k < at_mouths.size(); ++k)
      {
        const View equation = mouth_equations.view().columns(k, 1);
        Matrix     unit(space.size(), 1);
        unit(at_mouths[k], 0) = 1;
        copy(column_in_solid(at_mouths[k]).view(), equation);
        traces.add_moments(reflector.sources_of_identity(traces.of(unit)), equation);
      }
  }

  Matrix
  ArcEquations::column_in_solid(const Index unknown) const
  {
    const Domain &domain = space.domain();
    Matrix        unit(space.size(), 1), direct(space.size(), 1);
    unit(unknown, 0)                        = 1;
    const std::vector<Complex> coefficients = space.unscaled(unit.data());

    std::vector<std::pair<const Element *, LocalDensity>> sources;
    for (Index element = 0; element < space.n_elements(); ++element)
      if (LocalDensity local = space.restrict_to(element, coefficients.data());
          std::any_of(local.coefficients.begin(), local.coefficients.end(),
                      [](const Complex z) { return z != 0.; }))
        sources.emplace_back(&space.element(element), std::move(local));

    // The matrix has the integrals over the collars too, so those of a mouth are found anew.
    for (Index network = 0; network < space.n_networks(); ++network)
      for (Index number = 0; number < space.basis(network).members().size(); ++number)
        if (const Basis::Member &member = space.basis(network).members()[number];
            !is_in_air(domain, member) &&
            std::any_of(member.links.begin(), member.links.end(), [&](const Basis::Link &link) {
              return std::binary_search(at_mouths.begin(), at_mouths.end(),
                                        space.offset(network) + 2 * link.function);
            }))
          {
            const ElementRule rule = rule_for_logarithms(*member.element, accuracy);
            Matrix            tractions(rule.t.size(), 2);
            for (const auto &[source, density] : sources)
              add_tractions(domain, *source, density, *member.element, rule, accuracy, tractions);
            add_integrals(space.basis(network), number, rule, tractions,
                          &direct(space.offset(network), 0));
          }

    Matrix column = in_solid(*system.matrix * unit);
    for (const Index row : at_mouths)
      column(row, 0) = direct(row, 0);
    return column;
  }

  Matrix
  ArcEquations::densities(const Matrix &moments) const
  {
    Matrix       residual = moments, x(moments.n_rows(), 1);
    const double target   = std::max(accuracy, 20 * epsilon) * frobenius_norm(residual);
    // The preconditioner of one dense network is exact, to the precision of its factors.
    const bool exact = space.n_networks() == 1 && system.matrix->stiffening() == 0;
    for (double before = infinity, norm = frobenius_norm(residual);
         norm > target && norm < 0.5 * before;)
      {
        const Matrix step = exact ? *system.preconditioner * residual :
                                    solve_with_gmres(system.matrix, system.preconditioner, residual,
                                                     std::max(0.5 * target / norm, 1e-13), nullptr)
                                      .x;
        add(1, step, x);
        add(-1, *system.matrix * step, residual);
        before = std::exchange(norm, frobenius_norm(residual));
      }
    return x;
  }

  Matrix
  ArcEquations::apply(const Matrix &x, Matrix moments) const
  {
    for (const Index row : in_air)
      moments(row, 0) *= gauge;
    const Matrix values = product(mouth_equations, Op::transpose, x);
    for (Index k = 0; k < at_mouths.size(); ++k)
      moments(at_mouths[k], 0) = values(k, 0);
    return moments;
  }

  Matrix
  ArcEquations::in_solid(Matrix x) const
  {
    for (const Index row : in_air)
      x(row, 0) = 0;
    return x;
  }
} // namespace arcwave::internal
