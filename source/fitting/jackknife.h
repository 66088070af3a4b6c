#pragma once

#include "fitting/posterior.h"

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
      /// For the noise, from all parameters together. It may be below 1.
      double pooled = 0;
      /// For each parameter, and at least 1.
      std::vector<double> own;
    };

    Inflation
    inflation(const Posterior &whole, const Nuisances &nuisances, const Weights &weights) const;

  private:
    /// The rest of the data, for each block along each axis.
    std::array<std::vector<Quadratic>, Omission::none> rests;
  };
} // namespace arcwave::internal
