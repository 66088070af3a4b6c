#include "io/read/signal_layout.h"

#include "io/limits.h"
#include "io/read/signal_lines.h"

#include <utility>

namespace arcwave::io
{
  namespace
  {
    using Line = SignalLines::Line;

    bool
    is_one_of(const std::string_view name, const std::string_view names)
    {
      const std::vector<std::string_view> list = split(names, ' ');
      return std::find(list.begin(), list.end(), name) != list.end();
    }

    bool
    names_time(const std::string &cell)
    {
      const csv::Heading heading(cell);
      return is_one_of(heading.name,
                       "time t times timeaxis x xaxis xvalue zeit temps tiempo tempo") ||
             csv::seconds_in(heading.name) || csv::seconds_in(heading.unit);
    }

    bool
    names_count(const std::string &cell)
    {
      return cell == "#" || is_one_of(csv::Heading(cell).name,
                                      "sequence index sample samples point points n nr no no. i");
    }

    bool
    is_sample(const Line &line, const SignalLines &head)
    {
      return !line.is_remark && line.has_number(head.positions[0]);
    }

    bool
    is_header(const Line &line, const SignalLines &head)
    {
      return line.cells.size() > head.positions.back() &&
             std::any_of(head.positions.begin(), head.positions.end(),
                         [&](const std::size_t i) { return names_time(line.cells[i]); });
    }

    bool
    has_units_only(const Line &line, const SignalLines &head)
    {
      return std::all_of(head.positions.begin(), head.positions.end(), [&](const std::size_t i) {
        const std::string cell = line.cell(i);
        return cell.empty() || csv::unit_in(cell) || simplified(cell) == "sequence";
      });
    }

    /// A title may be a number, so the samples begin below the last header before three in a row.
    std::size_t
    find_first_sample(const SignalLines &head)
    {
      const std::vector<Line> &lines = head.lines;
      std::size_t              first = lines.size();
      for (std::size_t k = 0, run = 0; k < lines.size() && run < 3; ++k)
        {
          run = is_sample(lines[k], head) ? run + 1 : 0;
          if (run > 0)
            first = std::min(first, k);
          else if (is_header(lines[k], head))
            first = lines.size();
        }
      return first;
    }

    /// The lines above the samples. Either may be empty.
    struct Headings
    {
      Headings(const std::string &file, const SignalLines &head, std::size_t first_sample)
      {
        std::vector<Line> above;
        for (std::size_t k = 0; k < first_sample; ++k)
          if (const Line &line = head.lines[k]; !line.is_remark || is_header(line, head) ||
                                                above.empty() || !is_header(above.back(), head) ||
                                                has_units_only(line, head))
            above.push_back(line);
        if (above.empty())
          return;
        names = above.back();
        if (above.size() == 1)
          return;

        const Line       &before = above[above.size() - 2];
        const std::size_t last   = head.positions.back();
        if (has_units_only(names, head) && before.cells.size() > last)
          units = std::exchange(names, before);
        // A clock's time among the settings is no header.
        else if (!is_header(names, head) && is_header(before, head) &&
                 before.cell(last).find(':') == std::string::npos)
          {
            if (names.has_number(last))
              reject(file, ":", names.start.line, ": ", excerpt(names.cell(head.positions[0])),
                     " is not a finite number");
            units = std::exchange(names, before);
          }
      }

      SignalLayout::Column
      column(const std::size_t position) const
      {
        const std::string heading = names.cell(position), unit = csv::Heading(heading).unit;
        const std::string own = unit.empty() && csv::seconds_in(heading) ? heading : unit;
        return {position, heading.empty() ? std::to_string(position + 1) : heading,
                csv::unit_in(units.cell(position)).value_or(own)};
      }

      template <typename Test>
      bool
      passes(const std::size_t position, const Test &test) const
      {
        return test(names.cell(position)) || test(units.cell(position));
      }

      Line names{}, units{};
    };

    /// Without a heading, it is the first column, unless the settings give the step and that column
    /// goes up and down.
    std::optional<std::size_t>
    find_time(const SignalLines &head, const Headings &headings, const bool has_increment)
    {
      using Test                 = bool (*)(const std::string &);
      const Test is_plainly_time = [](const std::string &cell) {
        return csv::Heading(cell).name == "time";
      };
      for (const Test test : {is_plainly_time, &names_time, &names_count})
        for (const std::size_t position : head.positions)
          if (headings.passes(position, test))
            return position;

      std::vector<double> values;
      for (const Line &line : head.lines)
        if (is_sample(line, head))
          values.push_back(csv::number_in(line.cells[head.positions[0]]).value_or(0));
      if (head.positions.size() > 1 &&
          (!has_increment ||
           (std::is_sorted(values.begin(), values.end()) && values[0] < values.back())))
        return head.positions[0];
      return {};
    }
  } // namespace

  SignalLayout::SignalLayout(const std::string &file, const std::string_view contents)
  {
    const SignalLines head(contents);
    const std::size_t first = head.positions.empty() ? head.lines.size() : find_first_sample(head);
    if (first == head.lines.size())
      reject(file, ": no samples were found within the first ", limits::title_lines,
             " lines; a signal has the columns time,value");
    first_sample = head.lines[first].start;

    const Headings headings(file, head, first);
    header = headings.names.cells;
    if (header.size() > 1 && header.size() <= head.positions.back() &&
        first_sample.delimiter == ',' && std::any_of(header.begin(), header.end(), names_time))
      reject(file, ":", first_sample.line, ": the rows have ", head.positions.back() + 1,
             " fields and the header ", header.size(),
             "; decimal commas need semicolons between fields");

    start = head.time_setting("start t0 xorg xorigin xzero xstart starttime");
    increment =
      head.time_setting("increment tinc xinc xincr xincrement sampleinterval samplinginterval "
                        "sampleperiod samplingperiod timeinterval timestep dt deltat deltax");
    if (const auto rate =
          head.rate_setting("samplerate samplingrate samplingfrequency samplefrequency fs");
        rate && !increment)
      increment = 1 / *rate;
    time_unit = head.setting("horizontalunits horizontalunit xunits xunit timeunit").value_or("");

    const std::optional<std::size_t> time_position =
      find_time(head, headings, increment.has_value());
    if (time_position)
      {
        time           = headings.column(*time_position);
        counts_samples = headings.passes(*time_position, names_count);
        time_unit      = time->unit.empty() ? time_unit : time->unit;
      }
    // pandas leaves its column of row numbers without a heading.
    const auto counts = [&](const std::size_t position) {
      return names_count(headings.names.cell(position)) ||
             (position == 0 && !header.empty() && headings.names.cell(0).empty());
    };
    for (const std::size_t position : head.positions)
      if (position != time_position && (head.positions.size() == 2 || !counts(position)))
        channels.push_back(headings.column(position));
    if (channels.empty())
      reject(file, ": there are times, but no column of values");
  }
} // namespace arcwave::io
