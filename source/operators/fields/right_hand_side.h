#pragma once

#include "operators/fields/excitation.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The scaled Galerkin data of some excitations. On a series it keeps as many modes as the
  /// accuracy asks for, and so serves for any degree. Other bases are integrated against on demand.
  class RightHandSides
  {
  public:
    RightHandSides(const Discretization   &discretization,
                   std::vector<Excitation> excitations,
                   double                  accuracy);

    Index
    n_loads() const
    {
      return excitations.size();
    }

    /// One column for each excitation, for any refinement of the first discretization.
    Matrix
    vectors(const Discretization &discretization) const;

    /// The modes of a series that exceed `relative` times the largest of their excitation.
    Index
    n_modes(Index network, double relative) const;

    /// The relative size of what the sampling of an excitation could not resolve.
    double
    error(const Index load) const
    {
      return unresolved[load];
    }

  private:
    /// The runs of loads that share the source of their PlacedSource.
    std::vector<std::vector<Index>>
    placed_groups() const;

    /// Calls body(network, load) for all other loads, on one thread where the functions are the
    /// user's.
    void
    for_each_part(const std::function<void(Index, Index)> &body) const;

    std::vector<Excitation> excitations;
    double                  accuracy;
    Index                   n_components;
    /// By network and then excitation, in the order of the unknowns. Empty unless it is a series.
    std::vector<std::vector<std::vector<Complex>>> modes;
    std::vector<double>                            peaks;
    std::vector<double>                            unresolved;
  };
} // namespace arcwave::internal
