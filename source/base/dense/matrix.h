#pragma once

#include "base/types.h"

#include <algorithm>
#include <cstring>
#include <type_traits>
#include <vector>

namespace arcwave::internal
{
  /// A window on column-major numbers that belong to someone else.
  template <typename Number>
  struct BasicView
  {
    Number *data      = nullptr;
    Index   n_rows    = 0;
    Index   n_columns = 0;
    Index   stride    = 0;

    Number &
    operator()(const Index row, const Index column) const
    {
      return data[row + column * stride];
    }

    Number *
    column(const Index j) const
    {
      return data + j * stride;
    }

    BasicView
    rows(const Index first, const Index n) const
    {
      return {data + first, n, n_columns, stride};
    }

    BasicView
    columns(const Index first, const Index n) const
    {
      return {column(first), n_rows, n, stride};
    }

    template <typename Same = Number,
              typename = std::enable_if_t<std::is_same_v<Same, Number> && !std::is_const_v<Same>>>
    operator BasicView<const Same>() const
    {
      return {data, n_rows, n_columns, stride};
    }
  };

  /// Copies between views of one shape, converting the precision if they differ in it.
  template <typename From, typename To>
  void
  copy(const BasicView<From> from, const BasicView<To> to)
  {
    for (Index j = 0; j < from.n_columns; ++j)
      std::transform(from.column(j), from.column(j) + from.n_rows, to.column(j),
                     [](const From value) { return To(value); });
  }

  /// An assignment in one move. GCC assigns the two parts of a complex number one by one.
  template <typename Number>
  void
  copy_entry(const Number &from, Number &to)
  {
    static_assert(std::is_trivially_copyable_v<Number>);
    std::memcpy(&to, &from, sizeof(Number));
  }

  template <typename Number>
  void
  transpose_into(const BasicView<const Number> from, const BasicView<Number> to)
  {
    constexpr Index strip = 8;
    for (Index first = 0; first < from.n_columns; first += strip)
      for (Index i = 0; i < from.n_rows; ++i)
        for (Index j = first; j < std::min(first + strip, from.n_columns); ++j)
          copy_entry(from(i, j), to(j, i));
  }

  /// A dense column-major matrix, zero when made.
  template <typename Number>
  class BasicMatrix
  {
  public:
    BasicMatrix() = default;

    BasicMatrix(const Index n_rows, const Index n_columns)
      : values(n_rows * n_columns)
      , height(n_rows)
      , width(n_columns)
    {}

    template <typename Other>
    explicit BasicMatrix(const BasicView<Other> source)
      : height(source.n_rows)
      , width(source.n_columns)
    {
      values.reserve(height * width);
      for (Index j = 0; j < width; ++j)
        values.insert(values.end(), source.column(j), source.column(j) + height);
    }

    Index
    n_rows() const
    {
      return height;
    }

    Index
    n_columns() const
    {
      return width;
    }

    Index
    size() const
    {
      return values.size();
    }

    Index
    n_bytes() const
    {
      return values.size() * sizeof(Number);
    }

    Number *
    data()
    {
      return values.data();
    }

    const Number *
    data() const
    {
      return values.data();
    }

    Number &
    operator()(const Index row, const Index column)
    {
      return values[row + column * height];
    }

    const Number &
    operator()(const Index row, const Index column) const
    {
      return values[row + column * height];
    }

    BasicView<Number>
    view()
    {
      return {data(), height, width, height};
    }

    BasicView<const Number>
    view() const
    {
      return {data(), height, width, height};
    }

    operator BasicView<Number>()
    {
      return view();
    }

    operator BasicView<const Number>() const
    {
      return view();
    }

    /// Keeps the leading columns, and fills new ones with zeros.
    void
    resize_columns(const Index n_columns)
    {
      width = n_columns;
      values.resize(height * width);
    }

    /// Makes room for so many columns.
    void
    reserve_columns(const Index n_columns)
    {
      values.reserve(height * n_columns);
    }

  private:
    std::vector<Number> values;
    Index               height = 0;
    Index               width  = 0;
  };

  using View       = BasicView<Complex>;
  using ConstView  = BasicView<const Complex>;
  using Matrix     = BasicMatrix<Complex>;
  using RealMatrix = BasicMatrix<double>;

  template <typename Number>
  BasicMatrix<Number>
  identity_matrix(const Index n)
  {
    BasicMatrix<Number> result(n, n);
    for (Index i = 0; i < n; ++i)
      result(i, i) = 1;
    return result;
  }

  /// Static operators are real, and take a quarter of the work if they are held so. Code for both
  /// has a `Number` that is double or Complex.
  template <typename Number>
  BasicMatrix<Number>
  held_as(Matrix a)
  {
    if constexpr (std::is_same_v<Number, Complex>)
      return a;
    else
      {
        RealMatrix result(a.n_rows(), a.n_columns());
        std::transform(a.data(), a.data() + a.size(), result.data(),
                       [](const Complex z) { return z.real(); });
        return result;
      }
  }

  /// Unlike std::conj, it leaves a real number real.
  template <typename Number>
  Number
  conjugate(const Number x)
  {
    if constexpr (std::is_floating_point_v<Number>)
      return x;
    else
      return std::conj(x);
  }

  /// Half the storage and twice the speed, for parts of a preconditioner.
  using Single       = std::complex<float>;
  using SingleMatrix = BasicMatrix<Single>;
} // namespace arcwave::internal
