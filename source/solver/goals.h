#pragma once

#include "base/linear_map.h"
#include "solver/error_measure.h"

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
  class Goals
  {
  public:
    /// `inverse` may be rough.
    Goals(const Discretization &space, const LinearMap &inverse, const Probes &probes);

    struct Verdict
    {
      /// The largest relative error of a result, and the element with the largest part in it.
      double error         = 0;
      Index  worst_element = 0;
      /// For each element, what would bring every result to the target. Empty if all are there.
      std::vector<Excess> excesses;
    };

    /// For one scaled solution.
    Verdict
    judge(const Complex      *x,
          const Excitation   &excitation,
          const ErrorMeasure &measure,
          double              target) const;

  private:
    enum class Kind
    {
      intensity,
      probe_displacement,
      probe_stress,
      distant_displacement,
      distant_stress
    };

    struct Adjoint
    {
      Kind kind;
      /// For each of `elements`.
      std::vector<Tail> tails;
    };

    /// Both append columns to `functionals`, and an Adjoint for each.
    void
    add_tips(Matrix &functionals);

    void
    add_points(const std::vector<Planar> &points,
               Kind                       displacement,
               Kind                       stress,
               Matrix                    &functionals);

    /// Returns the first of n new columns.
    Index
    add_columns(Kind kind, Index n, Matrix &functionals);

    /// The probes that need a functional: those nearest to the elements, and a sample of the rest.
    std::vector<Planar>
    chosen_probes() const;

    std::vector<Tail>
    tails_of(const Complex *x) const;

    const Discretization &space;
    const Probes         &probes;
    std::vector<Planar>   circle;
    /// Those that have tails.
    std::vector<Index>   networks, elements;
    std::vector<Adjoint> adjoints;
  };
} // namespace arcwave::internal
