#include "operators/trilinos/operator_access.h"
#include "spaces/dealii/numbering.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    template <typename Number>
    constexpr Index entries_per_unknown = sizeof(Complex) / sizeof(Number);

    Matrix
    plain_product(const LinearMap &map, const ConstView x, const bool transpose)
    {
      Matrix y(transpose ? map.n_columns() : map.n_rows(), x.n_columns);
      map.apply(x, y, transpose);
      return y;
    }

    template <typename Number>
    void
    multiply(const LinearMap              &map,
             dealii::Vector<Number>       &dst,
             const dealii::Vector<Number> &src,
             const bool                    transpose,
             const bool                    add)
    {
      const Index n = transpose ? map.n_rows() : map.n_columns();
      const Index m = transpose ? map.n_columns() : map.n_rows();
      check_size(src.size(), entries_per_unknown<Number> * n);
      check_size(dst.size(), entries_per_unknown<Number> * m);

      Matrix x(n, 1);
      std::copy(src.begin(), src.end(), reinterpret_cast<Number *>(x.data()));
      const Matrix y      = std::is_same_v<Number, Complex> ?
                              plain_product(map, x, transpose) :
                              real_form_product(map, std::move(x), transpose);
      const auto  *result = reinterpret_cast<const Number *>(y.data());
      if (add)
        std::transform(dst.begin(), dst.end(), result, dst.begin(), std::plus<>());
      else
        std::copy_n(result, dst.size(), dst.begin());
    }

    /// Unlike dealii::linear_operator(), which keeps a reference, this holds copies of the view.
    template <typename Number>
    dealii::LinearOperator<dealii::Vector<Number>>
    make_linear_operator(const Operator &op)
    {
      using Vector       = dealii::Vector<Number>;
      const auto resizer = [](const Index n) {
        return [n](Vector &v, const bool omit_zeroing) {
          v.reinit(entries_per_unknown<Number> * n, omit_zeroing);
        };
      };
      dealii::LinearOperator<Vector> result;
      result.reinit_range_vector  = resizer(op.m());
      result.reinit_domain_vector = resizer(op.n());
      result.vmult                = [op](Vector &dst, const Vector &src) { op.vmult(dst, src); };
      result.vmult_add  = [op](Vector &dst, const Vector &src) { op.vmult_add(dst, src); };
      result.Tvmult     = [op](Vector &dst, const Vector &src) { op.Tvmult(dst, src); };
      result.Tvmult_add = [op](Vector &dst, const Vector &src) { op.Tvmult_add(dst, src); };
      return result;
    }
  } // namespace

  Matrix
  internal::real_form_product(const LinearMap &map, Matrix x, const bool transpose)
  {
    const auto conjugate_if_transposed = [transpose](Matrix &a) {
      for (Index k = 0; transpose && k < a.size(); ++k)
        a.data()[k] = std::conj(a.data()[k]);
    };
    conjugate_if_transposed(x);
    Matrix y = plain_product(map, x, transpose);
    conjugate_if_transposed(y);
    return y;
  }

  dealii::Vector<double>
  real_form(const ComplexVector &vector)
  {
    const auto *entries = reinterpret_cast<const double *>(vector.data());
    return dealii::Vector<double>(entries, entries + 2 * vector.size());
  }

  ComplexVector
  complex_form(const dealii::Vector<double> &vector)
  {
    if (vector.size() % 2 != 0)
      reject("a vector in real form has an even size, and this one has ", vector.size(),
             " entries");
    ComplexVector result(vector.size() / 2);
    std::copy(vector.begin(), vector.end(), reinterpret_cast<double *>(result.data()));
    return result;
  }

  Operator::Operator(std::shared_ptr<const LinearMap> map)
    : map(std::move(map))
  {}

  std::size_t
  Operator::m() const
  {
    return map->n_rows();
  }

  std::size_t
  Operator::n() const
  {
    return map->n_columns();
  }

  template <typename Number>
  void
  Operator::vmult(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const
  {
    multiply(*map, dst, src, /*transpose=*/false, /*add=*/false);
  }

  template <typename Number>
  void
  Operator::vmult_add(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const
  {
    multiply(*map, dst, src, /*transpose=*/false, /*add=*/true);
  }

  template <typename Number>
  void
  Operator::Tvmult(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const
  {
    multiply(*map, dst, src, /*transpose=*/true, /*add=*/false);
  }

  template <typename Number>
  void
  Operator::Tvmult_add(dealii::Vector<Number> &dst, const dealii::Vector<Number> &src) const
  {
    multiply(*map, dst, src, /*transpose=*/true, /*add=*/true);
  }

  dealii::LinearOperator<ComplexVector>
  Operator::complex_operator() const
  {
    return make_linear_operator<Complex>(*this);
  }

  dealii::LinearOperator<dealii::Vector<double>>
  Operator::real_operator() const
  {
    return make_linear_operator<double>(*this);
  }

  template void
  Operator::vmult(ComplexVector &, const ComplexVector &) const;
  template void
  Operator::vmult_add(ComplexVector &, const ComplexVector &) const;
  template void
  Operator::Tvmult(ComplexVector &, const ComplexVector &) const;
  template void
  Operator::Tvmult_add(ComplexVector &, const ComplexVector &) const;
  template void
  Operator::vmult(dealii::Vector<double> &, const dealii::Vector<double> &) const;
  template void
  Operator::vmult_add(dealii::Vector<double> &, const dealii::Vector<double> &) const;
  template void
  Operator::Tvmult(dealii::Vector<double> &, const dealii::Vector<double> &) const;
  template void
  Operator::Tvmult_add(dealii::Vector<double> &, const dealii::Vector<double> &) const;
} // namespace arcwave
