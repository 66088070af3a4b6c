#include "io/read/signal_lines.h"

#include "io/limits.h"

namespace arcwave::io
{
  namespace
  {
    using csv::Cells;
    using Line = SignalLines::Line;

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
      // A single column shows no delimiter, and the settings above it most likely have commas.
      return best && line.find(*best) == std::string_view::npos ? ',' : best;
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
            if (value.empty() && (key.name == "start" || key.name == "increment") && i > 0 &&
                k + 1 < lines.size() && lines[k + 1].has_number(i))
              value = lines[k + 1].cells[i];
            else if (value.empty() && i + 1 < cells.size())
              value = cells[i + 1];
            if (!value.empty() && !csv::number_in(cells[i]))
              settings.try_emplace(key.name, value + key.unit);
          }
      return settings;
    }

  } // namespace

  SignalLines::SignalLines(const std::string_view contents)
    : lines(first_lines(contents))
    , positions(split_lines(lines))
    , settings(find_settings(lines))
  {}

  std::optional<std::string>
  SignalLines::setting(const std::string_view names) const
  {
    for (const std::string_view name : split(names, ' '))
      if (const auto found = settings.find(std::string(name)); found != settings.end())
        return found->second;
    return {};
  }

  std::optional<double>
  SignalLines::time_setting(const std::string_view names) const
  {
    for (const std::string_view name : split(names, ' '))
      {
        const std::string text   = setting(name).value_or("");
        const std::size_t end    = text.find_last_of("0123456789") + 1;
        const auto        number = csv::number_in(text.substr(0, end));
        const auto        unit   = end == text.size() ? 1. : csv::seconds_in(text.substr(end));
        if (number && unit)
          return *number * *unit;
      }
    return {};
  }

  std::optional<double>
  SignalLines::rate_setting(const std::string_view names) const
  {
    const std::string text   = setting(names).value_or("");
    const std::size_t end    = text.find_last_of("0123456789") + 1;
    const auto        number = csv::number_in(text.substr(0, end));
    const std::string unit   = lower_case(trim(std::string_view(text).substr(end)));
    for (const auto &[prefix, factor] : {std::pair("", 1.), {"k", 1e3}, {"m", 1e6}, {"g", 1e9}})
      for (const char *base : {"", "hz", "s/s", "sa/s", "sps"})
        if (number.value_or(0) > 0 && unit == concatenate(prefix, base))
          return factor * number.value_or(0);
    return {};
  }
} // namespace arcwave::io
