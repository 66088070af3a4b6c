#include "boundaries/body/arc_equations.h"

#include "base/dense/blas.h"
#include "operators/quadrature/contraction.h"
#include "operators/terms/element_blocks.h"
#include "solver/linear/gmres.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    bool
    is_in_air(const Domain &domain, const Element &element)
    {
      return domain.condition(element.placement().edge).is_collar();
    }

    /// The functions of some sorted unknowns, which come in pairs.
    Patch
    patch_of(const Discretization &space, const std::vector<Index> &unknowns)
    {
      Patch patch;
      patch.n_functions = unknowns.size() / 2;
      for (Index network = 0; network < space.n_networks(); ++network)
        for (const Patch::Member &whole : Patch(space.basis(network)).members)
          {
            Patch::Member part{whole.element, {}, whole.is_series};
            for (const auto &[shape, function, factor] : whole.links)
              {
                const Index unknown = space.offset(network) + 2 * function;
                if (const auto place = std::lower_bound(unknowns.begin(), unknowns.end(), unknown);
                    place != unknowns.end() && *place == unknown)
                  part.links.push_back(
                    {shape, static_cast<Index>(place - unknowns.begin()) / 2, factor});
              }
            if (!part.links.empty())
              patch.members.push_back(std::move(part));
          }
      return patch;
    }

    /// The weak form moves a derivative to the functions of the rows. Adds the term that this
    /// leaves where they stop short, at the beginning of an element.
    void
    add_end_term(const Kernel        &kernel,
                 const Patch::Member &row,
                 const Patch::Member &column,
                 const double         accuracy,
                 Matrix              &result)
    {
      const Element    &target = *row.element, &source = *column.element;
      const Curve      &curve = target.curve();
      const ElementRule end   = target.make_rule({-1}, {1}, target.n_shapes());
      // The logarithm is followed to this distance, which is far above the rounding of the points.
      constexpr double above_rounding = 1e3;
      const double     length         = source.curve().length(),
                   least =
                     std::max(accuracy * std::min(curve.length(), length),
                              above_rounding * epsilon * (magnitude(curve.origin()) + length));
      const Planar beside =
        curve.point(-1) + least * end.nodes.normal(0) / magnitude(end.nodes.normal(0));

      const std::vector<Kernel::Term> &terms = kernel.terms(SourceKind::opening);
      Matrix                           block(2 * target.n_shapes(), 2 * source.n_shapes());
      std::vector<double>              scratch;
      for_each_rule(
        source, {beside}, kernel.medium().wavenumber(), accuracy, [&](const ElementRule &rule) {
          Matrix planes(4 * rule.t.size(), terms.size());
          kernel.weak_form(SourceKind::opening, end.nodes, curve.origin() - source.curve().origin(),
                           rule.nodes, nullptr, planes.data());
          for (Index k = 0; k < terms.size(); ++k)
            if (terms[k] == Kernel::Term::derivatives)
              add_contraction(&planes(0, k), 2, end.values, rule.slopes, scratch, block);
        });
      for (const Basis::Link &i : row.links)
        for (const Basis::Link &j : column.links)
          add(i.factor * j.factor, block.view().rows(2 * i.shape, 2).columns(2 * j.shape, 2),
              result.view().rows(2 * i.function, 2).columns(2 * j.function, 2));
    }

    /// The part of the matrix between the functions of a patch that is integrated over collars.
    Matrix
    part_in_air(const Domain &domain, const Patch &patch, const double accuracy)
    {
      Patch collars;
      collars.n_functions = patch.n_functions;
      std::copy_if(patch.members.begin(), patch.members.end(), std::back_inserter(collars.members),
                   [&](const Patch::Member &member) { return is_in_air(domain, *member.element); });
      Matrix result = couple_elements(domain, collars, patch, accuracy);
      // A collar begins in its mouth.
      for (const Patch::Member &row : collars.members)
        if (row.element->placement().range[0] == -1)
          for (const Patch::Member &column : patch.members)
            add_end_term(domain.kernel, row, column, accuracy, result);
      return result;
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
            lives[link.function][is_in_air(space.domain(), *member.element) ? 1 : 0] = true;
        for (Index k = 0; k < space.size(network); ++k)
          if (lives[k / 2][1])
            (lives[k / 2][0] ? at_mouths : in_air).push_back(space.offset(network) + k);
      }

    // The energy of two fields is symmetric, which turns a column into a row.
    mouth_equations = Matrix(space.size(), at_mouths.size());
    if (at_mouths.empty())
      return;
    const Matrix of_collars = part_in_air(space.domain(), patch_of(space, at_mouths), accuracy);
    for (Index k = 0; k < at_mouths.size(); ++k)
      {
        const View equation = mouth_equations.view().columns(k, 1);
        Matrix     unit(space.size(), 1);
        unit(at_mouths[k], 0) = 1;
        copy(in_solid(*system.matrix * unit).view(), equation);
        for (Index j = 0; j < at_mouths.size(); ++j)
          equation(at_mouths[j], 0) -= of_collars(j, k);
        traces.add_moments(reflector.sources_of_identity(traces.of(unit)), equation);
      }
  }

  Matrix
  ArcEquations::densities(const Matrix &moments) const
  {
    Matrix       residual = moments, x(moments.n_rows(), 1);
    const double target   = std::max(accuracy, 20 * epsilon) * frobenius_norm(residual);
    for (double before = infinity, norm = frobenius_norm(residual);
         norm > target && norm < 0.5 * before;)
      {
        // The preconditioner of a small matrix is exact, to the precision of its factors.
        const Matrix step = system.preconditioner->is_exact() ?
                              *system.preconditioner * residual :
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
