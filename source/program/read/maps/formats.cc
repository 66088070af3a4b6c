#include "program/read/maps/formats.h"

namespace arcwave::io
{
  namespace
  {
    /// Whether the first line that is no remark and no heading begins with a geometry.
    bool
    is_wkt_file(const DataFile &file)
    {
      for (RecordCursor cursor{file.text}; cursor.line <= limits::title_lines; cursor.skip_line())
        {
          std::string line = lower_case(trim(cursor.peek().substr(0, 80)));
          line.erase(std::remove(line.begin(), line.end(), '"'), line.end());
          if (line.empty() || line[0] == '#' || is_one_of(line, "wkt geometry geom") ||
              file.format.skipped.contains(cursor.line))
            continue;
          std::string type = line.substr(0, line.find_first_of(" (="));
          type.erase(type.find_last_not_of("zm") + 1);
          return file.format.columns.empty() && line.find_first_of("(=") != std::string::npos &&
                 is_one_of(type, "srid point multipoint linestring multilinestring polygon "
                                 "multipolygon geometrycollection circularstring compoundcurve "
                                 "multicurve");
        }
      return false;
    }
  } // namespace

  bool
  is_gis_file(const std::filesystem::path &path)
  {
    return is_one_of(lower_case(path.extension().string()), ".shp .gpkg .dxf .kml .kmz");
  }

  void
  read_lines(TraceMap &map)
  {
    const std::string_view start = trim(map.file.text);
    if (map.source != TraceMap::traces)
      return read_line_table(map);
    if (is_gis_file(map.file.path))
      return read_gis_file(map);
    if (start.substr(0, 1) == "{" ||
        (start.substr(0, 1) == "[" && trim(start.substr(1)).find('{') == 0))
      return read_geojson(map);
    if (start.substr(0, 7) == "# @VGMT")
      return read_gmt(map);
    if (is_wkt_file(map.file))
      return read_wkt_file(map);
    read_line_table(map);
  }
} // namespace arcwave::io
