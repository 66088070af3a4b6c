#include "io/read/trace_columns.h"

#include "io/text.h"

namespace arcwave::io
{
  namespace
  {
    /// The names of x and y of the first candidate that the header has with each of the affixes,
    /// which stand before or behind.
    ColumnNames
    coordinate_names(const ColumnNames &header, const ColumnNames &affixes)
    {
      for (const auto &[x, y] : {std::pair("x", "y"),
                                 {"easting", "northing"},
                                 {"east", "north"},
                                 {"e", "n"},
                                 {"lon", "lat"},
                                 {"long", "lat"},
                                 {"lng", "lat"},
                                 {"longitude", "latitude"}})
        for (const bool before : {true, false})
          {
            ColumnNames names;
            for (const std::string &affix : affixes)
              for (const char *axis : {x, y})
                names.push_back(before ? affix + axis : axis + affix);
            if (std::all_of(names.begin(), names.end(),
                            [&](const std::string &one) { return has_column(header, one); }))
              return names;
          }
      return {};
    }
  } // namespace

  ColumnNames
  to_column_names(const std::string_view line)
  {
    const char *separators = line.find_first_of(",;|\t") == std::string_view::npos ? " " : ",;|\t";
    ColumnNames names;
    for (std::size_t begin = 0, end = 0; begin < line.size(); begin = end + 1)
      {
        end                         = std::min(line.find_first_of(separators, begin), line.size());
        const std::string_view cell = line.substr(begin, end - begin);
        std::string            word = simplified(cell.substr(0, cell.find_first_of("([")));
        word.erase(0, word.find_first_not_of("#\"'"));
        word.erase(word.find_last_not_of("\"'") + 1);
        names.push_back(word);
      }
    return names;
  }

  bool
  has_column(const ColumnNames &header, const std::string &name)
  {
    return std::find(header.begin(), header.end(), name) != header.end();
  }

  std::string
  first_column_of(const ColumnNames &header, const ColumnNames &candidates)
  {
    const auto found =
      std::find_first_of(candidates.begin(), candidates.end(), header.begin(), header.end());
    return found == candidates.end() ? "" : *found;
  }

  ColumnNames
  row_coordinates(const ColumnNames &header)
  {
    for (const int first : {0, 1})
      {
        ColumnNames names;
        for (int k = first;; ++k)
          {
            const ColumnNames next = coordinate_names(header, {std::to_string(k)});
            if (next.empty())
              break;
            names.insert(names.end(), next.begin(), next.end());
          }
        if (names.size() >= 4)
          return names;
      }
    for (const ColumnNames &ends : {ColumnNames{"start", "end"},
                                    {"begin", "end"},
                                    {"beg", "end"},
                                    {"from", "to"},
                                    {"first", "last"},
                                    {"a", "b"},
                                    {"s", "e"}})
      if (ColumnNames names = coordinate_names(header, ends); !names.empty())
        return names;
    return {};
  }

  ColumnNames
  point_coordinates(const ColumnNames &header)
  {
    for (const char *affix : {"", "pt", "point", "coord", "vertex", "utm", "pos"})
      if (ColumnNames names = coordinate_names(header, {affix}); !names.empty())
        return names;
    return {};
  }
} // namespace arcwave::io
