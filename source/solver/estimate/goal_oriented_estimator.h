#pragma once

#include "base/parallel/linear_map.h"
#include "solver/estimate/error_measure.h"

namespace arcwave::internal
{
  /// The errors of results that elements with tails() cause.
  ///
  /// A result is a linear functional g of the solution x. With the adjoint solution z of A z = g,
  /// its error is the energy product of the errors of x and of z, and so about the sum over the
  /// elements of the products of their two tails. That has twice the digits of the density, and is
  /// finite at a corner, where the stress is not. The results are the intensity factors, the field
  /// at the probes, and the scattered field on a circle round all arcs, which stands for the far
  /// field and the compliance. Where there are many, random sums of them stand for their members.
  class GoalOrientedEstimator
  {
  public:
    /// Right-hand sides whose products with their solutions are the results, in place of the above.
    struct Reciprocal
    {
      const Matrix &loads;
      /// What counts as a relative error of 1.
      double size;
    };

    /// `inverse` may be rough.
    GoalOrientedEstimator(const Discretization            &space,
                          const LinearMap                 &inverse,
                          const Probes                    &probes,
                          const std::optional<Reciprocal> &reciprocal);

    struct Verdict
    {
      /// The largest relative error of a result, and the element with the largest part in it.
      double error         = 0;
      Index  worst_element = 0;
      /// For each element, what would bring every result to the target. Empty if all are there.
      std::vector<Excess> excesses;
      /// The largest relative change of a result if each equation has an error as large as the
      /// largest unknown, and the signs are random.
      double sensitivity = 0;
      /// The same if each element's modes feel each other wrongly by their own size, with any
      /// signs. That is far less where long cracks or slivers open widely with little slope.
      double local_sensitivity = 0;
      /// The largest relative change of a result by the linear solver's error.
      double algebraic_error = 0;
    };

    /// For one scaled solution `x` with the linear solver's error, which may be null. The target
    /// may depend on the sensitivity.
    Verdict
    judge(const Complex                       *x,
          const Complex                       *algebraic_error,
          const Excitation                    &excitation,
          const ErrorMeasure                  &measure,
          const std::function<double(double)> &target_for) const;

  private:
    enum class Kind
    {
      intensity,
      probe_displacement,
      probe_stress,
      distant_displacement,
      distant_stress,
      reciprocal
    };

    /// What counts as a relative error of 1, in the order of Kind.
    using Sizes = std::array<double, 6>;

    struct Adjoint
    {
      Kind   kind;
      double norm;
      /// For each of `elements`.
      std::vector<Tail> tails;
    };

    /// These append columns to `functionals`, and an Adjoint for each.
    void
    add_loads(const Reciprocal &reciprocal);

    void
    add_results();

    void
    add_tips();

    void
    add_points(const std::vector<Planar> &points, Kind displacement, Kind stress);

    /// Returns the first of n new columns.
    Index
    add_columns(Kind kind, Index n);

    /// The probes that need a functional: those nearest to the elements, and a sample of the rest.
    std::vector<Planar>
    chosen_probes() const;

    std::vector<Tail>
    tails_of(const Complex *x) const;

    Sizes
    sizes_of(const Complex *x, const Excitation &excitation, const ErrorMeasure &measure) const;

    /// In `elements`.
    std::vector<Index>
    all_places() const;

    /// Calls visit(adjoint, part) for each part of `elements` that is judged by itself.
    template <typename Visit>
    void
    for_each_part(const Visit &visit) const;

    /// Sets the sensitivities and the algebraic error.
    void
    weigh_noise(const Complex           *x,
                const std::vector<Tail> &tails,
                const Complex           *error,
                const Sizes             &sizes,
                Verdict                 &verdict) const;

    const Discretization &space;
    const Probes         &probes;
    std::vector<Planar>   circle;
    /// Those that have tails.
    std::vector<Index> networks, elements;
    /// Places in `elements`, gathered by their nearest tips.
    std::vector<std::vector<Index>> tip_neighbourhoods;
    std::vector<Adjoint>            adjoints;
    /// The reference magnitude of the Reciprocal results, if those are the ones that count.
    std::optional<double> reciprocal_size;
    /// A column for each adjoint.
    Matrix functionals;
  };
} // namespace arcwave::internal
