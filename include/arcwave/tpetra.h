#pragma once

/**
 * @file
 * Views of a problem's operators for Tpetra and Belos.
 */

#include <arcwave/operator.h>

#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Operator.hpp>

namespace arcwave
{
  /**
   * @p op as a real Tpetra operator on vectors in real_form(). It shares the storage, and keeps it
   * alive.
   *
   * Its maps deal the unknowns to the problem's ranks in contiguous runs. `apply()` takes any
   * number of vectors, any alpha and beta, and the same vector as argument and result. Both
   * transposed modes give the complex adjoint. A vector with another map throws a
   * dealii::ExceptionBase.
   */
  Teuchos::RCP<Tpetra::Operator<double>>
  make_tpetra_operator(const Operator &op);

  /** Writes this rank's part of the real_form() of @p vector into a column of @p target. */
  void
  copy_to_tpetra(const ComplexVector         &vector,
                 Tpetra::MultiVector<double> &target,
                 std::size_t                  column = 0);

  /** The whole of a column of @p source, on every rank. All ranks must call it. */
  ComplexVector
  copy_from_tpetra(const Tpetra::MultiVector<double> &source, std::size_t column = 0);
} // namespace arcwave
