#pragma once

#include "base/dense/blas.h"
#include "base/dense/interpolation.h"

#include <cstdint>
#include <variant>

namespace arcwave::internal
{
  /// A matrix in as few bytes as its use allows: real if it has no imaginary parts, and in single
  /// precision if that will do. A real one may also be in fixed point, which takes no more bytes
  /// and rounds the largest entries 128 times less. Products with it are in double precision either
  /// way.
  class CompactMatrix
  {
  public:
    enum class Precision
    {
      single,
      full
    };

    /// The precision in which rounding changes no entry by more than `negligible`.
    static Precision
    precision_for(double largest_entry, double negligible);

    CompactMatrix() = default;

    template <typename Number>
    CompactMatrix(BasicView<Number> given, const Precision precision)
    {
      const bool is_single = precision == Precision::single;
      if (is_real(given))
        is_single ? store<float>(given) : store<double>(given);
      else
        is_single ? store<Single>(given) : store<Complex>(given);
    }

    /// Rounding changes no entry by more than `negligible`.
    template <typename Number>
    CompactMatrix(BasicView<const Number> given, double negligible);

    template <typename Number>
    CompactMatrix(const BasicMatrix<Number> &given, const double negligible)
      : CompactMatrix(given.view(), negligible)
    {}

    /// Writes the leading entries, as many as both have.
    template <typename Number>
    void
    copy_to(const BasicView<Number> out) const
    {
      visit([&](const auto all) {
        for (Index j = 0; j < std::min(all.n_columns, out.n_columns); ++j)
          std::transform(all.column(j), all.column(j) + std::min(all.n_rows, out.n_rows),
                         out.column(j), [scale = unit](const auto entry) {
                           if constexpr (std::is_integral_v<decltype(entry)>)
                             return converted<Number>(scale * entry);
                           else
                             return converted<Number>(entry);
                         });
      });
    }

    template <typename Number>
    BasicMatrix<Number>
    as() const
    {
      BasicMatrix<Number> result(n_rows(), n_columns());
      copy_to(result.view());
      return result;
    }

    Index
    n_rows() const
    {
      return std::visit([](const auto &matrix) { return matrix.n_rows(); }, entries);
    }

    Index
    n_columns() const
    {
      return std::visit([](const auto &matrix) { return matrix.n_columns(); }, entries);
    }

    Index
    n_bytes() const
    {
      return std::visit([](const auto &matrix) { return matrix.n_bytes(); }, entries);
    }

    /// y += alpha op(A) x. Both of these take the matrix and the vectors to go on with zeros, so
    /// their sizes need not match.
    void
    add_product(Complex alpha, Op op, ConstView x, View y) const;

    void
    add_symmetric_pair(ConstView x_rows, ConstView x_columns, View y_rows, View y_columns) const;

  private:
    /// Calls `use` with a view of the entries, in the type that they have.
    template <typename Use>
    void
    visit(const Use &use) const
    {
      std::visit([&](const auto &matrix) { use(matrix.view()); }, entries);
    }

    template <typename Number>
    static bool
    is_real(const BasicView<Number> a)
    {
      for (Index j = 0; !std::is_floating_point_v<Number> && j < a.n_columns; ++j)
        if (std::any_of(a.column(j), a.column(j) + a.n_rows,
                        [](const Number z) { return std::imag(z) != 0; }))
          return false;
      return true;
    }

    template <typename Stored, typename Number>
    void
    store(const BasicView<Number> given)
    {
      entries.emplace<BasicMatrix<Stored>>(given);
    }

    std::variant<BasicMatrix<float>, BasicMatrix<std::int32_t>, RealMatrix, SingleMatrix, Matrix>
      entries;
    /// What those are multiples of: 1, or in fixed point a power of 2.
    double unit = 1;
  };

  /// An Interpolation W, stored likewise.
  class CompactInterpolation
  {
  public:
    CompactInterpolation() = default;

    template <typename Number>
    CompactInterpolation(const Interpolation<Number>   &given,
                         const CompactMatrix::Precision precision)
      : skeleton(given.skeleton)
      , rest(given.rest)
      , of_rest(given.of_rest.view(), precision)
    {}

    template <typename Number>
    Interpolation<Number>
    as() const
    {
      return {skeleton, rest, of_rest.as<Number>()};
    }

    Index
    n_rows() const
    {
      return skeleton.size() + rest.size();
    }

    Index
    rank() const
    {
      return skeleton.size();
    }

    /// on_all += W on_skeleton
    void
    add_expanded(ConstView on_skeleton, View on_all) const;

    /// on_skeleton += W^T on_all
    void
    add_restricted(ConstView on_all, View on_skeleton) const;

    Index
    n_bytes() const
    {
      return of_rest.n_bytes() + n_rows() * sizeof(Index);
    }

  private:
    std::vector<Index> skeleton, rest;
    CompactMatrix      of_rest;
  };
} // namespace arcwave::internal
