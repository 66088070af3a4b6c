#include "compression/block_holds.h"

#include "base/dense/blas.h"
#include "base/invariant.h"
#include "base/parallel/threads.h"

#include <numeric>

namespace arcwave::internal
{
  BlockHolds::BlockHolds(const Discretization &space)
  {
    for (Index network = 0; network < space.n_networks(); ++network)
      {
        std::vector<RigidModeConstraint> own = internal::holds(space, network);
        std::stable_sort(own.begin(), own.end(),
                         [](const RigidModeConstraint &a, const RigidModeConstraint &b) {
                           return a.region->disc.centre.real() < b.region->disc.centre.real();
                         });
        std::move(own.begin(), own.end(), std::back_inserter(all));
      }
    factor_gram(space.size());
  }

  void
  BlockHolds::factor_gram(const Index n_unknowns)
  {
    // For each unknown, the holds so far that move it.
    std::vector<std::vector<std::pair<Index, double>>> movers(all.empty() ? 0 : n_unknowns);
    for (Index i = 0; i < all.size(); ++i)
      {
        Index first = i;
        for (const RigidModeConstraint::Entry &entry : all[i].entries)
          {
            movers[entry.unknown].emplace_back(i, entry.motion);
            first = std::min(first, movers[entry.unknown][0].first);
          }
        std::vector<double> &row = factor.emplace_back(i + 1 - first);
        for (const RigidModeConstraint::Entry &entry : all[i].entries)
          for (const auto &[j, motion] : movers[entry.unknown])
            row[j - first] += entry.mean * motion;

        for (Index j = first; j <= i; ++j)
          {
            const Index n     = std::min(j - first, factor[j].size() - 1);
            double     &entry = row[j - first];
            entry -= std::inner_product(&entry - n, &entry, &factor[j].back() - n, 0.);
            ARCWAVE_ASSERT(j < i || entry > 0);
            entry = j < i ? entry / factor[j].back() : std::sqrt(entry);
          }
      }
  }

  Matrix
  BlockHolds::solve_gram(Matrix b) const
  {
    parallel_for(all.empty() ? 0 : b.n_columns(), [&](const Index column) {
      Complex *x = &b(0, column);
      for (Index i = 0; i < factor.size(); ++i)
        x[i] = (x[i] - std::inner_product(factor[i].begin(), factor[i].end() - 1,
                                          x + i + 1 - factor[i].size(), Complex())) /
               factor[i].back();
      for (Index i = factor.size(); i-- > 0;)
        {
          x[i] /= factor[i].back();
          for (Index k = 1; k < factor[i].size(); ++k)
            x[i - k] -= factor[i][factor[i].size() - 1 - k] * x[i];
        }
    });
    return b;
  }

  Matrix
  BlockHolds::gather(const Part part, const ConstView x) const
  {
    Matrix amounts(all.size(), x.n_columns);
    parallel_for(x.n_columns, [&](const Index j) {
      for (Index k = 0; k < all.size(); ++k)
        for (const RigidModeConstraint::Entry &entry : all[k].entries)
          amounts(k, j) += entry.*part * x(entry.unknown, j);
    });
    return amounts;
  }

  void
  BlockHolds::subtract(const Part part, const Matrix &amounts, const View y) const
  {
    parallel_for(y.n_columns, [&](const Index j) {
      for (Index k = 0; k < all.size(); ++k)
        for (const RigidModeConstraint::Entry &entry : all[k].entries)
          y(entry.unknown, j) -= entry.*part * amounts(k, j);
    });
  }

  void
  BlockHolds::add_product(const ConstView x, const View y) const
  {
    subtract(&RigidModeConstraint::Entry::mean, gather(&RigidModeConstraint::Entry::mean, x), y);
  }

  void
  BlockHolds::solve(const ConstView                  b,
                    const View                       x,
                    const std::function<void(View)> &solve_in_range) const
  {
    // The holds bear the part of the load that A cannot, and that sets the means of the solution.
    Matrix borne = solve_gram(gather(&RigidModeConstraint::Entry::motion, b));
    copy(b, x);
    subtract(&RigidModeConstraint::Entry::mean, borne, x);
    solve_in_range(x);
    add(1, gather(&RigidModeConstraint::Entry::mean, x), borne);
    subtract(&RigidModeConstraint::Entry::motion, solve_gram(std::move(borne)), x);
  }
} // namespace arcwave::internal
