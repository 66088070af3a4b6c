#include "program/read/signals/signal_layout.h"

#include "program/limits.h"
#include "program/read/signals/instrument_settings.h"

namespace arcwave::io
{
  namespace
  {
    /// So many rows, spread over the file, show which columns hold numbers.
    constexpr std::size_t inspected_rows = 200;

    bool
    is_time(const Heading &heading)
    {
      return is_one_of(heading.name, "time t times timeaxis zeit temps tiempo tempo");
    }

    bool
    may_be_time(const Heading &heading)
    {
      return is_one_of(heading.name, "x xaxis xvalue") || seconds_in(heading.name) ||
             seconds_in(heading.unit);
    }

    bool
    is_count(const Heading &heading)
    {
      return heading.text == "#" ||
             is_one_of(heading.name, "sequence index sample samples point points n nr no no. i");
    }

    /// The settings "Time, 12:30:05" and "X_Dimension, Time" are none.
    bool
    is_header(const Headings &headings)
    {
      return std::count_if(headings.begin(), headings.end(), is_time) == 1 &&
             headings.size() > (is_time(headings[0]) ? 1 : 2) &&
             std::none_of(headings.begin(), headings.end(), [](const Heading &heading) {
               return heading.text.find_first_of(":=") != std::string::npos ||
                      number_in(heading.text);
             });
    }

    /// The columns that have a number in most rows.
    std::vector<std::size_t>
    columns_of_numbers(const Table &table)
    {
      std::vector<std::size_t> counts;
      std::size_t              n_rows = 0;
      for (std::size_t row = 0; row < table.n_rows();
           row += 1 + table.n_rows() / inspected_rows, ++n_rows)
        {
          counts.resize(std::max(counts.size(), std::min(table.width(row), limits::table_columns)));
          for (std::size_t k = 0; k < counts.size(); ++k)
            counts[k] += number_in(table.cell(row, k)) ? 1 : 0;
        }
      std::vector<std::size_t> positions;
      for (std::size_t k = 0; k < counts.size(); ++k)
        if (2 * counts[k] > n_rows)
          positions.push_back(k);
      return positions;
    }

    /// Of a file whose header does not say "time". They are in the line above the samples, or above
    /// a line of units, which Rigol begins with "Sequence".
    Headings
    headings_among_titles(const Table &table, const std::vector<std::size_t> &positions)
    {
      const std::vector<TableHead::Title> &titles = table.head.titles;
      const auto                           split  = [&](const std::size_t from_end) {
        const std::string_view text = from_end > titles.size() ?
                                                                   "" :
                                                                   without_remark_sign(titles[titles.size() - from_end].text);
        const char             delimiter =
          positions.size() == 1 && delimiter_of(text) == ' ' ? ',' : delimiter_of(text);
        return to_headings(cells_of(text, delimiter), delimiter, table.file.format);
      };
      Headings last = split(1), before = split(2);
      if (last.size() > 1 && last.size() <= positions.back() && table.head.delimiter == ',' &&
          std::any_of(last.begin(), last.end(), may_be_time))
        reject(table.place(0), ": the rows have ", positions.back() + 1, " fields and the header ",
               last.size(), "; decimal commas need semicolons between fields");
      // A setting has its value behind its name. Keysight calls its channels 1, 2, ...
      if (last.size() <= positions.back() ||
          last[0].text.find_first_of(":=") != std::string::npos ||
          (last.size() > 1 && last[1].text.find_first_of("+-.0123456789") == 0 &&
           !may_be_time(last[0])))
        return {};
      if (before.size() <= positions.back() ||
          !std::all_of(positions.begin(), positions.end(), [&](const std::size_t k) {
            return unit_in(last[k].text) || last[k].text.empty() || last[k].name == "sequence";
          }))
        return last;
      for (const std::size_t k : positions)
        if (last[k].name == "sequence")
          before[k] = last[k];
        else
          before[k].unit = unit_in(last[k].text).value_or(before[k].unit);
      return before;
    }

    /// Without a heading, it is the first column, unless the settings give the step and that column
    /// goes up and down.
    std::size_t
    find_time(const Table                    &table,
              const std::vector<std::size_t> &positions,
              const Headings                 &headings)
    {
      if (positions.size() == 1)
        return positions[0] < headings.size() && is_time(headings[positions[0]]) ? positions[0] :
                                                                                   no_column;
      for (const auto test : {is_time, may_be_time, is_count})
        for (const std::size_t position : positions)
          if (position < headings.size() && test(headings[position]))
            return position;
      const auto value = [&](const std::size_t row) {
        return number_in(table.cell(row, positions[0])).value_or(0);
      };
      bool rises = value(0) < value(table.n_rows() - 1);
      for (std::size_t row = 1; row < table.n_rows(); ++row)
        rises = rises && value(row - 1) <= value(row);
      return rises || !InstrumentSettings(table).increment() ? positions[0] : no_column;
    }
  } // namespace

  SignalLayout::SignalLayout(const DataFile &file)
    : table(file, is_header)
  {
    const std::vector<std::size_t> positions = columns_of_numbers(table);
    if (positions.empty())
      reject(file.name(), ": no samples were found within the first ", limits::title_lines,
             " lines; a signal has the columns time,value, or ", file.format.advice("Columns"));
    if (!table.head.headings.empty() && positions.back() >= table.head.headings.size())
      reject(table.place(0), ": the rows have ", positions.back() + 1, " fields and the header ",
             table.head.headings.size(),
             table.head.delimiter == ',' ?
               "; decimal commas need semicolons between fields. Otherwise " :
               "; ",
             file.format.advice("Columns"));
    const Headings headings =
      table.head.headings.empty() ? headings_among_titles(table, positions) : table.head.headings;
    const auto column = [&](const std::size_t position) {
      if (position >= headings.size() || headings[position].text.empty())
        return Column{position, std::to_string(position + 1)};
      const Heading &heading = headings[position];
      return Column{position, heading.text,
                    heading.unit.empty() && seconds_in(heading.text) ? heading.text : heading.unit};
    };

    const std::size_t time_position = find_time(table, positions, headings);
    time_unit                       = InstrumentSettings(table).time_unit();
    if (time_position != no_column)
      {
        time           = column(time_position);
        counts_samples = time_position < headings.size() && is_count(headings[time_position]);
        time_unit      = time->unit.empty() ? time_unit : time->unit;
      }
    // pandas leaves its column of row numbers without a heading, and Columns calls it -.
    const auto is_no_channel = [&](const std::size_t k) {
      return k < headings.size() &&
             (headings[k].text == "-" ||
              (positions.size() > 2 &&
               (is_count(headings[k]) || (k == 0 && headings[0].text.empty()))));
    };
    for (const std::size_t position : positions)
      if (position != time_position && !is_no_channel(position))
        channels.push_back(column(position));
    if (channels.empty())
      reject(file.name(), ": there are times, but no column of values");
  }
} // namespace arcwave::io
