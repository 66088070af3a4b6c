#include "io/read/csv_records.h"

#include "io/limits.h"

#include <cmath>

namespace arcwave::io::csv
{
  namespace
  {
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

  Cells
  Cursor::next_record()
  {
    Cells       cells;
    std::string cell;
    bool        was_quoted = false;
    const auto  end_cell   = [&] {
      const std::string_view text = trim(cell);
      if (cells.size() < limits::table_columns ?
               delimiter != ' ' || was_quoted || !cell.empty() :
               cells.size() == limits::table_columns && !text.empty())
        cells.emplace_back(text);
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

  std::string_view
  Cursor::next_line()
  {
    const std::string_view text = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(text.size());
    if (!rest.empty())
      take();
    return text;
  }

  bool
  Cursor::at_remark() const
  {
    const std::size_t first = rest.find_first_not_of(' ');
    return first != std::string_view::npos && rest[first] == '#';
  }

  char
  Cursor::take()
  {
    const char c = rest.front();
    rest.remove_prefix(1);
    line += c == '\n';
    return c;
  }

  std::string
  Cursor::quoted_text()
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

  Cells
  cells_of(const std::string_view line, const char delimiter)
  {
    return Cursor{line, delimiter}.next_record();
  }

  std::optional<double>
  number_in(const std::string_view cell)
  {
    if (cell.find(',') == std::string_view::npos)
      return to_number(cell);
    std::string digits(cell);
    std::replace(digits.begin(), digits.end(), ',', '.');
    return to_number(digits);
  }

  double
  last_place(const std::string_view number, const bool count_zeros)
  {
    const std::string_view digits = number.substr(0, number.find_first_of("eEdD"));
    const std::size_t      last   = digits.find_last_of(count_zeros ? "0123456789" : "123456789");
    if (last == std::string_view::npos)
      return HUGE_VAL;
    const std::size_t mark = std::min(digits.find_first_of(".,"), digits.size());
    const double      exponent =
      digits.size() < number.size() ? to_number(number.substr(digits.size() + 1)).value_or(0) : 0;
    return std::pow(10., exponent + static_cast<double>(mark) - static_cast<double>(last) -
                           (last < mark ? 1 : 0));
  }

  void
  DecimalMarks::see(const std::string &cell, const std::size_t line)
  {
    for (Use &use : uses)
      if (!use.is_decimal && cell.find(use.mark) != std::string::npos)
        {
          use.is_decimal = !could_be_grouped(cell, use.mark);
          if (use.example.empty())
            {
              use.example = excerpt(cell);
              use.line    = line;
            }
        }
  }

  void
  DecimalMarks::check(const std::string &file, const char delimiter) const
  {
    if (!uses[0].example.empty() && !uses[1].example.empty())
      reject(file, ":", uses[1].line, ": ", uses[1].example, " has a comma and ", uses[0].example,
             " a point; use one decimal mark, and no marks between thousands");
    // Semicolons go with decimal commas, and all other delimiters with decimal points.
    const Use &unusual = uses[delimiter == ';' ? 0 : 1];
    if (!unusual.example.empty() && !unusual.is_decimal)
      reject(file, ":", unusual.line, ": the mark in ", unusual.example,
             " may be decimal or separate thousands; add a fourth decimal or leave the mark out");
  }
} // namespace arcwave::io::csv
