#pragma once

#include "spaces/element.h"

namespace arcwave::internal
{
  /// Galerkin integrals between the shapes of elements, by quadrature. Openings meet in the weak
  /// form, whose kernels are logarithms, so the results mean something only as parts of a Basis.
  /// Rows and columns are by shape, and then component. It holds scratch space: one for each
  /// thread.
  class PairIntegrator
  {
  public:
    explicit PairIntegrator(const Kernel &kernel);

    /// Two different elements, which may touch. Both are halved towards each other until Gauss
    /// rules serve, or what is left is negligible. Straight ones that would take many parts, as
    /// along a sliver, get sinh rules. The result lasts until the next call.
    const Matrix &
    couple(const Element &rows, const Element &columns, double accuracy);

    /// A matrix whose sum with its transpose is an element's block with itself. The logarithm is
    /// integrated by product quadrature, on the triangle of the two variables in Duffy's map.
    const Matrix &
    half_of_self(const Element &element, double accuracy);

  private:
    struct PartPair
    {
      ElementPart rows, columns;
      double      distance;

      /// What the pair contributes to the block of its elements, at most.
      double
      weight() const;

      Integrand
      integrand(const Kernel &kernel, double accuracy) const;
    };

    /// Appends the parts of a pair that need no further halving to `pairs`, until there are
    /// more than `most_pairs`.
    void
    divide(const PartPair &pair, double accuracy);

    void
    integrate_side_by_side(const Element &rows, const Element &columns, double accuracy);

    void
    integrate(const Element     &rows,
              const ElementRule &targets,
              const Element     &columns,
              const ElementRule &sources);

    /// Adds the sums over all pairs of points, for which `planes` holds the kernels of the terms.
    void
    contract(const std::vector<Kernel::Term> &terms,
             const ElementRule               &rows,
             const ElementRule               &columns);

    void
    reserve_planes(Index n_terms, Index n_pairs);

    const Kernel         &kernel;
    Matrix                block;
    std::vector<Complex>  planes;
    std::vector<double>   scratch;
    std::vector<PartPair> pairs;
    Index                 most_pairs = 0;
  };
} // namespace arcwave::internal
