// Tables whose header names well-known text, segments or points.

#include "program/read/maps/formats.h"

namespace arcwave::io
{
  namespace
  {
    using Words = std::vector<std::string>;

    /// The headings of x and y, the best first.
    const std::vector<std::array<Words, 2>> &
    axis_names()
    {
      static const std::vector<std::array<Words, 2>> names{
        {{{"x"}, {"y"}}},
        {{{"easting", "east", "e", "rechtswert"}, {"northing", "north", "n", "hochwert"}}},
        {{{"longitude", "lon", "long", "lng"}, {"latitude", "lat"}}}};
      return names;
    }

    /// The columns whose names have one of the `affixes` before or behind that of their axis.
    std::optional<PointColumns>
    find_point(const Headings &headings, const Words &affixes)
    {
      const auto find = [&](const Words &axis) {
        Words names;
        for (const std::string &affix : affixes)
          for (const std::string &name : axis)
            names.insert(names.end(), {affix + name, name + affix});
        return find_column(headings, names);
      };
      for (const auto &[x, y] : axis_names())
        if (const std::size_t along = find(x); along != no_column && find(y) != no_column)
          return PointColumns{
            {along, find(y), find({"z", "height", "elevation", "elev", "altitude"})}};
      return {};
    }

    /// Of a table that has a line to a row: any number of numbered points, or its two ends.
    std::vector<PointColumns>
    find_points_of_row(const Headings &headings)
    {
      for (const std::size_t first : {0, 1})
        {
          std::vector<PointColumns> points;
          while (const auto next = find_point(headings, {std::to_string(first + points.size())}))
            points.push_back(*next);
          if (points.size() >= 2)
            return points;
        }
      const auto begin =
        find_point(headings, {"start", "begin", "beg", "from", "first", "ini", "a", "s", "i"});
      const auto end = find_point(headings, {"end", "stop", "to", "last", "fin", "b", "e", "f"});
      return begin && end ? std::vector{*begin, *end} : std::vector<PointColumns>();
    }

    /// What a header says of a table. At most one of the members is set.
    struct Layout
    {
      Layout(const Headings &headings, const TraceMap::Source source, const bool has_wkt)
      {
        // A remark such as "# x, y, x, y, ..." describes the rows, and names no columns.
        const auto count = [&](const char *name) {
          return std::count_if(headings.begin(), headings.end(),
                               [&](const Heading &heading) { return heading.full_name == name; });
        };
        if (source == TraceMap::traces && (count("...") > 0 || (count("x") > 1 && count("y") > 1)))
          return;
        // ArcGIS has a column Shape that holds only a word.
        if (source == TraceMap::traces)
          geometry = has_wkt ? find_column(headings, {"wkt", "wktgeom", "geomwkt", "geometry",
                                                      "geom", "thegeom", "stastext", "shape"}) :
                               find_column(headings, {"wkt"});
        if (geometry == no_column && source != TraceMap::measured_points)
          row = find_points_of_row(headings);
        if (geometry == no_column && row.empty() && source != TraceMap::segments)
          point =
            find_point(headings, {"", "pt", "point", "coord", "vertex", "utm", "pos", "position"});
      }

      std::size_t                 geometry = no_column;
      std::vector<PointColumns>   row;
      std::optional<PointColumns> point;
    };

    void
    read_geometry_rows(Table &table, const std::size_t geometry, TraceMap &map)
    {
      const AttributeColumns attributes(table.head.headings, map.file.format);
      select_with_attributes(table, {{"WKT", geometry, Table::Column::text}}, attributes, map);
      for (std::size_t row = 0; row < table.n_rows(); ++row)
        {
          Attributes own = attributes_in(table, row, attributes);
          located([&] { return table.place(row); },
                  [&] {
                    map.begin_feature(table.place(row), std::move(own));
                    if (table.cell(row, geometry).empty())
                      map.leave_out("empty");
                    else
                      read_wkt(table.cell(row, geometry), map);
                  });
        }
    }

