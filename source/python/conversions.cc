#include "python/conversions.h"

#include "io/text.h"

namespace arcwave::python
{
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
  sizes_of(const py::array &array, const py::ssize_t n_dropped, const Sizes &more)
  {
    Sizes sizes =
      array.size() == 0 ? Sizes{0} : Sizes(array.shape(), array.shape() + array.ndim() - n_dropped);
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
