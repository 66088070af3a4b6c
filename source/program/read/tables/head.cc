#include "program/read/tables/head.h"

#include "program/limits.h"

namespace arcwave::io
{
  namespace
  {
    /// No header is longer, so that one open quotation mark does not cost a pass over the file.
    constexpr std::size_t longest_header = 1 << 16;

    /// One of the first lines that hold something, split at its own delimiter.
    struct HeadLine
    {
      RecordCursor     start;
      std::string_view text;
      char             delimiter;
      Cells            cells;

      bool
      is_remark() const
      {
        return (without_remark_sign(text).size() < text.size() || cells[0] == ">") &&
               !is_error_mark(cells[0]);
      }

      bool
      has_data() const
      {
        return std::any_of(cells.begin(), cells.end(), holds_data);
      }

      bool
      has_only_numbers() const
      {
        return cells.size() > 1 && std::all_of(cells.begin(), cells.end(), [](const auto cell) {
                 return cell.empty() || number_in(cell);
               });
      }

      /// Numbers that a mix of delimiters leaves in one cell count too.
      bool
      begins_with_number() const
      {
        return !is_remark() && (holds_data(cells[0].substr(0, cells[0].find(' '))) ||
                                (is_padding(cells[0]) && has_data()));
      }
    };

    using HeadLines = std::vector<HeadLine>;

    HeadLines
    first_lines(const DataFile &file)
    {
      HeadLines lines;
      for (RecordCursor cursor{file.text};
           !cursor.rest.empty() && lines.size() < 2 * limits::title_lines; cursor.skip_line())
        if (const std::string_view text = cursor.peek().substr(0, longest_header);
            !file.format.skipped.contains(cursor.line) &&
            text.find_first_not_of(" \t\f\v,;|\"") != std::string_view::npos)
          {
            const char delimiter =
              file.format.delimiter != 0 ? file.format.delimiter : delimiter_of(text);
            if (Cells cells = cells_of(text, delimiter); !cells.empty())
              lines.push_back({cursor, text, delimiter, std::move(cells)});
          }
      return lines;
    }

    struct Header
    {
      Headings headings;
      char     delimiter;
      /// The last line of the header, since a heading in quotes may have several.
      std::size_t last_line;
    };

    std::optional<Header>
    as_header(const HeadLine &line, const FileFormat &format, const HeaderTest &is_header)
    {
      std::string_view text = line.start.rest.substr(0, longest_header);
      if (line.is_remark())
        {
          text = without_remark_sign(line.text);
          // A label such as "columns:" may come first.
          if (const std::size_t colon = text.find(':'); colon < text.find_first_of(",;|\t"))
            text.remove_prefix(colon + 1);
        }
      for (const char delimiter : delimiters)
        if (format.delimiter == 0 || format.delimiter == delimiter || line.is_remark())
          {
            RecordCursor record{text, line.start.line};
            Headings     headings = to_headings(record.next_record(delimiter), delimiter, format);
            if (!record.has_open_quotes && is_header(headings))
              return Header{std::move(headings), delimiter, record.line - 1};
          }
      return {};
    }

    /// The header and its place among the lines. A title may speak of the columns, above their real
    /// header, and so may a remark above or below it.
    std::pair<std::optional<Header>, std::size_t>
    find_header(const HeadLines &lines, const FileFormat &format, const HeaderTest &is_header)
    {
      std::optional<Header> header;
      std::size_t           place = 0;
      for (std::size_t k = 0; k < std::min(lines.size(), limits::title_lines); ++k)
        {
          const HeadLine &line = lines[k];
          if (!line.is_remark() && (header ? line.has_data() : line.has_only_numbers()))
            break;
          if (!header || lines[place].is_remark() || !line.is_remark())
            if (std::optional<Header> found = as_header(line, format, is_header))
              std::tie(header, place) = std::pair(std::move(found), k);
        }
      return {header, place};
    }

    /// Of a file without a header. A title may begin with a number, but no row follows it then.
    std::size_t
    find_first_row(const HeadLines &lines)
    {
      std::size_t first = 0;
      for (; first < lines.size(); ++first)
        if (const auto next = std::find_if(lines.begin() + first + 1, lines.end(),
                                           [](const HeadLine &line) { return !line.is_remark(); });
            lines[first].begins_with_number() &&
            (lines[first].has_only_numbers() || next == lines.end() || next->begins_with_number()))
          break;
      if (first == lines.size())
        return first;

      // Tektronix writes its settings beside the first samples, in columns that are empty below.
      const Cells &row        = lines[first].cells;
      const auto   has_sample = [&](const Cells &above) {
        return row.size() > 2 && row[0].empty() && above.size() == row.size() &&
               number_in(above.back()) && number_in(above[row.size() - 2]);
      };
      while (first > 0 && has_sample(lines[first - 1].cells))
        --first;
      return first;
    }

