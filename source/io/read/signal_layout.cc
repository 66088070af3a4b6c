#include "io/read/signal_layout.h"

#include "io/limits.h"

#include <map>

namespace arcwave::io
{
  namespace
  {
    using csv::Cells;

    struct Line
    {
      csv::Cursor      start;
      std::string_view text;
      bool             is_remark;
      Cells            cells{};

      bool
      has_number(const std::size_t position) const
      {
        return position < cells.size() && csv::number_in(cells[position]);
      }
    };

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

    /// The lines that are not empty, far enough to pass any titles and settings.
    std::vector<Line>
    first_lines(const std::string_view contents)
    {
      constexpr std::size_t longest_line = 4096;
      std::vector<Line>     lines;
      for (csv::Cursor cursor{contents};
           !cursor.rest.empty() && lines.size() < 2 * limits::title_lines;)
        {
          const csv::Cursor      start = cursor;
          const std::string_view text  = cursor.next_line().substr(0, longest_line);
          if (text.find_first_not_of(" \t,;|\"") != std::string_view::npos)
            lines.push_back({start, text, csv::without_remark_sign(text).size() < text.size()});
        }
      return lines;
    }

    /// The delimiter that gives most numbers and least text, or none if there is no number.
    std::optional<char>
    delimiter_of(const std::string_view line)
    {
      std::optional<char> best;
      int                 best_score = 0;
      for (const char delimiter : csv::delimiters)
        {
          int n_numbers = 0, n_texts = 0;
          for (const std::string &cell : csv::cells_of(line, delimiter))
            if (!cell.empty())
              ++(cell.back() != ',' && csv::number_in(cell) ? n_numbers : n_texts);
          if (n_numbers > 0 && (!best || 2 * n_numbers - n_texts > best_score))
            {
              best       = delimiter;
              best_score = 2 * n_numbers - n_texts;
            }
        }
      return best;
    }

    /// Splits the lines, and returns the positions of the numbers in most of the later ones.
    std::vector<std::size_t>
    split_lines(std::vector<Line> &lines)
    {
      std::map<std::pair<char, std::vector<std::size_t>>, std::size_t> votes;
      for (std::size_t k = lines.size() / 2; k < lines.size(); ++k)
        if (const auto delimiter = delimiter_of(lines[k].text); delimiter && !lines[k].is_remark)
          {
            const Cells              cells = csv::cells_of(lines[k].text, *delimiter);
            std::vector<std::size_t> positions;
            for (std::size_t i = 0; i < cells.size(); ++i)
              if (csv::number_in(cells[i]))
                positions.push_back(i);
            votes[{*delimiter, positions}] += positions.size();
          }
      if (votes.empty())
        return {};
      const auto &[delimiter, positions] =
        std::max_element(votes.begin(), votes.end(), [](const auto &a, const auto &b) {
          return a.second < b.second;
        })->first;
      for (Line &line : lines)
        {
          const std::string_view text = csv::without_remark_sign(line.text);
          line.start.delimiter        = delimiter;
          line.cells                  = csv::headings_of(text, delimiter);
          // NumPy writes a header as it was typed, whatever separates the numbers.
          for (const char other : csv::delimiters)
            if (line.is_remark && line.cells.size() <= positions.back())
              line.cells = csv::headings_of(text, other);
        }
      return positions;
    }

    /// A setting's value lies behind its name, beside it, or below it as in Rigol's files.
    std::map<std::string, std::string>
    find_settings(const std::vector<Line> &lines)
    {
      std::map<std::string, std::string> settings;
      for (std::size_t k = 0; k < lines.size(); ++k)
        for (std::size_t i = 0; i < lines[k].cells.size(); ++i)
          {
            const Cells       &cells = lines[k].cells;
            const std::size_t  sign  = std::min(cells[i].find_first_of("=:"), cells[i].size());
            const csv::Heading key(cells[i].substr(0, sign));
            std::string        value(
                     trim(std::string_view(cells[i]).substr(std::min(sign + 1, cells[i].size()))));
            if (value.empty() && is_one_of(key.name, "start increment") && i > 0 &&
                k + 1 < lines.size() && lines[k + 1].has_number(i))
              value = lines[k + 1].cells[i];
            else if (value.empty() && i + 1 < cells.size())
              value = cells[i + 1];
            if (!value.empty() && !csv::number_in(cells[i]))
              settings.try_emplace(key.name, value + key.unit);
          }
      return settings;
    }

    /// The first of the settings `names` that is a number, in seconds if a unit follows it.
    std::optional<double>
    time_setting(const std::map<std::string, std::string> &settings, const std::string_view names)
    {
      for (const std::string_view name : split(names, ' '))
        if (const auto found = settings.find(std::string(name)); found != settings.end())
          {
            const std::string_view text   = found->second;
            const std::size_t      end    = text.find_last_of("0123456789") + 1;
            const auto             number = csv::number_in(text.substr(0, end));
            const auto unit = end == text.size() ? 1. : csv::seconds_in(text.substr(end));
            if (number && unit)
              return *number * *unit;
          }
      return {};
    }
  } // namespace

