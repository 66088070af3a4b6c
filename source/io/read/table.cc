#include "io/read/table.h"

#include "io/read/table_header.h"
#include "io/read/table_summaries.h"

#include <map>
#include <utility>

namespace arcwave::io
{
  using csv::Cells;

  namespace
  {
    bool
    is_height(const std::string &heading)
    {
      const std::string name = csv::Heading(heading).name;
      return name == "z" || name == "ptz" || name == "pointz" || name == "height" ||
             name.rfind("elev", 0) == 0;
    }
  } // namespace

  /// Fills a table from the rows below its header.
  class Table::Reader
  {
  public:
    Reader(Table &table, csv::Header found)
      : table(table)
      , columns(table.columns)
      , header(std::move(found))
    {
      table.notes = csv::check_header(table.file, columns, header);
      for (std::size_t i = 0; i < header.cells.size(); ++i)
        if (std::count(header.positions.begin(), header.positions.end(), i) == 0 &&
            !is_height(header.cells[i]))
          table.unused.push_back({i, header.cells[i]});
    }

    /// Those that are no remarks, up to `most`.
    std::size_t
    count_rows(const std::size_t most) const
    {
      std::size_t n = 0;
      for (csv::Cursor cursor = header.below; !cursor.rest.empty() && n < most;)
        n += next_row(cursor).first.empty() ? 0 : 1;
      return n;
    }

    void
    read_rows()
    {
      for (csv::Cursor cursor = header.below; !cursor.rest.empty();)
        {
          const std::size_t line = cursor.line;
          auto [row, sign]       = next_row(cursor);
          if (cursor.open_quotes)
            reject(place(line), ": a quotation mark is never closed");
          if (sign == Sign::hides_row)
            tally(hidden, line);
          else if (!row.empty())
            store(std::move(row), line, sign == Sign::begins_name);
        }
      leave_out(hidden_among_names());
      leave_out(summaries());
      for (const auto &[text, rows] : tallies)
        table.notes.push_back(
          concatenate(place(rows.first_line), ": ", text,
                      rows.n > 1 ? concatenate(" (", rows.n, " such rows in all)") : ""));
    }

    void
    check_rows() const
    {
      if (table.n_rows() == 0)
        reject(table.file, ": there are no rows below the header");
      csv::DecimalMarks marks;
      for (std::size_t row = 0; row < table.n_rows(); ++row)
        for (std::size_t c = 0; c < columns.size(); ++c)
          {
            if (table.text(row, c).empty() && !columns[c].is_optional() &&
                columns[c].type != Column::text_with_gaps)
              reject(table.place(row), ": the column '", columns[c].name, "' has no value");
            else if (columns[c].is_number())
              marks.see(table.text(row, c), table.lines[row]);
          }
      marks.check(table.file, header.below.delimiter);
    }

  private:
    /// What the # does at the beginning of a line that could be data.
    enum class Sign
    {
      none,
      hides_row,
      begins_name
    };

    struct Tally
    {
      std::size_t first_line, n;
    };

    static constexpr const char *hidden =
      "this looks like a row, but its # makes it a remark, so it is left out; put a name that "
      "begins with # in quotes";

    std::string
    place(const std::size_t line) const
    {
      return concatenate(table.file, ":", line);
    }

    /// Rows of one kind share a warning.
    void
    tally(const std::string &text, const std::size_t line)
    {
      Tally &rows     = tallies.try_emplace(text, Tally{line, 0}).first->second;
      rows.first_line = std::min(rows.first_line, line);
      ++rows.n;
    }

