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

  /// Half the storage and twice the speed, for what needs few digits.
  using Single = std::complex<float>;

  /// The type of a number's real part.
  template <typename Number>
  using RealPart = decltype(std::real(Number()));

  /// Changes the precision of a number. If `To` is real, it takes the real part.
  template <typename To, typename From>
  To
  converted(const From value)
  {
    if constexpr (std::is_floating_point_v<To>)
      return static_cast<To>(std::real(value));
    else
      return {static_cast<RealPart<To>>(std::real(value)),
              static_cast<RealPart<To>>(std::imag(value))};
  }

  /// Copies between views of one shape, whose numbers may be of different types.
  template <typename From, typename To>
  void
  copy(const BasicView<From> from, const BasicView<To> to)
  {
    for (Index j = 0; j < from.n_columns; ++j)
      std::transform(from.column(j), from.column(j) + from.n_rows, to.column(j),
                     [](const From value) { return converted<To>(value); });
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
      if constexpr (std::is_same_v<const Other, const Number>)
        {
          values.reserve(height * width);
          for (Index j = 0; j < width; ++j)
            values.insert(values.end(), source.column(j), source.column(j) + height);
        }
      else
        {
          values.resize(height * width);
          copy(source, view());
        }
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

  using View         = BasicView<Complex>;
  using ConstView    = BasicView<const Complex>;
  using Matrix       = BasicMatrix<Complex>;
  using RealMatrix   = BasicMatrix<double>;
  using SingleMatrix = BasicMatrix<Single>;

  template <typename Number>
  BasicMatrix<Number>
  identity_matrix(const Index n)
  {
    BasicMatrix<Number> result(n, n);
    for (Index i = 0; i < n; ++i)
      result(i, i) = 1;
    return result;
  }

  template <typename Value>
  std::vector<Value>
  selected(const std::vector<Value> &values, const std::vector<Index> &places)
  {
    std::vector<Value> result;
    result.reserve(places.size());
    for (const Index k : places)
      result.push_back(values[k]);
    return result;
  }

  template <typename Number>
  BasicMatrix<std::remove_const_t<Number>>
  selected_rows(const BasicView<Number> a, const std::vector<Index> &rows)
  {
    BasicMatrix<std::remove_const_t<Number>> result(rows.size(), a.n_columns);
    for (Index j = 0; j < a.n_columns; ++j)
      for (Index k = 0; k < rows.size(); ++k)
        copy_entry(a(rows[k], j), result(k, j));
    return result;
  }

  template <typename Number>
  BasicMatrix<std::remove_const_t<Number>>
  selected_columns(const BasicView<Number> a, const std::vector<Index> &columns)
  {
    BasicMatrix<std::remove_const_t<Number>> result(a.n_rows, columns.size());
    for (Index k = 0; k < columns.size(); ++k)
      std::copy_n(a.column(columns[k]), a.n_rows, result.view().column(k));
    return result;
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
} // namespace arcwave::internal
