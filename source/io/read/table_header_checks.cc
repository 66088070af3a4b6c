#include "io/read/table_header.h"

namespace arcwave::io::csv
{
  namespace
  {
    using Columns = std::vector<Table::Column>;

    bool
    is_coordinate(const Table::Column &column)
    {
      return column.name[0] == 'x' || column.name[0] == 'y';
    }

    /// Passes a row of units below the header, and returns the unit of each column, or none at all.
    Cells
    read_units(const Columns &columns, Header &header)
    {
      Cursor cursor = header.below;
      Cells  row;
      while (row.empty() && !cursor.rest.empty() &&
             cursor.line <= header.line + limits::title_lines)
        row = cells_of(without_remark_sign(cursor.next_line()), cursor.delimiter);
      row.resize(header.cells.size());
      Cells units;
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (columns[c].type == Table::Column::number)
          {
            const std::string &cell = row[header.positions[c]];
            if (cell.empty())
              continue;
            const std::optional<std::string> unit = cell == "-" ? "" : unit_in(cell);
            if (!unit)
              return {};
            units.resize(columns.size());
            units[c] = *unit;
          }
      if (!units.empty())
        header.below = cursor;
      return units;
    }

    std::string
    unit_of_length(const Columns &columns, const Header &header, const Cells &units_below)
    {
      std::string result;
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (is_coordinate(columns[c]) && header.positions[c] < header.cells.size())
          for (const std::string &unit : {Heading(header.cells[header.positions[c]]).unit,
                                          units_below.empty() ? "" : units_below[c]})
            {
              if (result.empty())
                result = unit;
              else if (!unit.empty() && unit != result)
                reject("the coordinates are in both ", excerpt(result), " and ", excerpt(unit));
            }
      return result;
    }

    /// As a list.
    std::string
    unused_columns(const Columns &columns, Header &header)
    {
      Cells absent;
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (header.positions[c] == header.cells.size())
          absent.push_back(columns[c].name);
      std::string unused;
      for (std::size_t i = 0; i < header.cells.size(); ++i)
        {
          const std::string name = Heading(header.cells[i]).full_name;
          if (name.empty() || std::count(header.positions.begin(), header.positions.end(), i) > 0)
            continue;
          for (const Table::Column &column : columns)
            if (name == simplified(column.name))
              reject("the header has the column '", name, "' twice");
          for (const std::string &candidate : absent)
            if (common::edit_distance(name, simplified(candidate)) <= 1)
              reject("unknown column ", excerpt(header.cells[i]), suggestion(name, absent));
          unused += (unused.empty() ? "" : ", ") + header.cells[i];
          header.first_unused = std::min(header.first_unused, i);
        }
      return unused;
    }
  } // namespace

  std::vector<std::string>
  check_header(const std::string &file, const Columns &columns, Header &header)
  {
    const auto        place = [&] { return concatenate(file, ":", header.line); };
    const Cells       units = read_units(columns, header);
    const std::string unit = located(place, [&] { return unit_of_length(columns, header, units); });
    const std::string unused = located(place, [&] { return unused_columns(columns, header); });

    std::vector<std::string> warnings;
    if (!unit.empty())
      warnings.push_back(concatenate(file, ": the unit ", excerpt(unit),
                                     " is not converted; it must be that of the whole problem"));
    else if (!units.empty())
      warnings.push_back(place() + ": the next row is taken for units, which are not converted");
    for (std::size_t c = 0; c < columns.size(); ++c)
      if (columns[c].is_number() && !is_coordinate(columns[c]) &&
          header.positions[c] < header.cells.size())
        if (const std::string own = Heading(header.cells[header.positions[c]]).unit; !own.empty())
          warnings.push_back(
            concatenate(file, ": the unit ", excerpt(own), " of the column '", columns[c].name,
                        "' is not converted; it must be that of the whole problem"));
    if (!unused.empty())
      warnings.push_back(concatenate(file, ": these columns are not used: ", excerpt(unused)));
    if (header.has_doubtful_sign)
      warnings.push_back(place() + ": the rows have one field more than there are names, so # is "
                                   "taken for the name of the first column");
    return warnings;
  }
} // namespace arcwave::io::csv