    /// Empty for a remark, and for a header that comes again.
    std::pair<Cells, Sign>
    next_row(csv::Cursor &cursor) const
    {
      if (!cursor.at_remark())
        {
          Cells row = cursor.next_record();
          return {row == header.cells ? Cells() : std::move(row), Sign::none};
        }
      const std::string_view line          = trim(cursor.next_line());
      const auto             could_be_data = [&](const Cells &row) {
        const auto [found, needed] = header.count_numbers(row, columns);
        // A spreadsheet's #N/A takes one of two numbers, and leaves the other fields.
        return 2 * found > needed || (found > 0 && 2 * found == needed && row.size() > needed + 1);
      };
      const Cells       whole = csv::cells_of(line, cursor.delimiter);
      const std::size_t first =
        std::find(header.positions.begin(), header.positions.end(), 0) - header.positions.begin();
      const bool begins_with_names = first == columns.size() || !columns[first].is_number();
      if (begins_with_names && !trim(line.substr(1, 1)).empty() && could_be_data(whole))
        return {whole, Sign::begins_name};
      const std::string_view bare = line.substr(std::min(line.find_first_not_of('#'), line.size()));
      return {Cells(),
              could_be_data(whole) || could_be_data(csv::cells_of(bare, cursor.delimiter)) ?
                Sign::hides_row :
                Sign::none};
    }

    void
    store(Cells row, const std::size_t line, const bool begins_with_sign)
    {
      const std::size_t width = header.cells.size();
      if (row.size() > width)
        reject(place(line), ": the row has ", row.size(), " fields and the header ", width,
               header.below.delimiter == ',' ? "; decimal commas need semicolons between fields" :
                                               "");
      // Blanks show no empty field, so a word too many in the header would shift the columns.
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (header.below.delimiter == ' ' && row.size() < width && !columns[c].is_optional() &&
            header.positions[c] > header.first_unused)
          reject(place(line), ": the row has ", row.size(), " fields and the header ", width,
                 ", so it is unclear which is '", columns[c].name, "'");

      csv::Label label = csv::Label::none;
      for (const std::string &cell : row)
        label = std::max(label, csv::label_in(cell));
      labels.push_back(label);
      row.resize(width);
      if (begins_with_sign)
        signed_names.emplace_back(table.n_rows(), row[0]);
      else
        has_numbered_rows = has_numbered_rows || to_number(row[0]);
      table.lines.push_back(line);
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (header.positions[c] < width)
          table.cells[c].push_back(row[header.positions[c]]);
      for (auto &[position, heading, latest, changes] : table.unused)
        changes.push_back(!row[position].empty() &&
                          std::exchange(latest, row[position]) != row[position]);
    }

    /// #7 is a name, and so is any that all rows or a run of rows begin with. #toe between root and
    /// cap hides a row, as #7 does between 6 and 8.
    std::vector<std::size_t>
    hidden_among_names()
    {
      std::vector<std::size_t> rows;
      for (std::size_t k = 0; k < signed_names.size() && signed_names.size() < table.n_rows(); ++k)
        {
          const auto &[row, name] = signed_names[k];
          const bool is_shared =
            (k > 0 && signed_names[k - 1].second == name) ||
            (k + 1 < signed_names.size() && signed_names[k + 1].second == name);
          if (name.size() > 1 && name[1] >= '0' && name[1] <= '9' && !has_numbered_rows)
            continue;
          tally(is_shared ? "the # is read as part of a name; to hide a row, put a space after it" :
                            hidden,
                table.lines[row]);
          if (!is_shared)
            rows.push_back(row);
        }
      return rows;
    }