    void
    read_line_rows(Table &table, const std::vector<PointColumns> &points, TraceMap &map)
    {
      if (map.source == TraceMap::segments && points.size() > 2)
        reject(map.file.place(table.head.header_line), ": the header has ", points.size(),
               " points, and a segment two; give polylines as a Traces file, or ",
               map.file.format.advice("Columns"));
      if (table.n_rows() > limits::arcs)
        reject(map.file.name(), ": there are more arcs than the limit of ", limits::arcs);
      std::vector<Table::Column> columns;
      for (const auto &[x, y, z] : points)
        columns.insert(columns.end(), {{"x", x, Table::Column::coordinate},
                                       {"y", y, Table::Column::coordinate},
                                       {"z", z, Table::Column::number}});
      const AttributeColumns attributes(table.head.headings, map.file.format);
      select_with_attributes(table, columns, attributes, map);

      for (std::size_t row = 0; row < table.n_rows(); ++row)
        {
          std::size_t n = points.size();
          while (n > 2 && is_padding(table.cell(row, points[n - 1][0])) &&
                 is_padding(table.cell(row, points[n - 1][1])))
            --n;
          map.begin_feature(table.place(row), attributes_in(table, row, attributes));
          map.begin_line();
          for (std::size_t k = 0; k < n; ++k)
            add_point_of_row(table, row, points[k], map);
        }
    }
  } // namespace

  void
  select_with_attributes(Table                     &table,
                         std::vector<Table::Column> columns,
                         const AttributeColumns    &attributes,
                         TraceMap                  &map)
  {
    columns.insert(columns.end(), {{"kind", attributes.kind, Table::Column::text},
                                   {"Normal stiffness", attributes.normal_stiffness},
                                   {"Shear stiffness", attributes.shear_stiffness}});
    for (const std::size_t position : attributes.names)
      columns.push_back({"name", position, Table::Column::text});
    map.remarks.push_back(table.select(columns));

    const Headings &headings = table.head.headings;
    if (!headings.empty() && columns[0].type == Table::Column::coordinate &&
        headings[columns[1].position].name.find("lat") != std::string::npos)
      map.reference_system = "EPSG:4326";
    std::vector<std::string> units;
    for (const Table::Column &column : columns)
      if (column.type != Table::Column::text && column.position < headings.size())
        if (const std::string &unit = headings[column.position].unit;
            !unit.empty() && std::count(units.begin(), units.end(), unit) == 0)
          units.push_back(unit);
    if (!units.empty() && map.reference_system.empty() && map.file.format.reference_system.empty())
      {
        if (is_one_of(lower_case(units[0]), "deg degree degrees \u00B0"))
          map.reference_system = "EPSG:4326";
        else
          map.warnings.push_back(
            concatenate(map.file.name(), ": the unit ", excerpt(joined(units)),
                        " is not converted; it must be that of the whole problem"));
      }
  }

  Attributes
  attributes_in(const Table &table, const std::size_t row, const AttributeColumns &columns)
  {
    // These are read first, since the table's own errors have their place already.
    const std::optional<double> normal = table.optional_number(row, columns.normal_stiffness),
                                shear  = table.optional_number(row, columns.shear_stiffness);
    Attributes attributes =
      located([&] { return table.place(row); },
              [&] {
                return columns.read([&](const std::size_t k) { return table.cell(row, k); },
                                    [&](const std::size_t k) {
                                      return *(k == columns.normal_stiffness ? normal : shear);
                                    });
              });
    attributes.name = text_of(attributes.name);
    return attributes;
  }

  void
  add_point_of_row(const Table        &table,
                   const std::size_t   row,
                   const PointColumns &point,
                   TraceMap           &map)
  {
    const double x = table.number(row, point[0]), y = table.number(row, point[1]),
                 z = table.value_of(table.cell(row, point[2]), row).value_or(NAN);
    located([&] { return table.place(row); }, [&] { map.add_point(x, y, z); });
  }

  void
  read_line_table(TraceMap &map)
  {
    // A table in well-known text shows that within its first lines.
    constexpr std::size_t beginning = 1 << 20;
    const bool            has_wkt =
      map.source == TraceMap::traces &&
      lower_case(std::string_view(map.file.text).substr(0, beginning)).find("linestring") !=
        std::string::npos;
    Table        table(map.file, [&](const Headings &headings) {
      const Layout layout(headings, map.source, has_wkt);
      return layout.geometry != no_column || !layout.row.empty() || layout.point;
    });
    const Layout layout(table.head.headings, map.source, has_wkt);
    if (layout.geometry != no_column)
      read_geometry_rows(table, layout.geometry, map);
    else if (!layout.row.empty())
      read_line_rows(table, layout.row, map);
    else if (layout.point)
      read_point_rows(table, *layout.point, map);
    else if (map.source == TraceMap::traces && table.head.headings.empty())
      read_bare_rows(table, map);
    else if (map.source == TraceMap::segments)
      table.reject_header({"x0", "y0", "x1", "y1"});
    else
      table.reject_header({"x", "y"});
  }
} // namespace arcwave::io
