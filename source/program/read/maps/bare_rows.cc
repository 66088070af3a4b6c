// Fracture maps as numbers without a header. FracPaQ writes x, y, x, y, ... with a trace to a row.

#include "program/read/maps/formats.h"

namespace arcwave::io
{
  namespace
  {
    using Numbers = std::vector<double>;
    using Rows    = std::vector<Numbers>;

    /// A table has a few columns. Wider rows are traces with as many points each.
    constexpr std::size_t widest_table = 12;

    /// No map has the first points of all its traces so much closer to each other than to the rest.
    constexpr double separation = 100;

    /// Whether a column has whole numbers that each last for some rows, or that count the rows.
    bool
    holds_names(const Rows &rows, const std::size_t column)
    {
      const auto value   = [&](const std::size_t k) { return rows[k][column]; };
      bool       gathers = rows.size() >= 4 && value(0) != value(rows.size() - 1);
      // The ends of a few short cracks are often whole numbers, too.
      bool counts = rows.size() >= 2 && rows[0].size() > 4 && (value(0) == 0 || value(0) == 1);
      for (std::size_t k = 0; k < rows.size(); ++k)
        {
          gathers = gathers && value(k) == std::floor(value(k)) &&
                    ((k > 0 && value(k - 1) == value(k)) ||
                     (k + 1 < rows.size() && value(k + 1) == value(k)));
          counts = counts && value(k) == value(0) + static_cast<double>(k);
        }
      return gathers || counts;
    }

    bool
    lie_apart(const Rows &rows, const std::size_t column)
    {
      Bounds first, other, both;
      for (const Numbers &row : rows)
        {
          for (Bounds *bounds : {&first, &both})
            bounds->include({{row[0], row[1]}});
          for (Bounds *bounds : {&other, &both})
            bounds->include({{row[column], row[column + 1]}});
        }
      return both.extent() > separation * std::max(first.extent(), other.extent());
    }

    bool
    turns_back(const Numbers &row)
    {
      for (std::size_t k = 4; k + 1 < row.size(); k += 2)
        if ((row[k] - row[k - 2]) * (row[k - 2] - row[k - 4]) +
              (row[k + 1] - row[k - 1]) * (row[k - 1] - row[k - 3]) <
            0)
          return true;
      return false;
    }

