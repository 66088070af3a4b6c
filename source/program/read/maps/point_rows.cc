// Tables with a point to a row, and the question of which rows make one line.

#include "program/read/maps/formats.h"

#include <set>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    /// A step so many times those beside it may be a jump to another line: the first where the
    /// table has a gap too, and the second where nothing tells the lines apart.
    constexpr double jump_at_gap = 3, jump_alone = 10;

    /// More lines of one point than this share are no slips, but a table that was misunderstood.
    constexpr double most_strays = 0.25;

    class PointRows
    {
    public:
      PointRows(Table &table, const PointColumns &point, TraceMap &map)
        : table(table)
        , headings(table.head.headings)
        , format(map.file.format)
        , point(point)
        , map(map)
        , is_map(map.source == TraceMap::traces)
        , attributes(headings, format)
        , part(find_column(headings, {"vertexpart", "part", "partid"}))
        , order(find_column(
            headings,
            {"vertexindex", "vertexind", "vertex", "order", "pointorder", "seq", "sequence"}))
      {
        select_with_attributes(table,
                               {{"x", point[0], Table::Column::coordinate},
                                {"y", point[1], Table::Column::coordinate},
                                {"z", point[2]},
                                {"vertex part", part, Table::Column::text},
                                {"vertex index", order}},
                               attributes, map);
        for (std::size_t row = 0; row < table.n_rows(); ++row)
          // MATLAB ends a trace with NaN, and R with NA.
          if (!is_map || table.cell(row, point[0]).empty() ||
              !is_padding(table.cell(row, point[0])) || !is_padding(table.cell(row, point[1])))
            rows.push_back(row);
        if (rows.empty())
          reject(map.file.name(), ": there are no points");
        if (rows.size() > TraceMap::most_points)
          reject(map.file.name(), ": there are more points than the limit of ",
                 TraceMap::most_points);
        find_names();
      }

      void
      read()
      {
        std::vector<std::vector<std::size_t>> lines;
        std::map<std::string, std::size_t>    line_of_name;
        for (std::size_t k = 0, current = 0; k < rows.size(); ++k)
          {
            const auto [earlier, is_new] = line_of_name.try_emplace(names[k], lines.size());
            if (!is_new && names[k] != names[k - 1])
              current = resumes(k, lines[earlier->second].back()) ? earlier->second : lines.size();
            else if (is_new || begins_line(k))
              current = lines.size();
            earlier->second = current;
            lines.resize(std::max(lines.size(), current + 1));
            lines[current].push_back(k);
          }
        check_single_line(lines.size());
        const auto is_stray = [](const std::vector<std::size_t> &line) { return line.size() == 1; };
        if (const std::size_t n = std::count_if(lines.begin(), lines.end(), is_stray);
            n > 1 && static_cast<double>(n) > most_strays * static_cast<double>(lines.size()))
          reject(table.place(rows[std::find_if(lines.begin(), lines.end(), is_stray)->front()]),
                 ": this and ", n - 1, " more of the ", lines.size(),
                 " arcs have one point only; the rows ",
                 "of an arc must share a name and follow each other, or ",
                 format.advice("Columns"));
        for (const std::vector<std::size_t> &line : lines)
          if (const std::string &name = names[line[0]];
              is_stray(line) && !name.empty() && !number_in(name))
            reject(table.place(rows[line[0]]), ": no other row has the name ", excerpt(name),
                   "; mend it, or ", format.advice("Skip lines = ", table.line(rows[line[0]])));
          else
            add(line);
      }

    private:
      std::string_view
      cell(const std::size_t k, const std::size_t position) const
      {
        return table.cell(rows[k], position);
      }

      /// Further columns may show that the rows are no points of one line.
      void
      check_single_line(const std::size_t n_lines) const
      {
        if (n_lines > 1 || !names[0].empty() || format.breaks == FileFormat::Breaks::join)
          return;
        for (std::size_t position = 0; position < headings.size(); ++position)
          if (const std::string &name = headings[position].name;
              !name.empty() && !table.cell(0, position).empty() &&
              (!table.is_selected(position) || is_name(position)) &&
              (is_map || name == "xend" ||
               name.substr(0, name.find_first_of(".0123456789")) == "x"))
            reject(map.file.name(),
                   ": no two rows share a name, so all would be one arc, and the column ",
                   excerpt(headings[position].text), " is not used; ", format.advice("Columns"),
                   " to say what it holds, or Breaks = join if they are one");
      }

      bool
      is_name(const std::size_t position) const
      {
        return std::count(attributes.names.begin(), attributes.names.end(), position) > 0;
      }

      /// The rows at which a column begins to count again, if all others go on counting.
      std::vector<bool>
      restarts_of(const std::size_t position) const
      {
        std::vector<bool> restarts(rows.size());
        for (std::size_t k = 1; k < rows.size(); ++k)
          {
            restarts[k] =
              cell(k, position) == cell(0, position) && cell(k, position) != cell(k - 1, position);
            if (!restarts[k] &&
                number_in(cell(k, position)) != number_in(cell(k - 1, position)).value_or(NAN) + 1)
              return {};
          }
        return restarts;
      }

      /// The rows at which a column has a new value. An empty cell keeps the one above.
      std::vector<bool>
      changes_of(const std::size_t position) const
      {
        std::vector<bool> changes;
        std::string_view  latest;
        for (std::size_t k = 0; k < rows.size(); ++k)
          changes.push_back(!cell(k, position).empty() &&
                            std::exchange(latest, cell(k, position)) != cell(k, position));
        return changes;
      }

      /// Whether a column has values, and often keeps them from one row to the next.
      bool
      gathers_rows(const std::size_t position) const
      {
        const std::vector<bool> changes = changes_of(position);
        const std::size_t       n       = std::count(changes.begin(), changes.end(), true);
        return n > 0 && 4 * n <= 3 * rows.size();
      }

      bool
      numbers_rows(const std::size_t position) const
      {
        std::set<std::string_view> values{""};
        for (std::size_t k = 0; k < rows.size(); ++k)
          if (!values.insert(cell(k, position)).second)
            return false;
        return rows.size() > 2;
      }

      /// The name of a row is that in a column such as `trace`. Failing that, it is its `name` and
      /// its `id` together, since either may begin again under the other, or count the points.
      void
      find_names()
      {
        const std::size_t owner   = find_column(headings, owner_headings()),
                          name    = find_column(headings, {"name"}),
                          counter = find_column(headings, counter_headings());
        std::vector<std::size_t> keys;
        for (const std::size_t position :
             owner != no_column ? std::vector{owner} : std::vector{name, counter})
          if (position != no_column && gathers_rows(position))
            keys.push_back(position);
        for (const std::size_t position : {owner, name, counter})
          if (keys.empty() && position != no_column && !numbers_rows(position) &&
              (position != counter || restarts_of(position).empty()))
            {
              keys.push_back(position);
              take_turns = position != counter;
            }

        names.resize(rows.size());
        for (const std::size_t position : keys)
          for (std::size_t k = 0, latest = 0; k < rows.size(); ++k)
            {
              if (is_error_mark(cell(k, position)) && !format.kept.contains(table.line(rows[k])))
                reject(table.place(rows[k]), ": the name is the error mark ",
                       excerpt(cell(k, position)), table.skip_or_keep(table.line(rows[k])));
              if (!cell(k, position).empty() && keys.size() == 1 && cell(0, position).empty())
                reject(table.place(rows[0]), ": the column ", excerpt(headings[position].text),
                       " has no value, and no row above has one");
              latest = cell(k, position).empty() ? latest : k;
              (names[k] += names[k].empty() ? "" : " ") += cell(latest, position);
            }

        other_changes.assign(rows.size(), no_column);
        for (std::size_t position = 0; position < headings.size(); ++position)
          if (std::count(keys.begin(), keys.end(), position) == 0 &&
              (!table.is_selected(position) || is_name(position)))
            {
              const std::vector<bool> changes =
                gathers_rows(position) ? changes_of(position) : restarts_of(position);
              for (std::size_t k = 0; k < changes.size(); ++k)
                other_changes[k] = changes[k] ? position : other_changes[k];
            }
        has_gaps = rows.size() < table.n_rows() ||
                   std::any_of(rows.begin(), rows.end(), [&](const std::size_t row) {
                     return row > 0 && table.gap_before(row) >= Table::empty_line;
                   });
      }

      double
      distance(const std::size_t k, const std::size_t other) const
      {
        const auto along = [&](const std::size_t position) {
          return table.number(rows[k], position) - table.number(rows[other], position);
        };
        return std::hypot(along(point[0]), along(point[1]));
      }

      /// Whether the step to a point is `ratio` times those beside it, of which there are at least
      /// `n_beside`.
      bool
      jumps(const std::size_t k, const double ratio, const int n_beside) const
      {
        double longest = 0;
        int    n       = 0;
        for (const std::size_t other : {k - 1, k + 1})
          if (other > 0 && other < rows.size() && names[other] == names[other - 1])
            {
              longest = std::max(longest, distance(other, other - 1));
              ++n;
            }
        return n >= n_beside && longest > 0 && distance(k, k - 1) > ratio * longest;
      }

      /// Whether the entry `Breaks` splits a line where that is in doubt.
      bool
      splits(const std::size_t k, const std::string &doubt) const
      {
        if (format.breaks == FileFormat::Breaks::unsettled)
          reject(table.place(rows[k]), ": ", doubt,
                 ", so this may be another arc; give each arc a ", "name of its own, or ",
                 format.advice("Breaks = split or join"));
        return format.breaks == FileFormat::Breaks::split;
      }

      /// For a name that comes again. Rows that take turns all along, or that go on from the very
      /// point where they stopped, have one meaning.
      bool
      resumes(const std::size_t k, const std::size_t last) const
      {
        return take_turns || distance(k, last) == 0 ||
               !splits(k, "the name " + excerpt(names[k]) + " comes again");
      }

      /// For a row with the name of the one above, or with none.
      bool
      begins_line(const std::size_t k) const
      {
        const std::size_t row = rows[k], above = rows[k - 1];
        if (cell(k, part) != cell(k - 1, part))
          return true;
        if (!cell(k, order).empty() && !cell(k - 1, order).empty() &&
            table.number(row, order) <= table.number(above, order))
          {
            if (table.number(row, order) != table.number(rows[0], order))
              reject(table.place(row),
                     ": the points are not in the order of their numbers; sort the table");
            return true;
          }
        const bool       is_named = !names[k].empty();
        const Table::Gap gap      = table.gap_before(row);
        if (is_map && !is_named && (row > above + 1 || gap >= Table::empty_line))
          return true;
        if (row > above + 1 || gap == Table::segment_header)
          return splits(k, "the row above ends a trace, but the name goes on");
        if (other_changes[k] != no_column)
          return splits(k, "the column " + excerpt(headings[other_changes[k]].text) + " changes");
        if (gap != Table::none && ((is_map && !is_named) || jumps(k, jump_at_gap, 1)))
          return splits(k, gap == Table::remark ?
                             "a remark, a header or a skipped line lies between the points" :
                             "the points jump after an empty row");
        return !is_named && !(is_map && has_gaps) && jumps(k, jump_alone, 2) &&
               splits(k, "the points jump by " + to_text(distance(k, k - 1), 3));
      }

      void
      add(const std::vector<std::size_t> &line)
      {
        Attributes merged;
        for (const std::size_t k : line)
          {
            const Attributes own   = attributes_in(table, rows[k], attributes);
            const auto       merge = [&](const auto member) {
              if (own.*member && merged.*member && own.*member != merged.*member)
                reject(table.place(rows[k]),
                             ": the kind or stiffness is not that of the rows above");
              merged.*member = own.*member ? own.*member : merged.*member;
            };
            merge(&Attributes::kind);
            merge(&Attributes::normal_stiffness);
            merge(&Attributes::shear_stiffness);
            if (merged.name.empty() && !names[k].empty())
              merged.name = own.name;
          }
        // The parts of a feature share its number.
        const std::size_t first = line[0];
        if (first == 0 || names[first] != names[first - 1] ||
            cell(first, part) == cell(first - 1, part))
          map.begin_feature(table.place(rows[first]), std::move(merged));
        map.begin_line();
        for (const std::size_t k : line)
          {
            add_point_of_row(table, rows[k], point, map);
            map.lines.back().file_lines.push_back(table.line(rows[k]));
          }
      }

      Table                 &table;
      const Headings        &headings;
      const FileFormat      &format;
      const PointColumns     point;
      TraceMap              &map;
      const bool             is_map;
      const AttributeColumns attributes;
      /// The columns in which QGIS numbers the parts of a feature, and their points.
      const std::size_t part, order;

      /// The rows of the table that hold points. The other members count these.
      std::vector<std::size_t> rows;
      std::vector<std::string> names;
      /// For each, a further column that gathers the rows and has a new value there, or counts them
      /// and begins again.
      std::vector<std::size_t> other_changes;
      bool                     take_turns = false, has_gaps = false;
    };
  } // namespace

  void
  read_point_rows(Table &table, const PointColumns &point, TraceMap &map)
  {
    PointRows(table, point, map).read();
  }
} // namespace arcwave::io
