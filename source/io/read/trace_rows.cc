// Fracture maps as bare numbers. FracPaQ writes x, y, x, y, ... with a trace to a row.

#include "io/read/row_doubts.h"
#include "io/read/trace_map.h"

namespace arcwave::io
{
  namespace
  {
    using Fields = std::vector<std::string_view>;

    /// Calls `visit` with the number and the text of each line.
    template <typename Visit>
    void
    for_each_line(std::string_view text, const Visit &visit)
    {
      for (std::size_t number = 1; !text.empty(); ++number)
        {
          const std::string_view line = text.substr(0, text.find('\n'));
          text.remove_prefix(std::min(line.size() + 1, text.size()));
          visit(number, line);
        }
    }

    /// Any run of spaces separates fields, and so does each of the `separators`. Empty fields and
    /// NaN at either end are padding.
    Fields
    to_fields(const std::string_view line, const std::string_view separators)
    {
      Fields fields;
      for (std::size_t begin = 0, end = 0; begin <= line.size(); begin = end + 1)
        {
          end                   = std::min(line.find_first_of(separators, begin), line.size());
          std::string_view cell = trim(line.substr(begin, end - begin));
          if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
            cell = trim(cell.substr(1, cell.size() - 2));
          if (cell.empty() && fields.empty())
            continue;
          do
            {
              if (fields.size() > 2 * TraceMap::most_points)
                reject("there are more points than the limit of ", TraceMap::most_points);
              fields.push_back(cell.substr(0, cell.find_first_of(" \t")));
              cell = trim(cell.substr(fields.back().size()));
          } while (!cell.empty());
        }
      while (!fields.empty() && (fields.back().empty() || lower_case(fields.back()) == "nan"))
        fields.pop_back();
      return fields;
    }

    bool
    is_comment(const std::string_view line)
    {
      return trim(line).find_first_of("#%>") == 0;
    }

    bool
    has_only_numbers(const std::string_view line)
    {
      return line.find_first_not_of("0123456789+-.,;|\"eEdDnNaA \t") == std::string_view::npos;
    }

    class RowReader
    {
    public:
      RowReader(const std::string_view text, TraceMap &map)
        : map(map)
      {
        find_decimal_mark(text);
        for_each_line(text, [&](const std::size_t number, const std::string_view line) {
          located([&] { return place(number); }, [&] { read_line(number, line); });
        });
        if (rows.empty())
          reject(map.file,
                 ": this is no fracture map: it has neither rows of numbers, nor a header "
                 "such as x0,y0,x1,y1 or id,x,y or WKT");
        remove_zero_padding();
        if (const char *sign = sign_of_other_columns(rows_of_points()))
          map.warnings.push_back(concatenate(map.file,
                                             ": each row is read as x, y, x, y, ..., but ", sign,
                                             "; if it holds names, heights or lengths, add a "
                                             "header such as id,x,y,z or x0,y0,x1,y1,length"));

        const bool has_points = std::all_of(rows.begin(), rows.end(),
                                            [](const Row &row) { return row.points.size() <= 1; });
        // It could be a damaged point, and so change a trace.
        if (has_points && n_debris > 0)
          reject(first_debris);
        if (n_debris > 0)
          map.warnings.push_back(concatenate(
            first_debris, ", and is left out",
            n_debris > 1 ? concatenate(", as are ", n_debris - 1, " more such rows") : ""));
        for (const Row &row : rows)
          located([&] { return place(row.line); },
                  [&] {
                    if (!has_points || row.follows_gap)
                      {
                        map.begin_feature(place(row.line));
                        map.begin_line();
                      }
                    for (const XY &point : row.points)
                      map.add_point(point[0], point[1]);
                  });
        if (!has_points)
          return;
        map.remarks.push_back(map.file + " has a point to a row; an empty row ends a trace");
        map.doubt_single_trace("put an empty row after each");
      }

    private:
      struct Row
      {
        std::size_t     line;
        bool            follows_gap;
        std::vector<XY> points;
      };

      std::string
      place(const std::size_t line) const
      {
        return concatenate(map.file, ":", line);
      }

      /// Commas separate, unless something else does and they stand between digits.
      void
      find_decimal_mark(const std::string_view text)
      {
        std::size_t first_mixed = 0;
        bool        has_points  = false;
        for_each_line(text, [&](const std::size_t number, const std::string_view line) {
          if (!has_only_numbers(line))
            return;
          has_points = has_points || line.find('.') != std::string_view::npos;
          if (first_mixed != 0 || line.find(',') == std::string_view::npos)
            return;
          const Fields fields =
            located([&] { return place(number); }, [&] { return to_fields(line, ";|\t"); });
          if (fields.size() > 1 &&
              std::none_of(fields.begin(), fields.end(), [](const std::string_view field) {
                return !field.empty() && (field.front() == ',' || field.back() == ',');
              }))
            first_mixed = number;
        });
        has_decimal_commas = first_mixed != 0;
        if (has_decimal_commas && has_points)
          reject(place(first_mixed), ": the numbers have both commas and points; use one "
                                     "separator, one decimal mark, and no marks between thousands");
        if (has_decimal_commas)
          (text.find(';') == std::string_view::npos ? map.warnings : map.remarks)
            .push_back(place(first_mixed) + ": commas are read as decimal marks");
      }