    /// Why rows of one width may be a table with other columns than x, y, x, y, ...
    const char *
    sign_of_other_columns(const Rows &rows)
    {
      const std::size_t width = rows[0].size();
      if (rows.size() < 2 || width < 3 || width > widest_table)
        return nullptr;
      if (holds_names(rows, 0))
        return "the first number may name a trace";
      if (holds_names(rows, width - 1))
        return "the last number may name a trace";
      for (std::size_t column = 2; column + 1 < width; column += 2)
        if (lie_apart(rows, column))
          return "their points lie far apart";
      if (2 * static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), turns_back)) >
          rows.size())
        return "most of them turn back";
      return nullptr;
    }

    /// Whether `n` zeros follow a point at the end of a row.
    bool
    ends_with_zeros(const Numbers &row, const std::ptrdiff_t n)
    {
      return static_cast<std::ptrdiff_t>(row.size()) >= n + 2 &&
             std::all_of(row.end() - n, row.end(), [](const double x) { return x == 0; });
    }

    class BareRows
    {
    public:
      BareRows(Table &table, TraceMap &map)
        : table(table)
        , map(map)
        , format(map.file.format)
        , is_stated(!format.columns.empty())
      {}

      void
      read()
      {
        if (table.n_rows() == 0)
          table.reject_header({"x0", "y0", "x1", "y1"});
        std::string summary = table.select({});
        check_titles();
        for (std::size_t row = 0; row < table.n_rows(); ++row)
          rows.push_back(numbers_in(row));
        Rows filled;
        std::copy_if(rows.begin(), rows.end(), std::back_inserter(filled),
                     [](const Numbers &row) { return !row.empty(); });
        if (filled.empty())
          reject(map.file.name(), ": there are no points");
        const bool is_table = std::all_of(filled.begin(), filled.end(), [&](const Numbers &row) {
          return row.size() == filled[0].size();
        });
        // MATLAB fills the rows of a matrix with zeros. Only padding repeats the point (0, 0).
        const bool is_padded =
          is_table && std::any_of(rows.begin(), rows.end(),
                                  [](const Numbers &row) { return ends_with_zeros(row, 4); });
        if (const char *sign =
              is_table && !is_stated && !is_padded ? sign_of_other_columns(filled) : nullptr)
          refuse(0, concatenate("the rows may hold names, heights or lengths, since ", sign));
        if (std::all_of(filled.begin(), filled.end(),
                        [](const Numbers &row) { return row.size() < 4; }))
          return read_points(filled);
        if (is_table)
          remove_padding(is_padded);
        summary += is_padded ? "; zeros at the end of a row are padding" : "";
        map.remarks.push_back(summary + "; each is a trace x, y, x, y, ...");
        read_traces();
      }

    private:
      [[noreturn]] void
      refuse(const std::size_t row, const std::string &cause) const
      {
        reject(table.place(row), ": ", cause, "; ", format.advice("Columns"),
               " to their names, such as name, x, y, z, or to x, y, ... for a trace to a row");
      }

      /// Neither a header that was not understood nor a row with a name may pass for a title.
      void
      check_titles() const
      {
        for (const auto &[text, line] : table.head.titles)
          {
            const Cells cells     = cells_of(text, delimiter_of(text));
            const auto  n_numbers = std::count_if(cells.begin(), cells.end(), holds_data);
            if (without_remark_sign(text).size() < text.size() || text[0] == '>' || is_stated)
              continue;
            if ((n_numbers > 1 && 2 * static_cast<std::size_t>(n_numbers) >= cells.size()) ||
                (line == table.head.titles.back().line && cells.size() == table.width(0)))
              reject(map.file.place(line), ": ", excerpt(trim(text)),
                     " is no row of numbers, and names no known columns such as x0,y0,x1,y1 or "
                     "name,x,y; ",
                     format.advice("Columns"),
                     " to their names, or to x, y, ... for a trace to a row; Skip lines leaves out "
                     "a title");
          }
      }

      /// Blanks separate too where the row has other delimiters, unless they could stand between
      /// thousands, or between numbers with decimal commas.
      Cells
      fields_of(const std::size_t row) const
      {
        Cells fields;
        for (std::size_t k = 0; k < table.width(row); ++k)
          if (const std::string_view cell = table.cell(row, k);
              cell.find_first_of(" \t") == std::string::npos)
            fields.push_back(cell);
          else
            {
              const Cells words = cells_of(cell, ' ');
              if (std::all_of(words.begin() + 1, words.end(),
                              [](const std::string_view word) {
                                return std::min(word.find_first_not_of("0123456789"),
                                                word.size()) == 3;
                              }) ||
                  (table.head.delimiter == ',' && k > 0 && *(cell.data() - 1) == ','))
                reject(table.place(row), ": ", excerpt(cell), " may be one number or several; ",
                       format.advice("Delimiter"));
              fields.insert(fields.end(), words.begin(), words.end());
            }
        fields.erase(fields.begin(), std::find_if_not(fields.begin(), fields.end(),
                                                      std::mem_fn(&std::string_view::empty)));
        while (!fields.empty() && is_padding(fields.back()))
          fields.pop_back();
        return fields;
      }

      Numbers
      numbers_in(const std::size_t row)
      {
        const Cells fields = fields_of(row);
        Numbers     numbers;
        for (const std::string_view field : fields)
          if (const std::optional<double> value = table.value_of(field, row))
            numbers.push_back(*value);
          // Scripts that convert drawings leave such debris as "10,\points=" among longer rows.
          else if (fields.size() == 2 && table.width(0) >= 4 && row > 0 && !is_error_mark(field))
            return {};
          else
            reject(table.place(row), ": field ", numbers.size() + 1,
                   field.empty() ? " is empty" : ", " + excerpt(field) + ", is not a finite number",
                   "; mend it, or ", format.advice("Skip lines = ", table.line(row)));
        return numbers;
      }

      /// A third number is a height only if it never changes: names or numbers would.
      void
      read_points(const Rows &filled)
      {
        for (std::size_t row = 0; row < rows.size(); ++row)
          if (const Numbers &numbers = rows[row];
              !numbers.empty() && (numbers.size() != filled[0].size() || numbers.size() == 1 ||
                                   (numbers.size() == 3 && numbers[2] != filled[0][2])))
            refuse(row,
                   concatenate("the row has ", numbers.size(),
                               numbers.size() == 1 ? " number, which is" : " numbers, which are",
                               " not just x and y"));
        std::size_t x = 0;
        while (table.cell(0, x).empty())
          ++x;
        read_point_rows(table, {{x, x + 1, no_column}}, map);
        map.remarks.back() += "; each is a point, and an empty row ends a trace";
      }

      /// Unless the file `is_padded`, a last point (0, 0) has two meanings.
      void
      remove_padding(const bool is_padded)
      {
        for (std::size_t row = 0; row < rows.size(); ++row)
          if (Numbers &numbers = rows[row]; format.kept.contains(table.line(row)))
            continue;
          else if (is_padded)
            while (ends_with_zeros(numbers, 2))
              numbers.resize(numbers.size() - 2);
          else if (rows.size() > 1 && numbers.size() > 4 && ends_with_zeros(numbers, 2))
            reject(table.place(row), ": the last point, (0, 0), may be padding; delete it, or ",
                   format.advice("Keep lines = ", table.line(row)));
      }

      /// A row that holds no line stays, as a stray trace among the repairs.
      void
      read_traces()
      {
        for (std::size_t row = 0; row < rows.size(); ++row)
          {
            const Numbers &numbers = rows[row];
            if (numbers.size() % 2 != 0 && numbers.size() > 1)
              refuse(row, concatenate("the row has ", numbers.size(),
                                      " numbers, which are not pairs of x and y"));
            if (row > 0 && numbers.size() == 2 && rows[row - 1].size() == 2)
              reject(table.place(row),
                     ": this row and the one above have one point each, and others "
                     "a whole trace; use one layout, or ",
                     format.advice("Skip lines"));
            located([&] { return table.place(row); },
                    [&] {
                      map.begin_feature(table.place(row));
                      map.begin_line();
                      for (std::size_t k = 0; k + 1 < numbers.size(); k += 2)
                        map.add_point(numbers[k], numbers[k + 1]);
                    });
          }
      }

      Table            &table;
      TraceMap         &map;
      const FileFormat &format;
      /// Whether `Columns` says that the rows are x, y, x, y, ...
      const bool is_stated;
      Rows       rows;
    };
  } // namespace

  void
  read_bare_rows(Table &table, TraceMap &map)
  {
    BareRows(table, map).read();
  }
} // namespace arcwave::io
