#include "program/read/tables/records.h"

#include "program/limits.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    /// The position of the mark that closes the quotation with which `text` begins.
    std::size_t
    end_of_quotation(const std::string_view text)
    {
      std::size_t at = text.find('"', 1);
      while (at != std::string_view::npos && text.substr(at, 2) == "\"\"")
        at = text.find('"', at + 2);
      return at;
    }
  } // namespace

  void
  RecordCursor::skip_line()
  {
    rest.remove_prefix(std::min(peek().size() + 1, rest.size()));
    ++line;
  }

  Cells
  RecordCursor::next_record(const char delimiter)
  {
    const auto ends_cell = [&](const char c) {
      return c == delimiter || c == '\n' || (delimiter == ' ' && c == '\t');
    };
    Cells cells;
    for (bool goes_on = true; goes_on;)
      {
        rest.remove_prefix(
          std::min(rest.find_first_not_of(delimiter == '\t' ? " " : " \t"), rest.size()));
        const std::size_t closing = !rest.empty() && rest[0] == '"' ? end_of_quotation(rest) : 0;
        has_open_quotes           = closing == std::string_view::npos;
        const std::size_t quoted  = std::min(closing, rest.size());
        const std::size_t end =
          std::find_if(rest.begin() + quoted, rest.end(), ends_cell) - rest.begin();
        const std::string_view cell = trim(rest.substr(0, end));
        if (cells.size() > limits::table_cells)
          break;
        cells.push_back(
          closing > 0 && closing == cell.size() - 1 ? trim(cell.substr(1, closing - 1)) : cell);
        line += std::count(rest.begin(), rest.begin() + quoted, '\n');
        goes_on = end < rest.size() && rest[end] != '\n';
        rest.remove_prefix(std::min(end + 1, rest.size()));
      }
    ++line;
    while (!cells.empty() && cells.back().empty())
      cells.pop_back();
    return cells;
  }

  Cells
  cells_of(const std::string_view line, const char delimiter)
  {
    return RecordCursor{line}.next_record(delimiter);
  }

  char
  delimiter_of(std::string_view line)
  {
    line                  = trim(line);
    std::size_t rank      = delimiters.size() - 1;
    bool        is_quoted = false;
    for (std::size_t k = 0; k < line.size(); ++k)
      if (line[k] == '"')
        is_quoted = !is_quoted;
      // A tab behind a comma only lines up the columns.
      else if (!is_quoted && !(line[k] == '\t' && (line[k - 1] == ',' || line[k - 1] == '\t')))
        rank = std::min(rank, delimiters.find(line[k]));
    return delimiters[rank];
  }

  std::string
  text_of(const std::string_view cell)
  {
    std::string text(cell);
    for (std::size_t at = 0; (at = text.find("\"\"", at)) != std::string::npos; ++at)
      text.erase(at, 1);
    return text;
  }

  std::optional<double>
  number_in(const std::string_view cell)
  {
    const std::size_t comma = cell.find(',');
    return comma == std::string_view::npos ? to_number(cell) :
                                             to_number(std::string(cell).replace(comma, 1, "."));
  }

  bool
  is_error_mark(const std::string_view cell)
  {
    return cell.size() > 2 && cell[0] == '#' &&
           std::none_of(cell.begin(), cell.end(),
                        [](const char c) { return c == ' ' || (c >= 'a' && c <= 'z'); }) &&
           (cell.back() == '!' || cell.back() == '?' || cell == "#NV" || cell == "#NA" ||
            (cell.size() <= 6 && cell[1] > '9' && cell.find('/') != std::string_view::npos));
  }

  bool
  is_padding(const std::string_view cell)
  {
    return cell.empty() || cell == "NA" || (cell.size() == 3 && lower_case(cell) == "nan");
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
} // namespace arcwave::io
