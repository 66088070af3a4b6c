#include "io/read/table.h"

#include <array>
#include <utility>

namespace arcwave::io
{
  namespace
  {
    using Cells = std::vector<std::string>;

    /// Reads records as in RFC 4180. The delimiter ' ' stands for any run of blanks.
    struct Cursor
    {
      std::string_view rest;
      char             delimiter   = ',';
      std::size_t      line        = 1;
      bool             open_quotes = false;

      Cells
      next_record()
      {
        Cells       cells;
        std::string cell;
        bool        was_quoted = false;
        const auto  end_cell   = [&] {
          if (delimiter != ' ' || was_quoted || !cell.empty())
            cells.emplace_back(trim(cell));
          cell.clear();
          was_quoted = false;
        };
        while (!rest.empty())
          {
            const char c = take();
            if (c == '\n')
              break;
            if (c == delimiter || (delimiter == ' ' && c == '\t'))
              end_cell();
            else if (c == '"' && !was_quoted && trim(cell).empty())
              {
                cell       = quoted_text();
                was_quoted = true;
              }
            else
              cell += c;
          }
        end_cell();
        while (!cells.empty() && cells.back().empty())
          cells.pop_back();
        return cells;
      }

      void
      skip_line()
      {
        while (!rest.empty() && take() != '\n')
          {}
      }

    private:
      char
      take()
      {
        const char c = rest.front();
        rest.remove_prefix(1);
        line += c == '\n';
        return c;
      }

      std::string
      quoted_text()
      {
        std::string text;
        while (!rest.empty())
          {
            const char c = take();
            if (c == '"' && (rest.empty() || rest.front() != '"'))
              return text;
            text += c == '"' ? take() : c;
          }
        open_quotes = true;
        return text;
      }
    };

    /// "X0 [mm]" is the column x0, and so is the "# x0" that NumPy writes.
    std::string
    column_name(const std::string_view cell)
    {
      std::string name = simplified(cell.substr(0, cell.find_first_of("([")));
      name.erase(0, name.find_first_not_of("#'"));
      name.erase(name.find_last_not_of('\'') + 1);
      return name;
    }

    std::string
    unit_of(const std::string_view cell)
    {
      const std::size_t begin = cell.find_first_of("([");
      if (begin == std::string_view::npos)
        return {};
      return std::string(trim(cell.substr(begin + 1, cell.find_first_of(")]") - begin - 1)));
    }

    bool
    names(const std::string &cell, const Table::Column &column)
    {
      const auto matches = [name = column_name(cell)](const std::string &one) {
        return simplified(one) == name;
      };
      return matches(column.name) ||
             std::any_of(column.aliases.begin(), column.aliases.end(), matches);
    }

    /// A column's own name goes before its aliases.
    std::size_t
    position_in(const Cells &header, const Table::Column &column)
    {
      const auto find = [&](const Table::Column &wanted) -> std::size_t {
        return std::find_if(header.begin(), header.end(),
                            [&](const std::string &cell) { return names(cell, wanted); }) -
               header.begin();
      };
      return find({column.name}) < header.size() ? find({column.name}) : find(column);
    }

    /// A cursor at the first line that holds all required columns, with its delimiter.
    Cursor
    find_header(const std::string                &file,
                const std::string_view            contents,
                const std::vector<Table::Column> &columns)
    {
      Cells required;
      for (const auto &column : columns)
        if (!column.is_optional())
          required.push_back(column.name);

      std::size_t most_found = 0;
      std::string complaint;
      for (Cursor start{contents}; !start.rest.empty() && start.line <= 200; start.skip_line())
        for (const char delimiter : {',', ';', '\t', '|', ' '})
          {
            start.delimiter    = delimiter;
            const Cells header = Cursor{start.rest.substr(0, 1 << 16), delimiter}.next_record();
            Cells       missing;
            for (const Table::Column &column : columns)
              if (!column.is_optional() && position_in(header, column) == header.size())
                missing.push_back(column.name);
            if (missing.empty())
              return start;
            if (required.size() - missing.size() > most_found)
              {
                most_found = required.size() - missing.size();
                complaint =
                  concatenate(":", start.line, ": the header has no column '", missing[0], "'");
              }
          }
      std::string list;
      for (const std::string &name : required)
        list += (list.empty() ? "" : ",") + name;
      reject(file, most_found > 0 ? complaint : ": no header was found",
             "; the first row must name the columns ", list);
    }

    /// Whether the mark in a number such as 1,234 could separate thousands.
    bool
    could_be_grouped(std::string_view number, const char mark)
    {
      number.remove_prefix(std::min(number.find_first_not_of("+-"), number.size()));
      const std::size_t position = number.find(mark);
      return position >= 1 && position <= 3 && number[0] != '0' && number.size() == position + 4 &&
             number.find_first_of("eEdD") == std::string_view::npos;
    }
  } // namespace

