#include "studies/inversion/statistics/posterior.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    /// The eigenvalues of J^T J are known to about this share of the largest.
    constexpr double rounded_eigenvalue = 1e-14, inner_ridge = 1e-12;
    /// A parameter with a larger part in a direction that the data do not see has no deviation.
    constexpr double most_unseen_share = 1e-6;
    /// A nuisance of the solid has this multiple of its spread as the unit of its variable.
    constexpr double spreads_in_unit = 2;
  } // namespace

  Posterior::Posterior(const Quadratic &data, const Nuisances &nuisances, const Weights &weights)
    : units(weights.units)
    , variance(weights.variance)
    , n_variables(data.gradient.n_rows())
  {
    const Index first = units.size(), n = n_variables, n_outer = first + nuisances.n_of_solid,
                n_inner = n - n_outer;
    // The gradient is the last column.
    RealMatrix system = data.curvature;
    system.resize_columns(n + 1);
    copy(data.gradient.view(), system.view().columns(n, 1));
    for (Index k = first; k < n; ++k)
      {
        const Nuisances::Group &group  = nuisances.group_of(k - first);
        const double            offset = nuisances.offsets[k - first],
                     prior             = variance / square(group.scatter);
        system(k, k) += prior;
        system(k, n) += prior * offset;
        const bool is_held = (k < n_outer && !weights.frees_solid) ||
                             (std::abs(offset) >= group.limit && offset * system(k, n) < 0);
        if (is_held)
          {
            for (Index j = 0; j < n; ++j)
              system(k, j) = system(j, k) = 0;
            system(k, n) = 0;
          }
        if (k < n_outer)
          units.push_back(spreads_in_unit * group.spread);
      }

    const BasicView<const double> below = system.view().rows(n_outer, n_inner);
    RealMatrix                    coupling(below.columns(0, n_outer));
    coupling.resize_columns(n_outer + 1);
    copy(below.columns(n, 1), coupling.view().columns(n_outer, 1));
    inner.emplace(below.columns(n_outer, n_inner), inner_ridge);
    eliminated             = inner->solve(coupling);
    const RealMatrix half  = inner->half_solve(coupling);
    const RealMatrix taken = product(half, Op::transpose, half);
    inner_gain             = taken(n_outer, n_outer);

    outer = {data.squares + variance * nuisances.penalty(), RealMatrix(n_outer, 1),
             RealMatrix(n_outer, n_outer)};
    for (Index j = 0; j < n_outer; ++j)
      {
        outer.gradient(j, 0) = (system(j, n) - taken(j, n_outer)) * units[j];
        for (Index i = 0; i < n_outer; ++i)
          outer.curvature(i, j) = (system(i, j) - taken(i, j)) * units[i] * units[j];
      }
    inverse.emplace(outer.curvature, weights.least_variance, rounded_eigenvalue);
  }

  RealMatrix
  Posterior::outer_step() const
  {
    RealMatrix step = *inverse * outer.gradient;
    std::transform(step.data(), step.data() + step.size(), step.data(), std::negate<>());
    return step;
  }

  double
  Posterior::outer_gain() const
  {
    return -product(outer.gradient, Op::transpose, outer_step())(0, 0);
  }

  std::vector<double>
  Posterior::changes(const RealMatrix &outer_step) const
  {
    const Index         n_outer = units.size();
    std::vector<double> result(n_variables);
    for (Index j = 0; j <= n_outer; ++j)
      {
        const double change = j < n_outer ? result[j] = units[j] * outer_step(j, 0) : 1;
        for (Index i = 0; i < eliminated.n_rows(); ++i)
          result[n_outer + i] -= eliminated(i, j) * change;
      }
    return result;
  }

  RealMatrix
  Posterior::outer_covariance() const
  {
    RealMatrix result = *inverse * identity_matrix<double>(units.size());
    for (Index j = 0; j < units.size(); ++j)
      for (Index i = 0; i < units.size(); ++i)
        result(i, j) *= variance * units[i] * units[j];
    return result;
  }

  RealMatrix
  Posterior::covariance() const
  {
    const Index n = n_variables, n_outer = units.size(), n_inner = n - n_outer;
    // How all variables follow the outer ones.
    RealMatrix following(n, n_outer);
    for (Index j = 0; j < n_outer; ++j)
      {
        following(j, j) = 1;
        for (Index i = 0; i < n_inner; ++i)
          following(n_outer + i, j) = -eliminated(i, j);
      }
    RealMatrix result =
      product(product(following, Op::none, outer_covariance()), Op::none, following, Op::transpose);
    const RealMatrix half = inner->half_solve(identity_matrix<double>(n_inner));
    multiply(variance, half, Op::transpose, half, Op::none, 1.,
             result.view().rows(n_outer, n_inner).columns(n_outer, n_inner));
    return result;
  }

  bool
  Posterior::sees(const Index variable) const
  {
    return inverse->unseen_share(variable) <= most_unseen_share;
  }
} // namespace arcwave::internal
