// The format is described in the chapter "XML File Formats" of VTK's manual.

#include "base/common/vtu.h"

#include <zlib.h>

#include <cstdint>
#include <limits>
#include <new>
#include <ostream>
#include <stdexcept>

namespace arcwave::common
{
  namespace
  {
    /// Vectors and points have three components in VTK.
    constexpr std::size_t vtk_dimension = 3;

    constexpr std::uint8_t vtk_line = 3, vtk_quadrilateral = 9;

    std::string
    base64(const void *data, const std::size_t size)
    {
      const char *const letters =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      const auto *const bytes = static_cast<const unsigned char *>(data);
      std::string       text((size + 2) / 3 * 4, '=');
      for (std::size_t first = 0; first < size; first += 3)
        {
          std::uint32_t bits = 0;
          for (std::size_t k = first; k < first + 3; ++k)
            bits = bits << 8U | (k < size ? bytes[k] : 0U);
          for (std::size_t k = 0; k < 4 && first + k <= size; ++k)
            text[first / 3 * 4 + k] = letters[bits >> (18 - 6 * k) & 63U];
        }
      return text;
    }

    /// As one compressed block behind its header.
    template <typename Number>
    void
    write_array(std::ostream              &out,
                const char                *type,
                const std::string         &name,
                const std::size_t          n_components,
                const std::vector<Number> &values)
    {
      const std::size_t size   = values.size() * sizeof(Number);
      uLongf            length = compressBound(size);
      if (length > std::numeric_limits<std::uint32_t>::max())
        throw std::runtime_error("an array for ParaView is larger than the limit of 4 GiB");
      std::vector<Bytef> block(length);
      if (compress2(block.data(), &length, reinterpret_cast<const Bytef *>(values.data()), size,
                    Z_BEST_SPEED) != Z_OK)
        throw std::bad_alloc();
      const std::array<std::uint32_t, 4> header{{1, static_cast<std::uint32_t>(size),
                                                 static_cast<std::uint32_t>(size),
                                                 static_cast<std::uint32_t>(length)}};
      out << "<DataArray type=\"" << type << "\" Name=\"" << name << '"';
      if (n_components > 1)
        out << " NumberOfComponents=\"" << std::to_string(n_components) << '"';
      out << " format=\"binary\">\n"
          << base64(header.data(), sizeof(header)) << base64(block.data(), length)
          << "\n</DataArray>\n";
    }
  } // namespace

  VtuWriter::VtuWriter(std::ostream                             &out,
                       const std::vector<std::array<double, 2>> &points,
                       const Shape                               shape,
                       const std::vector<std::int32_t>          &corners)
    : out(out)
    , n_points(points.size())
  {
    const std::size_t n_cells = corners.size() / shape;
    out << "<?xml version=\"1.0\"?>\n"
        << R"(<VTKFile type="UnstructuredGrid" version="0.1" compressor="vtkZLibDataCompressor" )"
        << "byte_order=\""
        << (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian")
        << "\">\n<UnstructuredGrid>\n<Piece NumberOfPoints=\"" << std::to_string(n_points)
        << "\" NumberOfCells=\"" << std::to_string(n_cells) << "\">\n<Points>\n";
    std::vector<double> coordinates;
    coordinates.reserve(vtk_dimension * n_points);
    for (const auto &[x, y] : points)
      coordinates.insert(coordinates.end(), {x, y, 0});
    write_array(out, "Float64", "Points", vtk_dimension, coordinates);

    out << "</Points>\n<Cells>\n";
    write_array(out, "Int32", "connectivity", 1, corners);
    std::vector<std::int32_t> ends(n_cells);
    for (std::size_t cell = 0; cell < n_cells; ++cell)
      ends[cell] = static_cast<std::int32_t>((cell + 1) * shape);
    write_array(out, "Int32", "offsets", 1, ends);
    write_array(out, "UInt8", "types", 1,
                std::vector(n_cells, shape == line ? vtk_line : vtk_quadrilateral));
    out << "</Cells>\n<PointData>\n";
  }

  void
  VtuWriter::add_field(const std::string                                     &name,
                       const std::size_t                                      n_components,
                       const std::function<double(std::size_t, std::size_t)> &value)
  {
    const std::size_t  width = n_components == 1 ? 1 : vtk_dimension;
    std::vector<float> values(width * n_points);
    for (std::size_t point = 0; point < n_points; ++point)
      for (std::size_t component = 0; component < n_components; ++component)
        values[width * point + component] = static_cast<float>(value(point, component));
    write_array(out, "Float32", name, width, values);
  }

  void
  VtuWriter::finish()
  {
    out << "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n" << std::flush;
  }
} // namespace arcwave::common