  Table::Table(std::string file_name, const std::string_view contents, std::vector<Column> wanted)
    : file(std::move(file_name))
    , columns(std::move(wanted))
  {
    Cursor            cursor    = find_header(file, contents, columns);
    std::size_t       line      = cursor.line;
    const auto        here      = [&] { return concatenate(file, ":", line); };
    const Cells       header    = cursor.next_record();
    const auto        positions = located(here, [&] { return match_header(header); });
    const std::size_t leading =
      std::find(positions.begin(), positions.end(), 0) - positions.begin();
    const bool begins_with_names =
      !columns[0].is_number() || (leading < columns.size() && columns[leading].name == "name");

    while (!cursor.rest.empty())
      {
        line = cursor.line;
        // Names such as "#1" are common, so a remark in a table with names needs "# ".
        if (cursor.rest[0] == '#' && (!begins_with_names || trim(cursor.rest.substr(1, 1)).empty()))
          {
            cursor.skip_line();
            continue;
          }
        Cells cells = cursor.next_record();
        if (cursor.open_quotes)
          reject(here(), ": a quotation mark is never closed");
        if (cells.empty() || cells == header)
          continue;
        if (cells.size() > header.size())
          reject(here(), ": the row has ", cells.size(), " fields and the header ", header.size(),
                 cursor.delimiter == ',' ? "; decimal commas need semicolons between fields" : "");
        cells.resize(header.size() + 1);
        Row &row = rows.emplace_back(Row{line, {}});
        for (std::size_t c = 0; c < columns.size(); ++c)
          {
            row.cells.push_back(std::move(cells[positions[c]]));
            if (row.cells[c].empty() && !columns[c].is_optional())
              reject(here(), ": the column '", columns[c].name, "' has no value");
          }
      }
    if (rows.empty())
      reject(file, ": there are no rows below the header");
    check_decimal_marks(cursor.delimiter);
  }

  std::vector<std::size_t>
  Table::match_header(const Cells &header)
  {
    std::vector<std::size_t> positions;
    Cells                    absent;
    std::string              length_unit;
    for (const Column &column : columns)
      {
        positions.push_back(position_in(header, column));
        if (positions.back() == header.size())
          absent.push_back(column.name);
        else if (const std::string unit = unit_of(header[positions.back()]);
                 !unit.empty() && (column.name[0] == 'x' || column.name[0] == 'y'))
          {
            if (!length_unit.empty() && unit != length_unit)
              reject("the coordinates are in both ", excerpt(length_unit), " and ", excerpt(unit));
            length_unit = unit;
          }
      }
    if (!length_unit.empty())
      notes.push_back(concatenate(file, ": the unit ", excerpt(length_unit),
                                  " is not converted; it must be that of the whole problem"));

    std::string unused;
    for (std::size_t i = 0; i < header.size(); ++i)
      {
        const std::string name = column_name(header[i]);
        if (name.empty() || std::count(positions.begin(), positions.end(), i) > 0)
          continue;
        for (const Column &column : columns)
          if (name == simplified(column.name))
            reject("the header has the column '", name, "' twice");
        for (const std::string &candidate : absent)
          if (arcwave::common::edit_distance(name, simplified(candidate)) <= 1)
            reject("unknown column ", excerpt(header[i]), suggestion(name, absent));
        unused += (unused.empty() ? "" : ", ") + header[i];
      }
    if (!unused.empty())
      notes.push_back(concatenate(file, ": these columns are not used: ", excerpt(unused)));
    return positions;
  }

  void
  Table::check_decimal_marks(const char delimiter) const
  {
    struct Use
    {
      char        mark;
      std::string example = {}, place = {};
      bool        is_decimal = false;
    };

    std::array<Use, 2> uses{{{'.'}, {','}}};
    for (std::size_t row = 0; row < rows.size(); ++row)
      for (std::size_t c = 0; c < columns.size(); ++c)
        for (Use &use : uses)
          if (const std::string &cell = text(row, c);
              columns[c].is_number() && cell.find(use.mark) != std::string::npos)
            {
              use.is_decimal = use.is_decimal || !could_be_grouped(cell, use.mark);
              if (use.example.empty())
                {
                  use.example = excerpt(cell);
                  use.place   = place(row);
                }
            }
    if (!uses[0].example.empty() && !uses[1].example.empty())
      reject(uses[1].place, ": ", uses[1].example, " has a comma and ", uses[0].example,
             " a point; use one decimal mark, and no marks between thousands");
    // Semicolons go with decimal commas, and all other delimiters with decimal points.
    const Use &unusual = uses[delimiter == ';' ? 0 : 1];
    if (!unusual.example.empty() && !unusual.is_decimal)
      reject(unusual.place, ": the mark in ", unusual.example,
             " may be decimal or separate thousands; add a fourth decimal or leave the mark out");
  }

  double
  Table::number(const std::size_t row, const std::size_t column) const
  {
    std::string digits = text(row, column);
    std::replace(digits.begin(), digits.end(), ',', '.');
    if (const auto value = to_number(digits))
      return *value;
    reject(place(row), ": ", excerpt(text(row, column)), " in the column '", columns[column].name,
           "' is not a finite number");
  }

  std::string
  Table::place(const std::size_t row) const
  {
    return concatenate(file, ":", rows[row].line);
  }
} // namespace arcwave::io
