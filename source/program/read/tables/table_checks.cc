// What a table checks once it knows which columns are used.

#include "program/read/tables/table.h"
#include "program/read/tables/totals.h"

namespace arcwave::io
{
  namespace
  {
    /// Shorter names are one slip apart by chance, as x and z are.
    constexpr std::size_t shortest_misspelt_name = 4;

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

  std::string
  Table::select(std::vector<Column> used)
  {
    columns = std::move(used);
    if (rows.empty())
      reject(file.name(), ": there are no rows", head.header_line > 0 ? " below the header" : "");
    if (head.header_line == 0 && rows.size() > 1 && !file.format.kept.contains(line(0)))
      check_first_row();
    if (!head.headings.empty())
      {
        check_headings();
        check_shape();
        require_no_totals(*this, columns);
      }
    if (file.format.decimal_mark == 0)
      check_decimal_mark();
    return describe();
  }

  void
  Table::reject_header(const std::vector<std::string> &names) const
  {
    // The line that names most of them was probably meant as the header.
    std::string complaint      = file.name() + ": no header was found above the numbers";
    std::size_t fewest_missing = names.size() + (head.headings.empty() ? 0 : 1);
    const auto  consider       = [&](const Headings &headings, const std::size_t line) {
      std::vector<std::string> missing;
      std::copy_if(
               names.begin(), names.end(), std::back_inserter(missing),
               [&](const std::string &name) { return find_column(headings, {name}) == no_column; });
      if (!missing.empty() && missing.size() < fewest_missing)
        {
          fewest_missing = missing.size();
          complaint =
            (line > 0 ? file.place(line) + ": the header" : file.name() + ": the entry Columns") +
            " has no column " + excerpt(missing[0]);
        }
    };
    consider(head.headings, head.header_line);
    for (const auto &[text, line] : head.titles)
      consider(to_headings(cells_of(text, delimiter_of(text)), delimiter_of(text), file.format),
               line);
    reject(complaint, "; name the columns ", joined(names), " in the first row, or ",
           file.format.advice("Columns"));
  }

  /// pandas numbers the columns that have no names.
  void
  Table::check_first_row() const
  {
    const std::size_t first        = cell(0, 0).empty() && !cell(1, 0).empty() ? 1 : 0;
    bool              has_decimals = false;
    for (std::size_t k = first; k < width(0); ++k)
      {
        if (cell(0, k) != std::to_string(k - first))
          return;
        has_decimals = has_decimals || cell(1, k).find_first_of(".,") != std::string::npos;
      }
    if (width(0) > 1 && width(0) == width(1) && has_decimals)
      reject(place(0), ": this may be a header that numbers the columns", skip_or_keep(line(0)));
  }

  void
  Table::check_headings() const
  {
    const std::string place = head.header_line > 0 ? file.place(head.header_line) : file.name();
    std::string       unit;
    for (const Column &column : columns)
      for (std::size_t k = 0; k < head.headings.size(); ++k)
        if (const Heading &heading = head.headings[k]; k == column.position)
          {
            // East and north are the directions that coordinates have anyway.
            const std::string own =
              heading.unit.substr(0, heading.unit.find_last_not_of("EN ") + 1);
            if (column.type != Column::coordinate || own.empty())
              continue;
            if (own.back() == 'W' || own.back() == 'S')
              reject(place, ": the column ", excerpt(heading.text),
                     " counts to the west or south; change its sign");
            if (own != (unit.empty() ? unit = own : unit))
              reject(place, ": the coordinates are in both ", excerpt(unit), " and ", excerpt(own));
          }
        else if (is_selected(k) || heading.full_name.empty())
          continue;
        else if (column.position != no_column &&
                 heading.full_name == head.headings[column.position].full_name)
          reject(place, ": the header has the column ", excerpt(heading.text), " twice; ",
                 file.format.advice("Columns"));
        else if (column.position == no_column && column.name.size() >= shortest_misspelt_name &&
                 common::edit_distance(heading.full_name, simplified(column.name)) == 1)
          reject(place, ": unknown column ", excerpt(heading.text), "; did you mean '", column.name,
                 "'? If not, ", file.format.advice("Columns = ", heading.full_name, ": -"));
  }

