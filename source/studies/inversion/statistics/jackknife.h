#pragma once

#include "studies/inversion/statistics/posterior.h"

namespace arcwave::internal
{
  /// The block jackknife of Künsch (1989) on the linearised model, which needs no new solutions.
  ///
  /// Blocks of frequencies, of places and of events are left out in turn. How far the parameters
  /// then move is compared with how far independent noise would move them, which allows for the
  /// leverage of each block as Bell and McCaffrey (2002) do. The worst of the three axes counts.
  class Jackknife
  {
  public:
    Jackknife(const Stage &stage, const Trial &trial);

    /// The factors by which the variances exceed those of a posterior.
    struct Inflation
    {
      /// For the noise, from all parameters together.
      double pooled = 0;
      /// For each parameter, and at least 1.
      std::vector<double> own;
      /// The number of blocks that `pooled` rests on.
      Index n_blocks = 0;

      /// The factor of a parameter's variance in the posterior. A few blocks give only a rough
      /// estimate, so what exceeds independent noise is widened as by Student's t.
      double
      for_interval(Index parameter) const;
    };

    Inflation
    inflation(const Posterior &whole, const Nuisances &nuisances, const Weights &weights) const;

  private:
    /// The rest of the data, for each block along each axis.
    std::array<std::vector<Quadratic>, Omission::none> rests;
  };
} // namespace arcwave::internal
