#pragma once

#include "operators/quadrature/pair_rules.h"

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

    /// Two different elements, which may touch. The result lasts until the next call.
    const Matrix &
    couple(const Element &rows, const Element &columns, double accuracy);

    /// A matrix whose sum with its transpose is a panel's block with itself.
    const Matrix &
    half_of_self(const Element &element, double accuracy);

  private:
    void
    integrate(SourceKind row_kind, SourceKind column_kind, const RulePair &pair);

    const Kernel        &kernel;
    PairRules            rules;
    Matrix               block;
    std::vector<Complex> planes;
    std::vector<double>  scratch;
  };

  /// Adds the sums over all pairs of points to a block. `planes` holds the kernels of the terms.
  void
  add_terms(const std::vector<Kernel::Term> &terms,
            const Complex                   *planes,
            Index                            n_components,
            const RulePair                  &pair,
            std::vector<double>             &scratch,
            View                             block);
} // namespace arcwave::internal