  void
  Table::check_shape() const
  {
    const auto fits_columns = [&](const Cells &row) {
      return std::all_of(
               columns.begin(), columns.end(),
               [&](const Column &column) {
                 return column.position >= width(0) || !holds_data(cell(0, column.position)) ||
                        column.type == Column::text ||
                        (column.position < row.size() && holds_data(row[column.position]));
               }) &&
             row.size() == width(0) && std::any_of(row.begin(), row.end(), holds_data);
    };
    for (const auto &[text, line] : head.titles)
      if (without_remark_sign(text).size() == text.size() && width(0) > 2 &&
          fits_columns(cells_of(text, head.delimiter)))
        reject(file.place(line), ": this looks like a row, but lies above the header; move it, or ",
               file.format.advice("Skip lines = ", line));

    if (signed_line && std::none_of(columns.begin(), columns.end(), [](const Column &column) {
          return column.position == 0 && column.type != Column::text;
        }))
      reject(file.place(*signed_line), ": the # may begin a remark, or a name",
             skip_or_keep(*signed_line));

    // Blanks show no empty field, so one that is missing would shift those behind it.
    std::size_t needed = 0;
    for (const Column &column : columns)
      if (head.delimiter == ' ' && column.position != no_column && column.type != Column::text)
        for (std::size_t k = 0; k < column.position; ++k)
          if (!is_selected(k))
            needed = head.headings.size();
    for (std::size_t row = 0; row < rows.size(); ++row)
      if (width(row) > head.headings.size() || width(row) < needed)
        reject(place(row), ": the row has ", width(row), " fields and the header ",
               head.headings.size(),
               width(row) < needed   ? ", so it is unclear which is which" :
               head.delimiter == ',' ? "; decimal commas need semicolons between fields" :
                                       "",
               "; mend it, or ", file.format.advice("Columns, Delimiter or Skip lines"));
  }

  void
  Table::check_decimal_mark() const
  {
    struct Use
    {
      char             mark;
      std::string_view example{};
      std::size_t      row        = 0;
      bool             is_decimal = false;
    } point{'.'}, comma{','};

    const auto see = [&](const std::size_t row, const std::string_view text) {
      for (Use *use : {&point, &comma})
        if (!use->is_decimal && text.find(use->mark) != std::string_view::npos &&
            text.find_first_not_of("0123456789+-.,eEdD ") == std::string_view::npos)
          {
            use->is_decimal = !could_be_grouped(text, use->mark);
            if (use->example.empty())
              std::tie(use->example, use->row) = std::pair(text, row);
          }
    };
    for (std::size_t row = 0; row < rows.size(); ++row)
      {
        for (std::size_t k = 0; k < width(row) && columns.empty(); ++k)
          see(row, cell(row, k));
        for (const Column &column : columns)
          if (column.type != Column::text)
            see(row, cell(row, column.position));
      }
    if (!point.example.empty() && !comma.example.empty())
      reject(place(comma.row), ": ", excerpt(comma.example), " has a comma and ",
             excerpt(point.example), " a point; use one decimal mark, or ",
             file.format.advice("Decimal mark or Delimiter"));
    // Semicolons go with decimal commas, and all other delimiters with decimal points.
    if (const Use &unusual = head.delimiter == ';' ? point : comma;
        !unusual.example.empty() && !unusual.is_decimal)
      reject(place(unusual.row), ": the mark in ", excerpt(unusual.example),
             " may be decimal or separate thousands; ", file.format.advice("Decimal mark"));
  }

  std::string
  Table::describe() const
  {
    std::vector<std::string> used, unused;
    for (std::size_t k = 0; k < head.headings.size(); ++k)
      if (!head.headings[k].full_name.empty())
        (is_selected(k) ? used : unused).push_back(head.headings[k].text);
    const auto part = [](const char *words, const std::vector<std::string> &list) {
      return list.empty() ? "" : words + excerpt(joined(list));
    };
    std::vector<std::string> left_out;
    for (const auto &[first, last] : file.format.skipped.ranges)
      left_out.push_back(first == last ? std::to_string(first) : concatenate(first, ":", last));
    for (const std::size_t line : hidden_lines)
      left_out.push_back(std::to_string(line));
    return concatenate(decode(file.path.filename().string()), ": ", rows.size(),
                       rows.size() == 1 ? " row" : " rows", " from line ", line(0),
                       part(", with the columns ", used), part("; not used: ", unused),
                       part("; the lines left out are ", left_out));
  }
} // namespace arcwave::io