  SignalLayout::SignalLayout(const std::string &file, const std::string_view contents)
  {
    std::vector<Line>              lines     = first_lines(contents);
    const std::vector<std::size_t> positions = split_lines(lines);
    if (positions.empty())
      reject(file, ": no samples were found within the first ", limits::title_lines,
             " lines; a signal has the columns time,value");

    const auto is_sample = [&](const Line &line) {
      return !line.is_remark && line.has_number(positions[0]);
    };
    const auto cell = [](const Line &line, const std::size_t position) {
      return position < line.cells.size() ? line.cells[position] : "";
    };
    const auto is_header = [&](const Line &line) {
      return line.cells.size() > positions.back() &&
             std::any_of(positions.begin(), positions.end(),
                         [&](const std::size_t i) { return names_time(line.cells[i]); });
    };

    // A title may be a number, so the samples begin below the last header before three in a row.
    const auto run   = std::search_n(lines.begin(), lines.end(), 3, true,
                                     [&](const Line &line, bool) { return is_sample(line); });
    const auto above = std::find_if(std::make_reverse_iterator(run), lines.rend(), is_header);
    const auto first =
      std::find_if(above == lines.rend() ? lines.begin() : above.base(), lines.end(), is_sample);
    if (first == lines.end())
      reject(file, ": there are no rows below the header");
    first_sample = first->start;

    // Above the samples are the headings, and then perhaps the units. Remarks may lie between.
    const Line *names = nullptr, *units = nullptr;
    for (auto line = first; line != lines.begin() && names == nullptr;)
      if (--line; units == nullptr && line != lines.begin() &&
                  std::all_of(positions.begin(), positions.end(), [&](const std::size_t i) {
                    return cell(*line, i).empty() || csv::unit_in(cell(*line, i)) ||
                           cell(*line, i) == "Sequence";
                  }))
        units = &*line;
      else if (is_header(*line) || above == lines.rend() || !line->is_remark)
        names = &*line;
    if (names != nullptr && !is_header(*names) && names != &lines.front() && is_header(names[-1]))
      {
        if (!names->is_remark && names->has_number(positions.back()) &&
            cell(names[-1], positions.back()).find(':') == std::string::npos)
          reject(file, ":", names->start.line, ": ", excerpt(cell(*names, positions[0])),
                 " is not a finite number");
        // Units that are not usual ones.
        units = names--;
      }
    if (units != nullptr && is_header(*units) && !is_header(*names) &&
        names->cells.size() <= positions.back())
      names = units;
    if (names != nullptr)
      header = names->cells;

    const auto settings = find_settings(lines);
    start               = time_setting(settings, "start t0 xorg xorigin xzero xstart starttime");
    increment =
      time_setting(settings, "increment tinc xinc xincr xincrement sampleinterval samplinginterval "
                             "sampleperiod samplingperiod timeinterval timestep dt deltat deltax");
    for (const char *name : {"horizontalunits", "horizontalunit", "xunits", "xunit", "timeunit"})
      if (settings.count(name) > 0)
        time_unit = settings.at(name);

    for (const std::size_t i : positions)
      {
        const std::string  heading = names != nullptr ? cell(*names, i) : "";
        const std::string  below   = units != nullptr ? cell(*units, i) : "";
        const csv::Heading parts(heading);
        channels.push_back(
          {i, heading.empty() ? std::to_string(i + 1) : heading,
           csv::unit_in(below).value_or(
             parts.unit.empty() && csv::seconds_in(heading) ? heading : parts.unit)});
      }

    // Without a heading, the times are the first column, unless it is a channel that goes up and
    // down.
    const auto named = [&](const auto &test) {
      return std::find_if(channels.begin(), channels.end(), [&](const Column &column) {
        return test(column.heading) || (units != nullptr && test(cell(*units, column.position)));
      });
    };
    auto column = named([](const std::string &text) { return csv::Heading(text).name == "time"; });
    column      = column != channels.end() ? column : named(names_time);
    if (column == channels.end())
      column = named(names_count);
    if (column == channels.end() && channels.size() > 1)
      {
        std::vector<double> values;
        for (auto line = first; line != lines.end(); ++line)
          if (is_sample(*line))
            values.push_back(csv::number_in(line->cells[positions[0]]).value_or(0));
        if (!increment ||
            (std::is_sorted(values.begin(), values.end()) && values[0] < values.back()))
          column = channels.begin();
      }
    if (column != channels.end() && channels.size() > 1)
      {
        time           = *column;
        counts_samples = names_count(time->heading) ||
                         (units != nullptr && names_count(cell(*units, time->position)));
        time_unit = time->unit.empty() ? time_unit : time->unit;
        channels.erase(column);
        channels.erase(
          std::remove_if(channels.begin(), channels.end() - 1,
                         [](const Column &other) { return names_count(other.heading); }),
          channels.end() - 1);
      }
    else if (column != channels.end())
      reject(file, ": there are times, but no column of values");
  }
} // namespace arcwave::io
