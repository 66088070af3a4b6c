#include "io/read/table_header.h"

#include "io/limits.h"

namespace arcwave::io::csv
{
  namespace
  {
    using Columns = std::vector<Table::Column>;

    /// No header is longer, so one open quotation mark does not cost a pass over the file.
    constexpr std::size_t longest_header = 1 << 16;

    /// A column's own name goes before its aliases, and both go before a name with a unit.
    std::size_t
    position_in(const std::vector<Heading> &header, const Table::Column &column)
    {
      Cells aliases(column.aliases.size());
      std::transform(column.aliases.begin(), column.aliases.end(), aliases.begin(), simplified);
      const Cells own{simplified(column.name)};
      for (const auto part : {&Heading::full_name, &Heading::name})
        for (const Cells *names : std::array<const Cells *, 2>{{&own, &aliases}})
          for (std::size_t i = 0; i < header.size(); ++i)
            if (std::find(names->begin(), names->end(), header[i].*part) != names->end())
              return i;
      return header.size();
    }

    Header
    make_header(Cells cells, const Columns &columns, const std::size_t line, const Cursor &below)
    {
      const std::vector<Heading> headings(cells.begin(), cells.end());
      Header                     header{std::move(cells), {}, line, below};
      for (const Table::Column &column : columns)
        header.positions.push_back(position_in(headings, column));
      return header;
    }

    Cells
    missing_columns(const Header &header, const Columns &columns)
    {
      Cells missing;
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (!columns[c].is_optional() && header.positions[c] == header.cells.size())
          missing.push_back(columns[c].name);
      return missing;
    }

    /// The first lines below a header that are neither empty nor remarks.
    std::vector<std::string_view>
    first_rows(Cursor cursor)
    {
      std::vector<std::string_view> rows;
      for (std::size_t n = 0; n < limits::title_lines && !cursor.rest.empty(); ++n)
        if (const bool is_remark = cursor.at_remark();
            !trim(rows.emplace_back(cursor.next_line())).empty() && !is_remark)
          rows.back() = rows.back().substr(0, longest_header);
        else
          rows.pop_back();
      return rows;
    }

    /// NumPy writes a header as a remark and as it was typed, whatever separates the numbers.
    char
    delimiter_of_rows(const Header &header, const Columns &columns)
    {
      const std::vector<std::string_view> rows = first_rows(header.below);
      for (const char delimiter : delimiters)
        for (std::size_t k = 0; k < std::min<std::size_t>(rows.size(), 2); ++k)
          if (const auto [found, needed] =
                header.count_numbers(cells_of(rows[k], delimiter), columns);
              found == needed)
            return delimiter;
      return header.below.delimiter;
    }

    /// `plain` has the # of a remark in its first cell, and `line` is its text.
    Header
    read_as_remark(const Header &plain, const std::string_view line, const Columns &columns)
    {
      const char delimiter = plain.below.delimiter;
      Header     header    = make_header(headings_of(without_remark_sign(line), delimiter), columns,
                                         plain.line, plain.below);
      if (!missing_columns(header, columns).empty())
        return plain;
      // Spreadsheets call the column of row numbers #.
      if (plain.cells[0] == "#")
        for (const std::string_view row : first_rows(plain.below))
          if ((delimiter != ' ' && delimiter != '\t') ||
              cells_of(row, delimiter).size() == plain.cells.size() ||
              (delimiter == '\t' &&
               static_cast<std::size_t>(std::count(row.begin(), row.end(), '\t')) + 1 ==
                 plain.cells.size()))
            {
              header                   = plain;
              header.has_doubtful_sign = delimiter == ' ';
              return header;
            }
      header.below.delimiter = delimiter_of_rows(header, columns);
      return header;
    }
  } // namespace

  std::pair<std::size_t, std::size_t>
  Header::count_numbers(const Cells &row, const Columns &columns) const
  {
    std::size_t found = 0, needed = 0;
    for (std::size_t c = 0; c < columns.size(); ++c)
      if (columns[c].type == Table::Column::number)
        {
          ++needed;
          found += positions[c] < row.size() && number_in(row[positions[c]]);
        }
    return {found, needed};
  }

  std::optional<Header>
  find_header(const std::string_view contents, const Columns &columns, std::string &complaint)
  {
    const Cells           required = missing_columns(make_header({}, columns, 0, {}), columns);
    std::size_t           fewest_missing = required.size();
    std::optional<Header> in_remark;
    complaint = ": no header was found";
    for (Cursor next{contents}; !next.rest.empty() && next.line <= limits::title_lines;)
      {
        const Cursor           start     = next;
        const std::string_view line      = next.next_line().substr(0, longest_header);
        const std::string_view bare      = without_remark_sign(line);
        const bool             is_remark = bare.size() < line.size();
        for (const char delimiter : {',', ';', '\t', '|', ' '})
          {
            Cursor below = next;
            if (below.delimiter = delimiter; !is_remark)
              {
                // A quoted heading may have several lines.
                Cursor record{start.rest.substr(0, longest_header), delimiter, start.line};
                const std::size_t size = record.rest.size();
                record.next_record();
                below = {start.rest.substr(size - record.rest.size()), delimiter, record.line};
              }
            const std::string_view text =
              start.rest.substr(0, std::min(start.rest.size() - below.rest.size(), longest_header));
            Header header = make_header(headings_of(text, delimiter), columns, start.line, below);
            if (is_remark)
              header = read_as_remark(header, line, columns);
            const Cells missing = missing_columns(header, columns);
            if (missing.empty() && !is_remark)
              return header;
            if (missing.empty())
              {
                // A remark may only speak of the columns, above their real header.
                in_remark = std::move(header);
                break;
              }
            if (missing.size() < fewest_missing)
              {
                fewest_missing = missing.size();
                complaint =
                  concatenate(":", start.line, ": the header has no column '", missing[0], "'");
              }
          }
        if (in_remark &&
            in_remark->count_numbers(cells_of(line, in_remark->below.delimiter), columns).first > 0)
          break;
      }
    for (const std::string &name : required)
      complaint += (name == required[0] ? "; the first row must name the columns " : ",") + name;
    return in_remark;
  }
} // namespace arcwave::io::csv
