#include "python/conversions.h"

#include "program/text.h"

#include <deal.II/base/exceptions.h>

namespace arcwave::python
{
  py::object
  to_plain_array(const py::handle source, const std::string &dtype)
  {
    const py::module_ numpy = py::module_::import("numpy");
    try
      {
        // Complex numbers and texts are no reals, but objects such as fractions may be.
        const py::object given       = numpy.attr("asanyarray")(source);
        const bool       has_objects = given.attr("dtype").attr("kind").cast<std::string>() == "O";
        const py::object numbers     = given.attr("astype")(
          dtype, "casting"_a = has_objects ? "unsafe" : "same_kind", "copy"_a = false);
        return numpy.attr("require")(numpy.attr("ma").attr("filled")(numbers, std::nan("")),
                                     "requirements"_a = "CAE");
      }
    catch (const py::error_already_set &error)
      {
        if (!error.matches(PyExc_TypeError) && !error.matches(PyExc_ValueError))
          throw;
        return py::none();
      }
  }

  py::array
  make_array(const Sizes       &sizes,
             const std::string &dtype,
             const void        *bytes,
             const std::size_t  n_bytes)
  {
    const py::buffer      array  = py::module_::import("numpy").attr("empty")(sizes, dtype);
    const py::buffer_info buffer = array.request(true);
    AssertThrow(static_cast<std::size_t>(buffer.size * buffer.itemsize) == n_bytes,
                dealii::ExcInternalError());
    std::copy_n(static_cast<const char *>(bytes), n_bytes, static_cast<char *>(buffer.ptr));
    return py::reinterpret_borrow<py::array>(array);
  }

  py::array
  to_records(const py::dict &fields)
  {
    py::list types;
    for (const auto &[name, values] : fields)
      types.append(py::make_tuple(name, values.attr("dtype")));
    const py::object records =
      py::module_::import("numpy").attr("empty")(fields.begin()->second.attr("shape"), types);
    for (const auto &[name, values] : fields)
      records[name] = values;
    return py::reinterpret_borrow<py::array>(records);
  }

  std::vector<dealii::Point<2>>
  to_points(const Reals &points)
  {
    if (points.size() > 0 && (points.ndim() == 0 || points.shape(points.ndim() - 1) != 2))
      io::reject("the last axis of an array of points has x and y, and this one has the shape ",
                 std::string(py::str(points.attr("shape"))));
    std::vector<dealii::Point<2>> result;
    for (py::ssize_t k = 0; k < points.size(); k += 2)
      result.emplace_back(points.data()[k], points.data()[k + 1]);
    return result;
  }

  std::vector<dealii::Point<2>>
  to_point_list(const Reals &points)
  {
    if (points.ndim() > 2)
      io::reject("a list of points has the shape (n, 2), and this one has ",
                 std::string(py::str(points.attr("shape"))));
    return to_points(points);
  }

  ReadingTable
  to_table(const Complexes &values)
  {
    if (values.ndim() != 2)
      io::reject("the values need a row for each load, and have the shape ",
                 std::string(py::str(values.attr("shape"))));
    ReadingTable table;
    for (py::ssize_t row = 0, n = values.shape(1); row < values.shape(0); ++row)
      table.emplace_back(values.data() + row * n, values.data() + (row + 1) * n);
    return table;
  }

  Sizes
  sizes_of(const Reals &array, const py::ssize_t n_dropped, const Sizes &more)
  {
    Sizes sizes =
      array.size() == 0 ? Sizes{0} : Sizes(array.shape().begin(), array.shape().end() - n_dropped);
    sizes.insert(sizes.end(), more.begin(), more.end());
    return sizes;
  }

  ArcKind
  to_kind(const std::string &word)
  {
    return static_cast<ArcKind>(io::choose(word, {"crack", "rigid"}, "kind"));
  }

  Wave
  to_wave(const std::string &word)
  {
    return static_cast<Wave>(io::choose(word, {"P", "S", "SH"}, "wave"));
  }

  FieldPart
  to_part(const std::string &word)
  {
    return static_cast<FieldPart>(io::choose(word, {"scattered", "total", "incident"}, "part"));
  }

  unsigned int
  to_axis(const std::string &word)
  {
    return io::choose(word, {"x", "y", "z"}, "axis");
  }
} // namespace arcwave::python
