#pragma once

// The formats in which files give arcs. Each reader fills a map from that map's file.

#include "program/read/maps/trace_map.h"
#include "program/read/tables/table.h"

namespace arcwave::io
{
  /// Whether the name of a file is that of a format which GDAL reads from the disk.
  bool
  is_gis_file(const std::filesystem::path &path);

  /// Any format that the map's source allows.
  void
  read_lines(TraceMap &map);

  // The parts of that.

  void
  read_gis_file(TraceMap &map);

  void
  read_gmt(TraceMap &map);

  void
  read_geojson(TraceMap &map);

  /// Geometries in well-known text, one after the other.
  void
  read_wkt_file(TraceMap &map);

  /// One geometry, for the latest feature.
  void
  read_wkt(std::string_view text, TraceMap &map);

  /// A table whose header names well-known text, segments or points, or one of bare numbers.
  void
  read_line_table(TraceMap &map);

  /// Numbers without a header: a trace to a row, or a point to a row.
  void
  read_bare_rows(Table &table, TraceMap &map);

  /// The positions of x, y and z in a table.
  using PointColumns = std::array<std::size_t, 3>;

  /// A table with a point to a row.
  void
  read_point_rows(Table &table, const PointColumns &point, TraceMap &map);

  /// What tables of lines share: selects the `columns` and those of the attributes.
  void
  select_with_attributes(Table                     &table,
                         std::vector<Table::Column> columns,
                         const AttributeColumns    &attributes,
                         TraceMap                  &map);

  Attributes
  attributes_in(const Table &table, std::size_t row, const AttributeColumns &columns);

  /// Adds to the latest line of the map.
  void
  add_point_of_row(const Table &table, std::size_t row, const PointColumns &point, TraceMap &map);
} // namespace arcwave::io
