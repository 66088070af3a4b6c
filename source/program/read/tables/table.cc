// The rows and cells of a table. table_checks.cc has what needs to know the columns.

#include "program/read/tables/table.h"

#include "program/limits.h"

#include <utility>

namespace arcwave::io
{
  Table::Table(const DataFile &file, const HeaderTest &is_header)
    : file(file)
    , head(file, is_header)
  {
    const bool begins_with_number = !head.plain_row.empty() && number_in(head.plain_row[0]);
    // Only # begins a remark where a name may begin with > or %.
    const std::string_view signs = head.headings.empty() || begins_with_number ? "#%>" : "#";
    Gap                    gap   = none;
    for (RecordCursor cursor = head.rows; !cursor.rest.empty();)
      {
        const std::size_t      line = cursor.line;
        const std::string_view text = cursor.peek();
        const std::size_t      sign = text.find_first_not_of(' ');
        if (file.format.skipped.contains(line))
          {
            gap = std::max(gap, remark);
            cursor.skip_line();
          }
        else if (sign != std::string_view::npos && signs.find(text[sign]) != std::string::npos &&
                 !is_row(trim(text), line))
          {
            gap = std::max(gap, text[sign] == '>' ? segment_header : remark);
            cursor.skip_line();
          }
        // Typed numbers may have tabs in one row, and spaces in the next.
        else if (const Cells row =
                   cursor.next_record(head.headings.empty() && head.delimiter == '\t' &&
                                          text.find('\t') == std::string::npos ?
                                        ' ' :
                                        head.delimiter);
                 cursor.has_open_quotes)
          reject(file.place(line), ": a quotation mark is never closed");
        else if (row.empty() || repeats_header(row))
          gap = std::max(gap, row.empty() ? empty_line : remark);
        else if (rows.size() == limits::table_rows ||
                 cells.size() + row.size() > limits::table_cells)
          reject(file.name(), ": there are more rows or fields than the limits of ",
                 limits::table_rows, " and ", limits::table_cells);
        else
          {
            cells.insert(cells.end(), row.begin(), row.end());
            rows.push_back({line, cells.size(), std::exchange(gap, none)});
          }
      }
  }

  bool
  Table::is_row(const std::string_view text, const std::size_t line)
  {
    const Cells row = cells_of(text, head.delimiter);
    if (file.format.kept.contains(line) || is_error_mark(row[0]))
      return true;
    // A spreadsheet has other marks too, as #### for a number that its column cannot show.
    const auto is_mark = [&](const std::string_view cell) {
      return cell.size() > 2 && cell[0] == '#' && cell.find(' ') == std::string::npos &&
             (head.delimiter != ' ' || cell[1] != '#');
    };
    if (row.size() > 1 && is_mark(row[0]) &&
        (is_mark(row[1]) || (row[0].back() == '#' && holds_data(row[1]))))
      return true;

    const std::string_view bare     = without_remark_sign(text);
    const Cells            rest     = cells_of(bare, head.delimiter);
    const std::size_t      n_values = std::count_if(rest.begin(), rest.end(), holds_data);
    // Between blanks, any sentence has cells.
    if (text[0] == '>' || n_values == 0 || (head.delimiter == ' ' && 2 * n_values <= rest.size()))
      return false;

    // The sign either hides a row, or is part of its first cell.
    const bool is_tight  = text[0] == '#' && bare.size() + 1 == text.size();
    const bool is_number = number_in(rest[0]).has_value();
    if (head.headings.empty() || (!head.plain_row.empty() && number_in(head.plain_row[0])))
      {
        if (is_tight && !is_number && row.size() == head.plain_row.size())
          return true;
        if (is_tight && !signed_line)
          signed_line = line;
      }
    else if (is_tight && (head.plain_row.empty() || (bare[0] >= '0' && bare[0] <= '9')))
      return true;
    else if (is_tight || is_number)
      reject(file.place(line), ": the # may begin a remark, or the name ", excerpt(row[0]),
             skip_or_keep(line));
    hidden_lines.push_back(line);
    return false;
  }

  bool
  Table::repeats_header(const Cells &row) const
  {
    const std::size_t first = !head.headings.empty() && head.headings[0].text.empty() ? 1 : 0;
    if (head.header_line == 0 || row.size() <= first || number_in(row[first]) ||
        simplified(file.format.renamed(row[first])).find(head.headings[first].name) != 0)
      return false;
    const Headings again = to_headings(row, head.delimiter, file.format);
    return std::equal(again.begin(), again.end(), head.headings.begin(), head.headings.end(),
                      [](const Heading &a, const Heading &b) { return a.text == b.text; });
  }

  std::optional<double>
  Table::value_of(const std::string_view number, const std::size_t row) const
  {
    const char other = file.format.decimal_mark == ',' ? '.' : ',';
    if (file.format.decimal_mark == 0 || number.find(other) == std::string_view::npos)
      return number_in(number);
    // Once the decimal mark is given, the other one separates thousands.
    std::string digits(number);
    for (std::size_t at = 0; (at = digits.find(other)) != std::string::npos; digits.erase(at, 1))
      if (at > digits.find(file.format.decimal_mark) ||
          std::min(digits.find_first_not_of("0123456789", at + 1), digits.size()) != at + 4)
        reject(place(row), ": ", excerpt(number), " does not have the Decimal mark that is given");
    return number_in(digits);
  }

  double
  Table::number(const std::size_t row, const std::size_t position) const
  {
    const std::string_view text = cell(row, position);
    if (const std::optional<double> value = value_of(text, row))
      return *value;
    reject(place(row), ": ",
           text.empty() ? name_of(position) + " has no value" :
                          excerpt(text) + " in " + name_of(position) + " is not a finite number",
           "; mend it, or ", file.format.advice("Skip lines = ", line(row)));
  }

  std::optional<double>
  Table::optional_number(const std::size_t row, const std::size_t position) const
  {
    return cell(row, position).empty() ? std::nullopt : std::optional(number(row, position));
  }

  bool
  Table::is_selected(const std::size_t position) const
  {
    return std::any_of(columns.begin(), columns.end(),
                       [&](const Column &column) { return column.position == position; });
  }

  std::string
  Table::skip_or_keep(const std::size_t line) const
  {
    return "; " + file.format.advice("Skip lines = ", line, " or Keep lines = ", line);
  }

  std::string
  Table::name_of(const std::size_t position) const
  {
    return position < head.headings.size() ? "the column " + excerpt(head.headings[position].text) :
                                             concatenate("field ", position + 1);
  }
} // namespace arcwave::io