    /// A row is left out only if both its label and its values say that it is no data.
    std::vector<std::size_t>
    summaries()
    {
      std::vector<std::size_t> rows;
      for (const auto &[row, statistic] : csv::find_summaries(table, columns, labels))
        {
          bool lacks_numbers = false, shares_name = false;
          for (std::size_t c = 0; c < columns.size(); ++c)
            if (const std::string &cell = table.text(row, c); columns[c].type == Column::number)
              lacks_numbers = lacks_numbers || !csv::number_in(cell);
            else if (csv::label_in(cell) != csv::Label::none)
              shares_name = (row > 0 && table.text(row - 1, c) == cell) ||
                            (row + 1 < table.n_rows() && table.text(row + 1, c) == cell);
          const bool is_alone = labels[row] == csv::Label::alone;
          if (shares_name && statistic != "sums")
            continue;
          if (labels[row] == csv::Label::none)
            tally(concatenate("this row holds the ", statistic,
                              " of those above, and is read as data; delete it if it is none"),
                  table.lines[row]);
          else if (!statistic.empty() ||
                   (is_alone && (lacks_numbers || (!rows.empty() && rows.back() + 1 == row))))
            {
              tally("this row sums up others, so it is left out", table.lines[row]);
              rows.push_back(row);
            }
          else if (is_alone)
            tally(
              "this row is named like a total or a mean, but its values are none, so it is read "
              "as data; delete or rename it",
              table.lines[row]);
        }
      return rows;
    }

    /// `rows` rise.
    void
    leave_out(const std::vector<std::size_t> &rows)
    {
      const auto thin_out = [&](auto &list) {
        std::size_t n_kept = 0;
        for (std::size_t row = 0, k = 0; row < list.size(); ++row)
          if (k < rows.size() && rows[k] == row)
            ++k;
          else
            std::iter_swap(list.begin() + static_cast<std::ptrdiff_t>(n_kept++),
                           list.begin() + static_cast<std::ptrdiff_t>(row));
        list.resize(n_kept);
      };
      if (rows.empty())
        return;
      thin_out(table.lines);
      thin_out(labels);
      for (Cells &column : table.cells)
        thin_out(column);
      for (UnusedColumn &column : table.unused)
        thin_out(column.changes);
    }

    Table                     &table;
    const std::vector<Column> &columns;
    csv::Header                header;

    std::vector<csv::Label> labels;
    /// The rows that begin with #, and their first cells.
    std::vector<std::pair<std::size_t, std::string>> signed_names;
    /// Whether another row begins with a plain number.
    bool                         has_numbered_rows = false;
    std::map<std::string, Tally> tallies;
  };

  Table::Table(std::string            file_name,
               const std::string_view contents,
               std::vector<Column>    wanted,
               const std::size_t      most_rows,
               const char *const      items)
    : file(std::move(file_name))
    , columns(std::move(wanted))
    , cells(columns.size())
  {
    std::string                complaint;
    std::optional<csv::Header> header = csv::find_header(contents, columns, complaint);
    if (!header)
      reject(file, complaint);
    Reader reader(*this, std::move(*header));
    if (static_cast<std::size_t>(std::count(contents.begin(), contents.end(), '\n')) > most_rows &&
        reader.count_rows(most_rows + 1) > most_rows)
      reject(file, ": there are more ", items, " than the limit of ", most_rows);
    reader.read_rows();
    reader.check_rows();
  }

  bool
  Table::has_columns(const std::string_view contents, const std::vector<Column> &columns)
  {
    std::string complaint;
    return csv::find_header(contents, columns, complaint).has_value();
  }

  double
  Table::number(const std::size_t row, const std::size_t column) const
  {
    if (const auto value = csv::number_in(text(row, column)))
      return *value;
    reject(place(row), ": ", excerpt(text(row, column)), " in the column '", columns[column].name,
           "' is not a finite number");
  }

  std::optional<std::string>
  Table::doubt_about_groups(const std::vector<bool> &begins_group, const char *naming_column) const
  {
    for (const UnusedColumn &column : unused)
      if (2 * static_cast<std::size_t>(
                std::count(column.changes.begin(), column.changes.end(), true)) <=
          n_rows())
        for (std::size_t row = 1; row < n_rows(); ++row)
          if (column.changes[row] && !begins_group[row])
            return concatenate(place(row), ": the column ", excerpt(column.heading),
                               " changes here, but this point is joined to the one above; if that "
                               "column tells the cracks apart, call it ",
                               naming_column);
    return {};
  }

  std::string
  Table::place(const std::size_t row) const
  {
    return concatenate(file, ":", lines[row]);
  }
} // namespace arcwave::io
