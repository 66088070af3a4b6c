#include "io/read/csv_headings.h"

#include <set>

namespace arcwave::io::csv
{
  namespace
  {
    bool
    is_usual_unit(const std::string_view word)
    {
      static const std::set<std::string_view> units = [] {
        const std::vector<std::string_view> list =
          split("m mm cm dm km um \u00B5m \u03BCm nm in inch inches ft feet mil px pixel pixels "
                "metre metres "
                "meter meters millimetre millimetres millimeter millimeters micron microns v mv uv "
                "\u00B5v "
                "\u03BCv kv volt volts a ma ampere n kn pa kpa mpa gpa hz",
                ' ');
        return std::set(list.begin(), list.end());
      }();
      return units.count(lower_case(word)) > 0 || seconds_in(word);
    }
  } // namespace

  Heading::Heading(const std::string_view cell)
  {
    const auto plain = [](const std::string_view text) {
      std::string result = simplified(text);
      result.erase(0, result.find_first_not_of("#'"));
      result.erase(result.find_last_not_of("'/") + 1);
      return result;
    };
    const std::size_t bracket = cell.find_first_of("([");
    name = full_name = plain(cell.substr(0, bracket));
    if (bracket != std::string_view::npos)
      unit = trim(cell.substr(bracket + 1, cell.find_first_of(")]", bracket) - bracket - 1));
    else if (const std::size_t gap = cell.find_last_of(" _/");
             gap != std::string_view::npos && is_usual_unit(cell.substr(gap + 1)))
      {
        std::string_view before = cell.substr(0, gap);
        if (before == "in" || (before.size() > 3 && before.substr(before.size() - 3) == " in"))
          before.remove_suffix(2);
        name = plain(before);
        unit = cell.substr(gap + 1);
      }
  }

  Cells
  headings_of(const std::string_view record, const char delimiter)
  {
    Cells cells;
    for (std::string &cell : cells_of(record, delimiter))
      if (delimiter == ' ' && !cells.empty() && cell.find_first_of("([") == 0 &&
          cells.back().find_first_of("([") == std::string::npos)
        cells.back() += " " + cell;
      else
        cells.push_back(std::move(cell));
    return cells;
  }

  std::string_view
  without_remark_sign(const std::string_view line)
  {
    std::string_view  rest = trim(line);
    const std::size_t text = rest.find_first_not_of("#%/");
    if (text == 0)
      return line;
    rest = trim(rest.substr(std::min(text, rest.size())));
    if (const std::size_t colon = rest.find(':'); colon < rest.find_first_of(",;|\t"))
      rest = trim(rest.substr(colon + 1));
    return rest;
  }

  std::optional<std::string>
  unit_in(const std::string_view cell)
  {
    if (is_usual_unit(cell))
      return std::string(cell);
    const Heading heading(cell);
    if (heading.name.empty() && !heading.unit.empty() && !number_in(heading.unit))
      return heading.unit;
    return {};
  }

  std::optional<double>
  seconds_in(const std::string_view unit)
  {
    static constexpr std::pair<std::string_view, double> prefixes[] = {
      {"", 1},          {"m", 1e-3},      {"milli", 1e-3}, {"u", 1e-6},
      {"\u00B5", 1e-6}, {"\u03BC", 1e-6}, {"mu", 1e-6},    {"micro", 1e-6},
      {"n", 1e-9},      {"nano", 1e-9},   {"p", 1e-12},    {"pico", 1e-12}};
    const std::string word = simplified(unit);
    for (const auto &[prefix, seconds] : prefixes)
      if (word.compare(0, prefix.size(), prefix) == 0)
        for (const std::string_view second : {"s", "sec", "secs", "second", "seconds"})
          if (word.compare(prefix.size(), std::string::npos, second) == 0)
            return seconds;
    return {};
  }
} // namespace arcwave::io::csv
