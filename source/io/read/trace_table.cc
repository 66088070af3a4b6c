// Fracture maps as tables of well-known text, of segments or of points.

#include "io/read/table.h"
#include "io/read/trace_columns.h"
#include "io/read/trace_map.h"

#include <set>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    using Column = Table::Column;

    /// Table looks this far for a header.
    constexpr std::size_t most_title_lines = 200, longest_first_line = 1 << 16;

    /// The columns that all tables may have. Those of the geometry follow.
    enum Common : std::size_t
    {
      name,
      kind,
      normal_stiffness,
      shear_stiffness,
      geometry
    };

    class TableReader
    {
    public:
      TableReader(const std::string_view text, ColumnNames header, TraceMap &map)
        : text(text)
        , header(std::move(header))
        , map(map)
      {
        name_traces_by(first_column_of(this->header, naming_columns()));
      }

      void
      read_geometries(const std::string &column)
      {
        columns.push_back({column, Column::text_with_gaps});
        const Table table = read();
        for (std::size_t row = 0; row < table.n_rows(); ++row)
          {
            begin_feature(table, row);
            if (table.text(row, geometry).empty())
              map.leave_out("empty");
            else
              located([&] { return table.place(row); },
                      [&] { read_wkt(table.text(row, geometry), map); });
          }
      }

      void
      read_rows(const ColumnNames &coordinates)
      {
        add_coordinates(coordinates);
        const Table table = read();
        for (std::size_t row = 0; row < table.n_rows(); ++row)
          {
            begin_feature(table, row);
            begin_line(table, row);
            std::size_t end = columns.size();
            while (end > geometry + 4 && is_padding(table.text(row, end - 2)) &&
                   is_padding(table.text(row, end - 1)))
              end -= 2;
            for (std::size_t column = geometry; column < end; column += 2)
              add_point(table, row, column);
          }
      }

      void
      read_points(const ColumnNames &coordinates)
      {
        const std::string owner =
          first_column_of(header, {"origfid", "traceid", "trace", "traceno", "fractureid", "fracid",
                                   "fracture", "faultid", "fault", "crackid", "crackno", "crack",
                                   "jointid", "joint", "lineid", "line", "arc", "shapeid", "l1"});
        // In a table of vertices, these may count the points.
        const std::string counter   = first_column_of(header, {"id", "fid", "objectid"});
        const bool        has_names = has_column(header, "name");
        const std::string numbers   = owner.empty() ? counter : owner;
        if (!has_names)
          name_traces_by(numbers);
        add_coordinates(coordinates);
        std::size_t id =
          has_names ? add_optional(numbers, "trace id", Column::optional_text) : name;
        const std::size_t part =
                            add_optional(first_column_of(header, {"vertexpart", "part", "partid"}),
                                         "vertex part", Column::optional_text),
                          order = add_optional(
                            first_column_of(header, {"vertexindex", "vertexind", "vertex", "order",
                                                     "pointorder", "seq", "sequence"}),
                            "vertex index", Column::optional_number);
        const Table table = read();

        if (has_names && owner.empty() && !gathers_rows(table, id))
          id = name;

        // Runs of rows that have one name. A row without a name goes on with the last.
        std::set<std::string>      seen;
        std::string                current;
        std::array<std::string, 2> latest;
        std::vector<bool>          begins_line(table.n_rows());
        bool                       follows_gap = true;
        for (std::size_t row = 0; row < table.n_rows(); ++row)
          {
            // MATLAB ends a trace with NaN.
            if (is_padding(table.text(row, geometry)) && is_padding(table.text(row, geometry + 1)))
              {
                follows_gap = true;
                continue;
              }
            // An id may begin again under each name.
            for (const std::size_t k : {0, 1})
              if (const std::string &cell = table.text(row, k == 0 && owner.empty() ? name : id);
                  !cell.empty())
                latest[k] = cell;
            const std::string own =
              latest[0] == latest[1] ? latest[0] : latest[0] + " " + latest[1];
            const bool is_numbered =
              row > 0 && !table.text(row, order).empty() && !table.text(row - 1, order).empty();
            const bool is_new_part = row > 0 && table.text(row, part) != table.text(row - 1, part);
            bool       is_new =
              std::exchange(follows_gap, false) || (!own.empty() && own != current) ||
              (numbers.empty() && !has_names && line_of(table, row) > line_of(table, row - 1) + 1);
            if (is_numbered && !is_new && !is_new_part &&
                table.number(row, order) <= table.number(row - 1, order))
              {
                if (table.number(row, order) != table.number(0, order))
                  reject(table.place(row), ": the points of the trace are not in the order of "
                                           "their numbers; sort the table");
                is_new = true;
              }
            if (is_new)
              {
                if (!own.empty() && !seen.insert(own).second && !has_warned)
                  warn_of_name(table.place(row), own);
                current = own;
                begin_feature(table, row);
              }
            else if (!agrees_with_feature(attributes(table, row), !table.text(row, kind).empty()))
              reject(table.place(row),
                     ": the kind or stiffness is not that of the trace's first row");
            begins_line[row] = is_new || is_new_part;
            if (begins_line[row])
              begin_line(table, row);
            add_point(table, row, geometry);
          }
        if (const auto doubt = table.doubt_about_groups(begins_line, "trace"))
          map.warnings.push_back(*doubt);
        else if (numbers.empty() && !has_names)
          map.doubt_single_trace("add a column trace, or an empty row after each");
      }

    private:
      static bool
      is_padding(const std::string &cell)
      {
        return cell.empty() || lower_case(cell) == "nan";
      }

      /// Whether a column has values, and often keeps them from one row to the next.
      static bool
      gathers_rows(const Table &table, const std::size_t column)
      {
        std::size_t n_runs = 0;
        for (std::size_t row = 0; row < table.n_rows(); ++row)
          n_runs += !table.text(row, column).empty() &&
                    (row == 0 || table.text(row, column) != table.text(row - 1, column));
        return n_runs > 0 && 4 * n_runs <= 3 * table.n_rows();
      }

      static std::size_t
      line_of(const Table &table, const std::size_t row)
      {
        const std::string place = table.place(row);
        return std::stoul(place.substr(place.rfind(':') + 1));
      }

      void
      warn_of_name(const std::string &place, const std::string &name)
      {
        has_warned = true;
        map.warnings.push_back(concatenate(place, ": the name ", excerpt(name),
                                           " comes again, and begins another trace; the rows of "
                                           "one trace must follow each other"));
      }

      void
      name_traces_by(const std::string &column)
      {
        columns[name].aliases.assign(column.empty() ? 0 : 1, column);
      }

      /// Returns its number. If none was `found`, it is looked for in vain under its `usual` name.
      std::size_t
      add_optional(const std::string &found, const char *usual, const Column::Type type)
      {
        columns.push_back({found.empty() ? usual : found, type});
        return columns.size() - 1;
      }

      void
      add_coordinates(const ColumnNames &names)
      {
        // Table minds the units of the columns whose names begin with x or y.
        for (std::size_t k = 0; k < names.size(); ++k)
          columns.push_back(
            {names[k][0] == "xy"[k % 2] ? names[k] : concatenate("xy"[k % 2], " (", names[k], ")"),
             k < 4 ? Column::number : Column::optional_number,
             {names[k]}});
        if (names[1].find("lat") != std::string::npos)
          map.sign_of_degrees = "the names of its columns";
      }

      Table
      read()
      {
        Table table(map.file, text, columns);
        map.warnings.insert(map.warnings.end(), table.warnings().begin(), table.warnings().end());
        return table;
      }

      static Attributes
      attributes(const Table &table, const std::size_t row)
      {
        Attributes result = located([&] { return table.place(row); },
                                    [&] {
                                      return to_attributes({{"kind", table.text(row, kind)}});
                                    });
        result.name       = table.text(row, name);
        if (!table.text(row, normal_stiffness).empty())
          result.normal_stiffness = table.number(row, normal_stiffness);
        if (!table.text(row, shear_stiffness).empty())
          result.shear_stiffness = table.number(row, shear_stiffness);
        return result;
      }

      bool
      agrees_with_feature(const Attributes &own, const bool has_kind) const
      {
        const Attributes &first = map.features.back().attributes;
        return (!has_kind || own.kind == first.kind) &&
               (!own.normal_stiffness || own.normal_stiffness == first.normal_stiffness) &&
               (!own.shear_stiffness || own.shear_stiffness == first.shear_stiffness);
      }

      void
      begin_feature(const Table &table, const std::size_t row)
      {
        const Attributes own = attributes(table, row);
        located([&] { return table.place(row); },
                [&] { map.begin_feature(table.place(row), own); });
      }

      void
      begin_line(const Table &table, const std::size_t row)
      {
        located([&] { return table.place(row); }, [&] { map.begin_line(); });
      }

      void
      add_point(const Table &table, const std::size_t row, const std::size_t column)
      {
        const double x = table.number(row, column), y = table.number(row, column + 1);
        located([&] { return table.place(row); }, [&] { map.add_point(x, y); });
      }

      const std::string_view text;
      const ColumnNames      header;
      TraceMap              &map;
      std::vector<Column>    columns{{"name", Column::optional_text},
                                  {"kind", Column::optional_text},
                                  {"normal stiffness", Column::optional_number, {"normal sti"}},
                                  {"shear stiffness", Column::optional_number, {"shear stif"}}};
      bool                   has_warned = false;
    };
  } // namespace

  bool
  read_trace_table(const std::string_view text, TraceMap &map)
  {
    // ArcGIS has a column Shape that holds only a word.
    const bool has_lines =
      lower_case(text.substr(0, 16 * longest_first_line)).find("linestring") != std::string::npos;
    std::string_view rest = text;
    for (std::size_t n = 0; n < most_title_lines && !rest.empty(); ++n)
      {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        const ColumnNames header = to_column_names(line.substr(0, longest_first_line));
        const std::string wkt =
          first_column_of(header, has_lines ? ColumnNames{"wkt", "wktgeom", "geomwkt", "geometry",
                                                          "geom", "thegeom", "stastext", "shape"} :
                                              ColumnNames{"wkt"});
        // A comment such as "# x, y, x, y" describes rows, and names no columns.
        const auto is_unique = [&](const ColumnNames &names) {
          return !names.empty() &&
                 (trim(line)[0] != '#' || std::count(header.begin(), header.end(), names[0]) == 1);
        };
        if (!wkt.empty())
          TableReader(text, header, map).read_geometries(wkt);
        else if (const ColumnNames ends = row_coordinates(header);
                 is_unique(ends) && !has_column(header, "..."))
          TableReader(text, header, map).read_rows(ends);
        else if (const ColumnNames point = point_coordinates(header);
                 is_unique(point) && !has_column(header, "..."))
          TableReader(text, header, map).read_points(point);
        else
          continue;
        return true;
      }
    return false;
  }
} // namespace arcwave::io
