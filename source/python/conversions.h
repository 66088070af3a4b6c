#pragma once

// NumPy's arrays and Python's words, to and from the library's types.

#include <arcwave/reading.h>

#include <pybind11/complex.h>
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

namespace arcwave::python
{
  namespace py = pybind11;
  using namespace pybind11::literals;

  using Complex   = std::complex<double>;
  using Pair      = std::array<double, 2>;
  using Reals     = py::array_t<double, py::array::c_style>;
  using Complexes = py::array_t<Complex, py::array::c_style>;
  using Sizes     = std::vector<py::ssize_t>;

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
  sizes_of(const py::array &array, py::ssize_t n_dropped, const Sizes &more);

  template <typename Value>
  py::array_t<Value>
  to_array(const std::vector<Value> &values)
  {
    return py::array_t<Value>(static_cast<py::ssize_t>(values.size()), values.data());
  }

  /// From lists of lists, of any depth, that are all of one length at each.
  template <typename Value>
  py::array
  to_array(const std::vector<std::vector<Value>> &rows)
  {
    py::list list;
    for (const std::vector<Value> &row : rows)
      list.append(to_array(row));
    return py::module_::import("numpy").attr("array")(list);
  }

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
  /// pybind11 would drop the mask of a masked array. Here NaN takes the place of what it hides.
  template <typename Array>
  struct MaskedCaster : pyobject_caster<Array>
  {
    bool
    load(const handle source, const bool convert)
    {
      if (!isinstance<array>(source) || !hasattr(source, "mask"))
        return pyobject_caster<Array>::load(source, convert);
      const object numbers = source * float_(1.);
      return pyobject_caster<Array>::load(
        module_::import("numpy.ma").attr("filled")(numbers, std::nan("")), convert);
    }
  };

  template <>
  class type_caster<arcwave::python::Reals> : public MaskedCaster<arcwave::python::Reals>
  {};

  template <>
  class type_caster<arcwave::python::Complexes> : public MaskedCaster<arcwave::python::Complexes>
  {};
} // namespace pybind11::detail
