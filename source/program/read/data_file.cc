#include "program/read/data_file.h"

#include "program/limits.h"

namespace arcwave::io
{
  namespace
  {
    FileFormat::Lines
    read_lines(const Entry &entry)
    {
      FileFormat::Lines lines;
      for (const Entry &item : entry.items(','))
        {
          const std::vector<Entry> ends = item.items(':');
          if (ends.empty() || ends.size() > 2)
            entry.reject(excerpt(item.value), " is neither a line's number nor first:last");
          const std::size_t first = ends[0].count(1, limits::file_bytes);
          lines.ranges.emplace_back(first, ends.back().count(first, limits::file_bytes));
        }
      return lines;
    }

    /// One of the `marks`, which is typed as it is or by its name. Zero for `auto`.
    char
    read_mark(const Entry &entry, const std::vector<std::string> &names, const std::string &marks)
    {
      if (entry.is_automatic())
        return 0;
      if (entry.value.size() == 1 && marks.find(entry.value) != std::string::npos)
        return entry.value[0];
      return marks[entry.blame([&] { return choose(entry.value, names, "mark"); })];
    }

    void
    read_columns(const Entry &entry, FileFormat &format)
    {
      for (const Entry &item : entry.items(','))
        if (const std::size_t colon = item.value.rfind(':'); colon == std::string::npos)
          format.columns.push_back(item.value);
        else
          format.new_names[simplified(item.value.substr(0, colon))] =
            trim(item.value.substr(colon + 1));
      if (!format.columns.empty() && !format.new_names.empty())
        entry.reject("either name all columns in their order, or rename some as 'heading: name'");
    }
  } // namespace

  FileFormat::FileFormat(const Entries &entries, std::string name)
    : subsection(std::move(name))
  {
    const auto entry = [&](const char *key) { return entries(subsection, key); };
    if (const Entry given = entry("Encoding"); !given.is_automatic())
      given.blame([&] { return decode("", encoding = given.value); });
    delimiter =
      read_mark(entry("Delimiter"), {"comma", "semicolon", "tab", "bar", "space"}, ",;\t| ");
    decimal_mark = read_mark(entry("Decimal mark"), {"point", "comma"}, ".,");
    read_columns(entry("Columns"), *this);
    skipped = read_lines(entry("Skip lines"));
    kept    = read_lines(entry("Keep lines"));

    if (const auto system = entries.find(subsection, "Reference system");
        system && !system->is_automatic())
      reference_system = system->value;
    if (const auto heights = entries.find(subsection, "Ignore heights"))
      ignores_heights = heights->flag();
    if (const auto given = entries.find(subsection, "Breaks"); given && !given->is_automatic())
      breaks = given->blame([&] {
        return choose(given->value, {"split", "join"}, "value");
      }) == 0 ?
                 Breaks::split :
                 Breaks::join;
    if (const auto list = entries.find(subsection, "Layers"))
      for (const Entry &layer : list->items(','))
        layers.push_back(layer.value);
  }

  bool
  FileFormat::Lines::contains(const std::size_t line) const
  {
    return std::any_of(ranges.begin(), ranges.end(), [&](const auto &range) {
      return range.first <= line && line <= range.second;
    });
  }

  std::string
  FileFormat::renamed(const std::string_view heading) const
  {
    const auto found = new_names.find(simplified(heading));
    return found == new_names.end() ? std::string(heading) : found->second;
  }
} // namespace arcwave::io
