#pragma once

#include "operators/fields/incident.h"
#include "operators/fields/potential.h"
#include "solver/estimate/estimate.h"

#include <arcwave/arc.h>

namespace arcwave::internal
{
  /// What a Load holds.
  struct LoadDefinition
  {
    /// Rejects a load that has no meaning in the domain.
    std::function<Excitation(const std::shared_ptr<const Domain> &)> realize;
    /// The type and angle of a plane wave.
    std::optional<std::pair<Wave, double>> plane_wave;
    /// 1 for a Rayleigh wave towards +x, -1 for one towards -x, and otherwise 0.
    double rayleigh_sign = 0;
    /// Holds the x of a force or of an element of an array.
    Box place{};
  };

  /// A problem as its user gave it, and as the numerical layers see it.
  struct ProblemDefinition
  {
    std::vector<Arc>              arcs;
    Material                      material;
    std::shared_ptr<const Domain> domain;
    double                        tolerance;

    ErrorBudget
    budget() const
    {
      return {tolerance};
    }
  };

  /// Solutions that were found together, one to a column.
  struct SolutionSet
  {
    std::shared_ptr<const ProblemDefinition> definition;
    std::shared_ptr<const Discretization>    discretization;
    std::vector<unsigned int>                uncertain_openings;
    /// Unscaled, in the order of the discretization.
    Matrix                                             coefficients;
    std::vector<std::shared_ptr<const LoadDefinition>> loads;
    std::vector<Excitation>                            excitations;
    std::vector<ErrorReport>                           reports;
    /// The mean power that each load gives to the arcs.
    std::vector<double> powers;
    /// Potentials by column and accuracy, kept for the sake of their quadrature rules.
    Cache<std::pair<Index, double>, Potential> potentials;

    /// What quadratures aim for, to stay well inside the tolerance.
    double accuracy;
  };
} // namespace arcwave::internal