    /// Adds the units of a row below the header. False if it is no such row.
    bool
    take_units(const HeadLine &line, const char delimiter, const DataFile &file, Headings &headings)
    {
      const Cells cells   = cells_of(without_remark_sign(line.text), delimiter);
      const auto  n_units = std::count_if(cells.begin(), cells.end(), unit_in);
      const auto  n_words = std::count_if(cells.begin(), cells.end(), [](const auto cell) {
        return cell.find_first_not_of('-') != std::string::npos;
      });
      // A remark is a sentence, unless it has nothing but units.
      if ((line.is_remark() ? n_units : 2 * n_units) < n_words ||
          std::any_of(cells.begin(), cells.end(), holds_data))
        return false;
      for (std::size_t k = 0; k < std::min(cells.size(), headings.size()); ++k)
        if (const std::optional<std::string> unit = unit_in(cells[k]))
          {
            if (const std::string &own = headings[k].unit;
                !own.empty() && own != *unit && seconds_in(own) != seconds_in(*unit))
              reject(file.place(line.start.line), ": the column ", excerpt(headings[k].text),
                     " has the unit ", excerpt(*unit), " too");
            headings[k].unit = *unit;
          }
      return true;
    }
  } // namespace

  bool
  holds_data(const std::string_view cell)
  {
    const bool is_grouped = cell.find_first_not_of("0123456789+-.,") == std::string::npos &&
                            cell.find(',') != std::string::npos &&
                            cell.find('.') != std::string::npos;
    return number_in(cell) || is_grouped || is_error_mark(cell) ||
           lower_case(cell).find("linestring") != std::string::npos;
  }

  TableHead::TableHead(const DataFile &file, const HeaderTest &is_header)
  {
    const FileFormat &format     = file.format;
    const HeadLines   lines      = first_lines(file);
    const auto        first_from = [&](const std::size_t start, const auto &test) -> std::size_t {
      return std::find_if(lines.begin() + start, lines.end(), test) - lines.begin();
    };

    const auto [header, place] = format.columns.empty() ?
                                   find_header(lines, format, is_header) :
                                   std::pair<std::optional<Header>, std::size_t>();
    std::size_t first          = 0;
    if (header)
      {
        headings    = header->headings;
        header_line = lines[place].start.line;
        first       = first_from(place, [last = header->last_line](const HeadLine &line) {
          return line.start.line > last;
        });
      }
    else if (format.columns.empty())
      first = find_first_row(lines);
    else
      {
        // Names that end in "..." say that the rows are x, y, x, y, ...
        if (format.columns.back() != "...")
          headings = Headings(format.columns.begin(), format.columns.end());
        first = first_from(0, [](const HeadLine &line) {
          return line.has_data() && (!line.is_remark() || line.cells[0].size() > 1);
        });
      }
    for (std::size_t k = 0; k < (header ? place : first); ++k)
      titles.push_back({lines[k].text, lines[k].start.line});

    const auto is_plain = [](const HeadLine &line) { return !line.is_remark(); };
    const auto split    = [&](const std::size_t k) {
      return k < lines.size() ? cells_of(lines[k].text, delimiter) : Cells();
    };
    // NumPy writes a header as a remark and as it was typed, whatever separates the numbers.
    if (header && !lines[place].is_remark())
      delimiter = header->delimiter;
    else if (const std::size_t plain = first_from(first, is_plain); first < lines.size())
      delimiter = lines[plain < lines.size() ? plain : first].delimiter;

    if (header && first < lines.size() && take_units(lines[first], delimiter, file, headings))
      ++first;
    plain_row = split(first_from(first, is_plain));
    if (first < lines.size())
      rows = lines[first].start;

    // Spreadsheets call the column of row numbers #.
    if (header && delimiter != ' ' && split(place).size() > 1 && split(place)[0] == "#" &&
        (delimiter != '\t' || plain_row.size() > headings.size()))
      headings = to_headings(split(place), delimiter, format);
  }
} // namespace arcwave::io
