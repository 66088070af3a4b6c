#pragma once

/**
 * @file
 * Views of a problem's operators for Epetra and dealii::TrilinosWrappers. They need a library that
 * was configured with `ARCWAVE_WITH_EPETRA`.
 */

#include <deal.II/lac/trilinos_vector.h>

#include <arcwave/operator.h>

DEAL_II_DISABLE_EXTRA_DIAGNOSTICS
#include <Epetra_Map.h>
#include <Epetra_Operator.h>
DEAL_II_ENABLE_EXTRA_DIAGNOSTICS

namespace arcwave
{
  /**
   * An Epetra operator whose `Apply()` is @p op, on vectors in real_form(). It shares the storage,
   * and keeps it alive.
   *
   * Its maps deal the unknowns to the problem's ranks in contiguous runs, and
   * `dealii::IndexSet(view->OperatorDomainMap())` is the partition for a
   * dealii::TrilinosWrappers::MPI::Vector. It takes any number of vectors, and the same vector as
   * argument and result. `SetUseTranspose()` gives the complex adjoint. A vector with another map
   * throws ExcInvalidInput. `ApplyInverse()` is not supported, and returns -1.
   */
  std::unique_ptr<Epetra_Operator>
  make_epetra_operator(const Operator &op);

  /**
   * The same with the roles exchanged: `ApplyInverse()` is @p op, since that is what AztecOO and
   * the solvers of dealii::TrilinosWrappers call on a preconditioner, and `Apply()` returns -1.
   */
  std::unique_ptr<Epetra_Operator>
  make_epetra_preconditioner(const Operator &op);

  /**
   * @p op on deal.II's distributed vectors, with the partition of make_epetra_operator(). It serves
   * deal.II's own solvers, and composes with sums, products and scalar factors.
   */
  dealii::LinearOperator<dealii::TrilinosWrappers::MPI::Vector>
  make_epetra_linear_operator(const Operator &op);
} // namespace arcwave
