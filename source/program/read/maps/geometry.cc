// GDAL's geometries, and their well-known text.

#include "program/read/maps/geometry.h"

#include "program/read/maps/formats.h"

#include <cstring>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    OGRwkbGeometryType
    type_of(OGRGeometryH geometry)
    {
      return ARCWAVE_GDAL(OGR_GT_Flatten)(ARCWAVE_GDAL(OGR_G_GetGeometryType)(geometry));
    }

    bool
    is_a(OGRGeometryH geometry, const OGRwkbGeometryType family)
    {
      return ARCWAVE_GDAL(OGR_GT_IsSubClassOf)(type_of(geometry), family) != 0;
    }

    /// The members of a collection, or the rings of a polygon.
    std::vector<OGRGeometryH>
    parts_of(OGRGeometryH geometry)
    {
      std::vector<OGRGeometryH> parts(ARCWAVE_GDAL(OGR_G_GetGeometryCount)(geometry));
      for (std::size_t k = 0; k < parts.size(); ++k)
        parts[k] = ARCWAVE_GDAL(OGR_G_GetGeometryRef)(geometry, static_cast<int>(k));
      return parts;
    }

    std::size_t
    count_points(OGRGeometryH geometry)
    {
      std::size_t n = ARCWAVE_GDAL(OGR_G_GetPointCount)(geometry);
      for (OGRGeometryH part : parts_of(geometry))
        n += count_points(part);
      return n;
    }

    void
    add_line(OGRGeometryH geometry, TraceMap &map)
    {
      if (ARCWAVE_GDAL(OGR_G_HasCurveGeometry)(geometry, 1) != 0)
        reject("circular arcs are not read; let the GIS turn them into segments");
      // A compound curve may consist of straight pieces.
      const gdal::Handle line =
        gdal::own(ARCWAVE_GDAL(OGR_G_ForceToLineString)(ARCWAVE_GDAL(OGR_G_Clone)(geometry)),
                  ARCWAVE_GDAL(OGR_G_DestroyGeometry));
      const bool has_heights = ARCWAVE_GDAL(OGR_G_Is3D)(line.get()) != 0;
      map.begin_line();
      for (int k = 0, n = ARCWAVE_GDAL(OGR_G_GetPointCount)(line.get()); k < n; ++k)
        {
          double x = 0, y = 0, z = 0;
          ARCWAVE_GDAL(OGR_G_GetPoint)(line.get(), k, &x, &y, &z);
          map.add_point(x, y, has_heights ? z : NAN);
        }
    }

    /// QGIS writes LineStringZ, and GDAL needs a blank before that Z.
    std::string
    with_blanks_before_z(const std::string_view text)
    {
      std::string result;
      for (std::size_t k = 0; k < text.size(); ++k)
        {
          if (k > 0 && (text[k] == 'Z' || text[k] == 'z') && text[k - 1] >= 'A')
            result += ' ';
          result += text[k];
        }
      return result;
    }

    /// Reads the geometry with which `text` begins, and returns its length. PostGIS puts the number
    /// of its reference system before it.
    std::size_t
    add_wkt(const char *const text, TraceMap &map)
    {
      std::string_view       start(text, strnlen(text, 32));
      const std::size_t      semicolon = start.find(';');
      const std::string_view prefix    = "srid=";
      std::size_t            begin     = 0;
      if (lower_case(start.substr(0, prefix.size())) == prefix && semicolon != std::string::npos)
        {
          const std::string code(start.substr(prefix.size(), semicolon - prefix.size()));
          if (code != "0" && !map.reference_system.empty() &&
              map.reference_system != "EPSG:" + code)
            reject("the geometries are in both ", map.reference_system, " and ", excerpt(code));
          if (code != "0")
            map.reference_system = "EPSG:" + code;
          begin = semicolon + 1;
        }

      // GDAL moves the pointer, and does not change the text.
      char        *rest     = const_cast<char *>(text + begin);
      OGRGeometryH geometry = nullptr;
      if (ARCWAVE_GDAL(OGR_G_CreateFromWkt)(&rest, nullptr, &geometry) != OGRERR_NONE)
        reject(excerpt({text, strnlen(text, 100)}),
               " is no well-known text such as LINESTRING (0 0, 1 2)");
      const gdal::Handle owner = gdal::own(geometry, ARCWAVE_GDAL(OGR_G_DestroyGeometry));

      // GDAL reads a number as far as it can, and drops what follows.
      const std::string_view read(text + begin, rest - text - begin);
      constexpr const char  *gaps = " \t\n(),";
      for (std::size_t at = 0; (at = read.find_first_not_of(gaps, at)) != std::string::npos;)
        {
          const std::string_view word = read.substr(at, read.find_first_of(gaps, at) - at);
          if (word[0] <= '9' && !to_number(word))
            reject(excerpt(word), " is not a finite number");
          at += word.size();
        }
      add_geometry(geometry, map);
      return rest - text;
    }
  } // namespace

  bool
  has_lines(OGRGeometryH geometry)
  {
    if (geometry == nullptr || !is_a(geometry, wkbGeometryCollection))
      return geometry != nullptr && is_a(geometry, wkbCurve);
    const std::vector<OGRGeometryH> parts = parts_of(geometry);
    return std::any_of(parts.begin(), parts.end(), has_lines);
  }

  std::size_t
  add_geometry(OGRGeometryH geometry, TraceMap &map)
  {
    if (geometry == nullptr || ARCWAVE_GDAL(OGR_G_IsEmpty)(geometry) != 0)
      {
        map.leave_out("empty");
        return 0;
      }
    if (!has_lines(geometry))
      map.leave_out(lower_case(ARCWAVE_GDAL(OGR_G_GetGeometryName)(geometry)));
    else if (is_a(geometry, wkbCurve))
      add_line(geometry, map);
    else
      for (OGRGeometryH part : parts_of(geometry))
        add_geometry(part, map);
    return count_points(geometry);
  }

  void
  read_wkt(const std::string_view text, TraceMap &map)
  {
    const gdal::Guard      guard;
    const std::string      spaced = with_blanks_before_z(text);
    const std::string_view rest   = trim(spaced.c_str() + add_wkt(spaced.c_str(), map));
    if (!rest.empty())
      reject("the well-known text is followed by ", excerpt(rest));
  }

  void
  read_wkt_file(TraceMap &map)
  {
    const gdal::Guard guard;
    const std::string text = with_blanks_before_z(map.file.text);
    std::size_t       line = 1;
    for (std::size_t at = 0, counted = 0;
         (at = text.find_first_not_of(" \t\n\",;", at)) != std::string::npos;)
      {
        line += std::count(text.data() + std::exchange(counted, at), text.data() + at, '\n');
        const std::string_view word =
          std::string_view(text).substr(at, text.find_first_of("\n\"( ", at) - at);
        if ((word.substr(0, 1) == "#" && !is_error_mark(word)) ||
            map.file.format.skipped.contains(line) ||
            is_one_of(lower_case(word), "wkt geometry geom"))
          at = text.find('\n', at);
        else
          located([&] { return map.file.place(line); },
                  [&] {
                    map.begin_feature(map.file.place(line));
                    at += add_wkt(text.c_str() + at, map);
                  });
      }
    map.remarks.push_back(concatenate(decode(map.file.path.filename().string()), ": ",
                                      map.features.size(), " geometries in well-known text"));
  }
} // namespace arcwave::io