      std::optional<double>
      number(const std::string_view field) const
      {
        std::string digits(field);
        std::replace(digits.begin(), digits.end(), ',', '.');
        return to_number(digits);
      }

      void
      read_line(const std::size_t line, const std::string_view text)
      {
        const Fields fields = to_fields(text, has_decimal_commas ? ";|\t" : ",;|\t");
        if (fields.empty() || is_comment(text))
          {
            // MATLAB and GMT also end a trace with NaN and with '>'.
            has_gap = has_gap || fields.empty() || trim(text)[0] == '>';
            if (fields.size() > 4 && fields[0].size() > 1 && number(fields[0].substr(1)) &&
                number(fields[1]))
              map.warnings.push_back(place(line) + ": this row is taken for a comment");
            return;
          }
        if (rows.empty() && !number(fields[0]) &&
            2 * std::count_if(fields.begin(), fields.end(),
                              [&](const std::string_view field) { return number(field); }) <
              static_cast<std::ptrdiff_t>(fields.size()))
          {
            title = trim(text);
            return;
          }
        if (rows.empty() && !title.empty())
          check_title(fields.size());
        if ((n_points += fields.size() / 2) > TraceMap::most_points)
          reject("there are more points than the limit of ", TraceMap::most_points);

        // Scripts that convert drawings leave such debris as "10,\points=".
        if (fields.size() < 4 && !rows.empty() &&
            std::count_if(fields.begin(), fields.end(),
                          [&](const std::string_view field) { return number(field); }) < 2)
          {
            if (rows.size() == TraceMap::most_points)
              reject("there are more rows than the limit of ", TraceMap::most_points);
            if (n_debris++ == 0)
              first_debris = place(line) + ": " + excerpt(trim(text)) + " holds no point";
            return rows.push_back({line, has_gap, {}});
          }

        Row row{line, rows.empty() || has_gap, std::vector<XY>((fields.size() + 1) / 2)};
        for (std::size_t k = 0; k < fields.size(); ++k)
          if (const std::optional<double> value = number(fields[k]))
            row.points[k / 2][k % 2] = *value;
          else
            reject("field ", k + 1,
                   fields[k].empty() ? " is empty" :
                                       ", " + excerpt(fields[k]) + ", is not a finite number",
                   "; without a header, a row is x, y, x, y, ...");
        if (fields.size() % 2 != 0)
          reject("the row has ", fields.size(),
                 " numbers, which are not pairs of x and y; if one "
                 "is a name, add a header such as id,x0,y0,x1,y1 or id,x,y");
        rows.push_back(std::move(row));
        has_gap = false;
      }

      /// A header that was not understood must not pass for a title.
      void
      check_title(const std::size_t n_fields)
      {
        if (to_fields(title, ",;|\t").size() == n_fields)
          reject("the header ", excerpt(title),
                 " above this row names no known columns; they may "
                 "be x0,y0,x1,y1 or id,x,y or WKT");
        map.warnings.push_back(concatenate(map.file, ": the text above the numbers, up to ",
                                           excerpt(title), ", is not used"));
      }

      std::vector<std::vector<XY>>
      rows_of_points() const
      {
        std::vector<std::vector<XY>> result;
        for (const Row &row : rows)
          if (!row.points.empty())
            result.push_back(row.points);
        return result;
      }

      /// MATLAB fills the rows of a matrix with zeros.
      void
      remove_zero_padding()
      {
        const std::size_t width          = rows[0].points.size();
        const auto        ends_at_origin = [&](const Row &row) {
          return !row.points.empty() && row.points.back() == XY{};
        };
        const auto first = std::find_if(rows.begin(), rows.end(), ends_at_origin);
        if (width < 3 || first == rows.end() || rows.size() == 1 ||
            std::any_of(rows.begin(), rows.end(),
                        [&](const Row &row) { return row.points.size() != width; }))
          return;
        const bool is_padding = std::any_of(first, rows.end(), [&](const Row &row) {
          return ends_at_origin(row) && row.points[width - 2] == XY{};
        });
        map.warnings.push_back(place(first->line) +
                               (is_padding ? ": zeros at the end of a row are taken for padding" :
                                             ": the row ends at the point (0, 0); if such zeros "
                                             "are padding, leave them out"));
        for (Row &row : rows)
          while (is_padding && row.points.size() > 1 && ends_at_origin(row))
            row.points.pop_back();
      }

      TraceMap        &map;
      bool             has_decimal_commas = false, has_gap = false;
      std::string_view title;
      std::vector<Row> rows;
      std::size_t      n_points = 0, n_debris = 0;
      std::string      first_debris;
    };
  } // namespace

  void
  read_trace_rows(const std::string_view text, TraceMap &map)
  {
    const RowReader reader(text, map);
  }
} // namespace arcwave::io
