#pragma once

#include "fields/excitation.h"
#include "operators/discretization.h"

namespace arcwave::internal
{
  /// The scaled Galerkin data of some excitations. It keeps as many modes on each arc as the
  /// accuracy asks for, and so serves for any degrees.
  class RightHandSides
  {
  public:
    RightHandSides(const Scene &scene, const std::vector<Excitation> &excitations, double accuracy);

    Index
    n_loads() const
    {
      return unresolved.size();
    }

    /// One column for each excitation.
    Matrix
    vectors(const Discretization &discretization) const;

    /// The number of modes on an arc that exceed `relative` times the largest of their excitation.
    Index
    n_modes(Index arc, double relative) const;

    /// The relative size of what the sampling of an excitation could not resolve.
    double
    error(const Index load) const
    {
      return unresolved[load];
    }

  private:
    Index n_components;
    /// By arc and then excitation, in the order of the unknowns.
    std::vector<std::vector<std::vector<Complex>>> modes;
    std::vector<double>                            peaks;
    std::vector<double>                            unresolved;
  };
} // namespace arcwave::internal
