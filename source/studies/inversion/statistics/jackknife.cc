#include "studies/inversion/statistics/jackknife.h"

#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// Along each axis. Fewer blocks hold longer correlations, and more give a steadier estimate.
    constexpr std::array<Index, Omission::none> most_blocks{{4, 8, 6}};
    /// Blocks that hold less than this share of what is known about a parameter say nothing of it.
    constexpr double least_leverage = 0.01;
  } // namespace

  Jackknife::Jackknife(const Stage &stage, const Trial &trial)
  {
    std::vector<Omission> omissions;
    for (const Omission::Axis axis : {Omission::frequency, Omission::place, Omission::event})
      if (const Index n = std::min(stage.extents[axis], most_blocks[axis]); n > 1)
        {
          rests[axis].resize(n);
          for (Index block = 0; block < n; ++block)
            omissions.push_back({axis, block, n});
        }
    parallel_for(omissions.size(), [&](const Index k) {
      rests[omissions[k].axis][omissions[k].block] = stage.compare(trial, omissions[k]);
    });
  }

  double
  Jackknife::Inflation::for_interval(const Index parameter) const
  {
    // The 97.5% quantile of t over the normal one, by the expansion of Fisher (1925). It holds from
    // three blocks on.
    const double x     = 1 / std::max(static_cast<double>(n_blocks) - 1, 2.),
                 ratio = 1 + x * (1.21 + x * (1.44 + x * 1.3));
    return (1 + (pooled * own[parameter] - 1) * square(ratio)) / pooled;
  }

  Jackknife::Inflation
  Jackknife::inflation(const Posterior &whole,
                       const Nuisances &nuisances,
                       const Weights   &weights) const
  {
    const Index      n    = weights.units.size();
    const RealMatrix step = whole.outer_step(), covariance = whole.outer_covariance();
    Inflation        result{0, std::vector<double>(n, 1)};
    for (const std::vector<Quadratic> &blocks : rests)
      {
        // The squared moves over the variances without each block, and their expected values.
        std::vector<double> found(n), expected(n);
        for (const Quadratic &data : blocks)
          {
            const Posterior  rest(data, nuisances, weights);
            const RealMatrix own_step = rest.outer_step(), own_covariance = rest.outer_covariance();
            for (Index k = 0; k < n; ++k)
              if (whole.sees(k) && rest.sees(k) && own_covariance(k, k) > 0)
                {
                  found[k] +=
                    square((own_step(k, 0) - step(k, 0)) * whole.units[k]) / own_covariance(k, k);
                  expected[k] += std::max(1 - covariance(k, k) / own_covariance(k, k), 0.);
                }
          }
        double all_found = 0, all_expected = 0;
        for (Index k = 0; k < n; ++k)
          {
            all_found += found[k];
            all_expected += expected[k];
            result.own[k] =
              std::max(result.own[k], 1 + (found[k] - expected[k]) / std::max(expected[k], 1.));
          }
        if (const double pooled = all_found / std::max(all_expected, least_leverage);
            pooled > result.pooled)
          {
            result.pooled   = pooled;
            result.n_blocks = blocks.size();
          }
      }
    return result;
  }
} // namespace arcwave::internal
