#include "program/read/tables/headings.h"

#include "program/limits.h"

namespace arcwave::io
{
  namespace
  {
    /// In lower case, and with u for the prefix micro. That is the byte B5 in all of Windows' code
    /// pages for the Latin, Greek and Cyrillic scripts.
    std::string
    plain_unit(const std::string_view word)
    {
      for (const std::string_view micro : {"\u00B5", "\u03BC", "\\xB5"})
        if (word.substr(0, micro.size()) == micro)
          return "u" + simplified(word.substr(micro.size()));
      return simplified(word);
    }

    bool
    is_usual_unit(const std::string_view word)
    {
      return seconds_in(word) ||
             is_one_of(plain_unit(word),
                       "m mm cm dm km um nm in inch inches ft feet mil px pixel pixels metre "
                       "metres meter meters millimetre millimetres millimeter millimeters micron "
                       "microns deg degree degrees v mv uv kv volt volts a ma ampere n kn pa kpa "
                       "mpa gpa hz");
    }
  } // namespace

  Heading::Heading(const std::string_view cell)
    : text(text_of(cell))
  {
    const auto plain = [](const std::string_view words) {
      std::string result = simplified(words);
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

  Headings
  to_headings(const Cells &cells, const char delimiter, const FileFormat &format)
  {
    Headings headings;
    for (const std::string_view cell : cells)
      if (delimiter == ' ' && !headings.empty() && cell.find_first_of("([") == 0 &&
          headings.back().unit.empty())
        headings.back() = Heading(headings.back().text + " " + std::string(cell));
      else if (headings.size() < limits::table_columns)
        headings.emplace_back(format.renamed(cell));
    return headings;
  }

  std::size_t
  find_column(const Headings &headings, const std::vector<std::string> &names)
  {
    for (const std::string &name : names)
      for (const auto part : {&Heading::full_name, &Heading::name})
        if (const auto found = std::find_if(headings.begin(), headings.end(),
                                            [&, wanted = simplified(name)](const Heading &heading) {
                                              return heading.*part == wanted;
                                            });
            found != headings.end())
          return found - headings.begin();
    return no_column;
  }

  std::string_view
  without_remark_sign(const std::string_view line)
  {
    const std::string_view rest = trim(line);
    const std::size_t      text = std::min(rest.find_first_not_of("#%/"), rest.size());
    return text == 0 ? line : trim(rest.substr(text));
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
      {"", 1},         {"m", 1e-3}, {"milli", 1e-3}, {"u", 1e-6},  {"mu", 1e-6},
      {"micro", 1e-6}, {"n", 1e-9}, {"nano", 1e-9},  {"p", 1e-12}, {"pico", 1e-12}};
    const std::string word = plain_unit(unit);
    for (const auto &[prefix, seconds] : prefixes)
      if (word.compare(0, prefix.size(), prefix) == 0 &&
          is_one_of(word.substr(prefix.size()), "s sec secs second seconds"))
        return seconds;
    return {};
  }
} // namespace arcwave::io
