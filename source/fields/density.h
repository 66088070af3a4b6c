#pragma once

#include "operators/discretization.h"

namespace arcwave::internal
{
  /// The solution on one arc, as the unscaled coefficients of its weighted basis.
  class ArcDensity
  {
  public:
    /// `coefficients` is a whole vector of unknowns.
    ArcDensity(const Discretization &discretization, const Complex *coefficients, Index arc);

    /// The opening of a crack, or the force on a unit length of a rigid arc, which is infinite at
    /// the tips.
    std::array<Complex, 2>
    value(double t) const;

    /// K_I, K_II and K_III at the tip t = -1 or t = 1 of a crack.
    std::array<Complex, 3>
    intensity_factors(double t) const;

    /// The point sources of the Gauss-Chebyshev rule with n nodes, relative to the arc's origin.
    Sources
    gauss_sources(Index n, bool with_slope) const;

    /// Appends the sources at the parameters t, whose weights are for the variable acos(t). Their
    /// positions are left to the caller.
    void
    append_strengths(const std::vector<double> &t,
                     const std::vector<double> &weights,
                     bool                       with_slope,
                     Sources                   &sources) const;

    Index
    n_modes() const
    {
      return n;
    }

  private:
    /// The series of w times a component, or times its derivative.
    Series
    series(Index component, bool slope) const;

    const Scene     &scene;
    const Scatterer &arc;
    const Complex   *coefficients;
    Index            n;
  };
} // namespace arcwave::internal
