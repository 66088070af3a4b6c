#pragma once

/**
 * @file
 * Views of a problem's operators, for deal.II's linear algebra.
 */

#include <deal.II/lac/linear_operator.h>
#include <deal.II/lac/vector.h>

#include <complex>
#include <memory>

/** @cond */
namespace arcwave::internal
{
  class LinearMap;
  struct OperatorAccess;
} // namespace arcwave::internal

/** @endcond */

namespace arcwave
{
  /** A vector of complex unknowns. */
  using ComplexVector = dealii::Vector<std::complex<double>>;

  /**
   * The real-equivalent form of @p vector: entries 2k and 2k + 1 are the real and imaginary parts
   * of entry k. deal.II's Krylov solvers and all Trilinos views work in this form.
   */
  dealii::Vector<double>
  real_form(const ComplexVector &vector);

  /** The inverse of real_form(). Throws ExcInvalidInput for an odd size. */
  ComplexVector
  complex_form(const dealii::Vector<double> &vector);

  /**
   * A complex matrix that can be applied: a view of the operator or the preconditioner that a
   * ScatteringProblem stores. GalerkinSystem makes them. Copies are cheap, share the storage, and
   * keep it alive.
   *
   * Each product takes a ComplexVector or its real_form(), and may overwrite its argument. A vector
   * of the wrong size throws ExcInvalidInput. With MPI, vectors are whole on every rank, and all
   * ranks must take part in a product.
   *
   * @see make_tpetra_operator(), make_epetra_operator()
   */
  class Operator
  {
  public:
    /** The number of complex rows. */
    std::size_t
    m() const;

    /** The number of complex columns. */
    std::size_t
    n() const;

    /** dst = A src. */
    template <typename Number>
    void
    vmult(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const;

    /** dst += A src. */
    template <typename Number>
    void
    vmult_add(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const;

    /**
     * dst = A^T src. As elsewhere in deal.II, complex vectors get the plain transpose. The
     * transpose of the real form is the complex adjoint.
     */
    template <typename Number>
    void
    Tvmult(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const;

    /** dst += A^T src. */
    template <typename Number>
    void
    Tvmult_add(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const;

    /** A linear operator on complex vectors. It keeps the storage alive. */
    dealii::LinearOperator<ComplexVector>
    complex_operator() const;

    /** A linear operator on vectors in real_form(). It keeps the storage alive. */
    dealii::LinearOperator<dealii::Vector<double>>
    real_operator() const;

  private:
    friend struct internal::OperatorAccess;

    explicit Operator(std::shared_ptr<const internal::LinearMap> map);

    std::shared_ptr<const internal::LinearMap> map;
  };
} // namespace arcwave
