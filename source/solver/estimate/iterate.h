#pragma once

#include "base/parallel/linear_map.h"
#include "solver/estimate/error_measure.h"
#include "solver/resting_regions.h"

namespace arcwave::internal
{
  /// Whether the tolerance covers the openings beside corners. They converge at half the rate of
  /// other results, so a study that never shows them does without.
  enum class Openings
  {
    covered,
    unread
  };

  /// Loads with their present solutions, and what is to be read of those.
  struct Iterate
  {
    std::vector<Excitation> excitations;
    /// Those that the loads reach.
    Probes   probes;
    Openings openings;
    /// Densities that belong to less count as nil.
    double least_strain = 0;

    /// The works of the loads on each other's solutions.
    struct ReciprocityMatrix
    {
      /// Turns the largest of them into what counts as a relative error of 1.
      std::function<double(double)> reference_magnitude;
      /// As of the last solution.
      Matrix values;
    };

    /// If those are the only results.
    std::optional<ReciprocityMatrix> works{};

    /// What x belongs to.
    std::shared_ptr<const Discretization> space{};
    /// Null, or those of that space that x has at rest.
    std::shared_ptr<const RestingRegions> resting{};
    /// The solutions and their right-hand sides: scaled, with a column for each load.
    Matrix x{}, b{};
    /// Both for each load, unless they are empty: what its right-hand side could not resolve, and
    /// the iterations over all bases.
    std::vector<double> load_errors{};
    std::vector<Index>  n_iterations{};

    /// Both for each load, as of the last call of measure().
    std::vector<ErrorMeasure> measures{};
    std::vector<double>       algebraic_errors{};
    /// The vectors that those measure, if there are panels.
    Matrix error_vectors{};

    /// A LinearSystem::Measure.
    const std::vector<double> &
    measure(Matrix errors);

    /// What x changes by with its right-hand sides, by an inverse of the matrix.
    Matrix
    response(const LinearMap &inverse, ConstView loads) const;

    /// The least ErrorMeasure::accuracy_for() among the loads.
    double
    accuracy_for(double of_stress) const;

    /// Null without `resting`.
    const ConstraintTerm *
    resting_motions() const;

    /// Lets go of x and its space, whose memory the next matrix may need.
    void
    forget_solution();
  };
} // namespace arcwave::internal
