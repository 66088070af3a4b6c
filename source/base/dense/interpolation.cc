#include "base/dense/interpolation.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The least share of the longest column that one Gram matrix is trusted to show. The weights
    /// err by the rounding over this share, which the next pass must be able to neglect.
    constexpr double gram_resolution = 2e-6;

    std::vector<Index>
    ascending_places(const std::vector<Index> &values)
    {
      std::vector<Index> places(values.size());
      std::iota(places.begin(), places.end(), 0);
      std::sort(places.begin(), places.end(),
                [&](const Index a, const Index b) { return values[a] < values[b]; });
      return places;
    }
  } // namespace

  template <typename Number>
  Interpolation<Number>
  Interpolation<Number>::identity(const Index n)
  {
    Interpolation result{std::vector<Index>(n), {}, Dense(0, n)};
    std::iota(result.skeleton.begin(), result.skeleton.end(), 0);
    return result;
  }

  template <typename Number>
  BasicMatrix<Number>
  Interpolation<Number>::combine_columns(const Given a) const
  {
    Dense result = selected_columns(a, skeleton);
    if (!rest.empty())
      multiply(Number(1), selected_columns(a, rest), Op::none, of_rest, Op::none, Number(1),
               result);
    return result;
  }

  template <typename Number>
  BasicMatrix<Number>
  Interpolation<Number>::combine_rows(const Given a) const
  {
    Dense result = selected_rows(a, skeleton);
    if (!rest.empty())
      multiply(Number(1), of_rest, Op::transpose, selected_rows(a, rest), Op::none, Number(1),
               result);
    return result;
  }

  template <typename Number>
  Interpolation<Number>
  Interpolation<Number>::operator*(const Interpolation &inner) const
  {
    Interpolation result{selected(skeleton, inner.skeleton), rest,
                         Dense(rest.size() + inner.rest.size(), inner.rank())};
    for (const Index k : inner.rest)
      result.rest.push_back(skeleton[k]);
    copy(inner.combine_columns(of_rest).view(), result.of_rest.view());
    copy(inner.of_rest.view(), result.of_rest.view().rows(rest.size(), inner.rest.size()));
    return result;
  }

  template <typename Number>
  Interpolation<Number>
  Interpolation<Number>::complement() const
  {
    Dense weights = transposed(of_rest);
    std::transform(weights.data(), weights.data() + weights.size(), weights.data(),
                   std::negate<>());
    return {rest, skeleton, std::move(weights)};
  }

  template <typename Number>
  BasicMatrix<Number>
  Interpolation<Number>::expanded() const
  {
    Dense result(n_rows(), rank());
    for (Index k = 0; k < rank(); ++k)
      {
        result(skeleton[k], k) = 1;
        for (Index i = 0; i < rest.size(); ++i)
          result(rest[i], k) = of_rest(i, k);
      }
    return result;
  }

  template <typename Number>
  Interpolation<Number>
  interpolate_from_gram(BasicMatrix<Number> gram, const double threshold)
  {
    const Index n       = gram.n_rows();
    const auto  squared = static_cast<RealPart<Number>>(square(threshold));

    // LAPACK takes the first pivot whatever its size.
    bool is_negligible = true;
    for (Index j = 0; j < n; ++j)
      is_negligible = is_negligible && !(std::real(gram(j, j)) > squared);
    if (is_negligible)
      return Interpolation<Number>::identity(n).complement();

    std::vector<int>              order(n);
    std::vector<RealPart<Number>> work(2 * n);
    int                           rank = 0, info = 0;
    Lapack<Number>::pstrf("U", Fortran(n), gram.data(), leading(gram.view()), order.data(), &rank,
                          &squared, work.data(), &info, 1);

    const BasicView<Number> r = gram.view().rows(0, rank), weights = r.columns(rank, n - rank);
    solve_triangular(r.columns(0, rank), Triangle::upper, Op::none, weights);
    Interpolation<Number> result{{}, {}, transposed(weights)};
    for (Index k = 0; k < n; ++k)
      (k < r.n_rows ? result.skeleton : result.rest).push_back(order[k] - 1);
    return result;
  }

  template <typename Number>
  Interpolation<Number>
  interpolate_columns(BasicMatrix<Number> a, const double threshold)
  {
    // Each pass takes the Gram matrix of what the skeleton so far leaves of the other columns. That
    // is all in matrix products, unlike a QR decomposition with pivoting.
    Interpolation<Number> residuals = Interpolation<Number>::identity(a.n_columns());
    for (double level = infinity; level > threshold && residuals.rank() > 0;)
      {
        BasicMatrix<Number> gram(a.n_columns(), a.n_columns());
        add_gram(a, true, gram);
        double longest = 0;
        for (Index j = 0; j < gram.n_rows(); ++j)
          longest = std::max(longest, std::sqrt(std::real(gram(j, j))));

        const double n_passes =
          std::ceil(std::log(threshold / longest) / std::log(gram_resolution));
        level = n_passes > 1 && n_passes < infinity ?
                  longest * std::pow(threshold / longest, 1 / n_passes) :
                  threshold;
        const Interpolation<Number> more =
          interpolate_from_gram(std::move(gram), level).complement();
        if (level > threshold)
          a = more.combine_columns(a);
        residuals = residuals * more;
      }

    const Interpolation<Number> found  = residuals.complement();
    const std::vector<Index>    places = ascending_places(found.skeleton);
    return {selected(found.skeleton, places), found.rest,
            selected_columns(found.of_rest.view(), places)};
  }

  template <typename Number>
  Interpolation<Number>
  left_null_space(BasicMatrix<Number> a)
  {
    const Index      n = a.n_rows(), k = a.n_columns();
    std::vector<int> pivots(k);
    int              info = 0;
    if (k > 0)
      Lapack<Number>::getrf(Fortran(n), Fortran(k), a.data(), leading(a.view()), pivots.data(),
                            &info);

    std::vector<Index> order = Interpolation<Number>::identity(n).skeleton;
    for (Index i = 0; i < k; ++i)
      std::swap(order[i], order[pivots[i] - 1]);

    BasicMatrix<Number> weights = transposed(a.view().rows(k, n - k));
    solve_triangular(a.view().rows(0, k), Triangle::unit_lower, Op::transpose, weights);
    std::transform(weights.data(), weights.data() + weights.size(), weights.data(),
                   std::negate<>());
    return {
      {order.data() + k, order.data() + n}, {order.data(), order.data() + k}, std::move(weights)};
  }

  template struct Interpolation<double>;
  template struct Interpolation<Single>;
  template struct Interpolation<Complex>;
  template Interpolation<double>
  interpolate_columns(RealMatrix, double);
  template Interpolation<Complex>
  interpolate_columns(Matrix, double);
  template Interpolation<double>
  interpolate_from_gram(RealMatrix, double);
  template Interpolation<Single>
  interpolate_from_gram(SingleMatrix, double);
  template Interpolation<Complex>
                                  interpolate_from_gram(Matrix, double);
  template Interpolation<double>  left_null_space(RealMatrix);
  template Interpolation<Single>  left_null_space(SingleMatrix);
  template Interpolation<Complex> left_null_space(Matrix);
} // namespace arcwave::internal
