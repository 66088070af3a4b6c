#pragma once

// NumPy's arrays and Python's words, to and from the library's types.
//
// Arrays pass through Python's buffer protocol and NumPy's Python functions alone. pybind11's typed
// arrays read NumPy's C structures, and before pybind11 2.12 they misread those of NumPy 2 in
// silence. py::array serves only as the name of a result.

#include <arcwave/reading.h>

#include <pybind11/complex.h>
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

namespace arcwave::python
{
  namespace py = pybind11;
  using namespace pybind11::literals;

  using Complex = std::complex<double>;
  using Pair    = std::array<double, 2>;
  using Sizes   = std::vector<py::ssize_t>;

  /// NumPy's name for a type of number, such as "complex128".
  template <typename Number>
  std::string
  dtype_name()
  {
    static_assert(std::is_arithmetic_v<Number> || std::is_same_v<Number, Complex>);
    return (std::is_same_v<Number, Complex>  ? "complex" :
            std::is_floating_point_v<Number> ? "float" :
            std::is_signed_v<Number>         ? "int" :
                                               "uint") +
           std::to_string(8 * sizeof(Number));
  }

  /// Anything that NumPy can turn into an array of that type, aligned and with its last index
  /// running fastest, or else None. NaN takes the place of what a mask hides.
  py::object
  to_plain_array(py::handle source, const std::string &dtype);

  /// An argument that is an array of numbers, with its last index running fastest.
  template <typename Number>
  class NumberArray
  {
  public:
    NumberArray() = default;

    /// From a result of to_plain_array().
    explicit NumberArray(const py::buffer &array)
      : array(array)
      , buffer(std::make_shared<const py::buffer_info>(array.request()))
    {}

    py::ssize_t
    ndim() const
    {
      return buffer->ndim;
    }

    const Sizes &
    shape() const
    {
      return buffer->shape;
    }

    py::ssize_t
    shape(const py::ssize_t axis) const
    {
      return buffer->shape.at(axis);
    }

    py::ssize_t
    size() const
    {
      return buffer->size;
    }

    const Number *
    data() const
    {
      return static_cast<const Number *>(buffer->ptr);
    }

    /// Of an array with two axes.
    Number
    at(const py::ssize_t row, const py::ssize_t column) const
    {
      return data()[row * shape(1) + column];
    }

    py::object
    attr(const char *name) const
    {
      return array.attr(name);
    }

  private:
    py::object                             array;
    std::shared_ptr<const py::buffer_info> buffer;
  };

  using Reals     = NumberArray<double>;
  using Complexes = NumberArray<Complex>;

  inline dealii::Point<2>
  to_point(const Pair &pair)
  {
    return {pair[0], pair[1]};
  }

  /// From an array whose last axis has x and y.
  std::vector<dealii::Point<2>>
  to_points(const Reals &points);

  /// The same where it must be a list of them.
  std::vector<dealii::Point<2>>
  to_point_list(const Reals &points);

  inline std::vector<double>
  to_numbers(const Reals &numbers)
  {
    return {numbers.data(), numbers.data() + numbers.size()};
  }

  ReadingTable
  to_table(const Complexes &values);

  /// The sizes of an array without its last `n_dropped`, and then `more`.
  Sizes
  sizes_of(const Reals &array, py::ssize_t n_dropped, const Sizes &more);

  /// A new array, with a copy of the bytes.
  py::array
  make_array(const Sizes &sizes, const std::string &dtype, const void *bytes, std::size_t n_bytes);

  /// The last index runs fastest.
  template <typename Number>
  py::array
  to_array(const std::vector<Number> &values, const Sizes &sizes)
  {
    return make_array(sizes, dtype_name<Number>(), values.data(), values.size() * sizeof(Number));
  }

  template <typename Number>
  py::array
  to_array(const std::vector<Number> &values)
  {
    return to_array(values, {static_cast<py::ssize_t>(values.size())});
  }

  /// From lists of lists, of any depth, that are all of one length at each.
  template <typename Value>
  py::array
  to_array(const std::vector<std::vector<Value>> &rows)
  {
    py::list list;
    for (const std::vector<Value> &row : rows)
      list.append(to_array(row));
    return py::reinterpret_borrow<py::array>(py::module_::import("numpy").attr("array")(list));
  }

  /// A structured array, from its fields by name, which are arrays of one shape.
  py::array
  to_records(const py::dict &fields);

  ArcKind
  to_kind(const std::string &word);

  Wave
  to_wave(const std::string &word);

  FieldPart
  to_part(const std::string &word);

  /// 0, 1 or 2 for x, y or z.
  unsigned int
  to_axis(const std::string &word);
} // namespace arcwave::python

namespace pybind11::detail
{
  template <typename Number>
  class type_caster<arcwave::python::NumberArray<Number>>
  {
  public:
    PYBIND11_TYPE_CASTER(arcwave::python::NumberArray<Number>,
                         const_name("numpy.typing.ArrayLike"));

    bool
    load(const handle source, bool /*convert*/)
    {
      const object plain =
        arcwave::python::to_plain_array(source, arcwave::python::dtype_name<Number>());
      if (!plain.is_none())
        value = arcwave::python::NumberArray<Number>(plain);
      return !plain.is_none();
    }
  };
} // namespace pybind11::detail
