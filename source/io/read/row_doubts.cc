#include "io/read/row_doubts.h"

#include "io/read/degrees.h"

#include <algorithm>
#include <cmath>

namespace arcwave::io
{
  namespace
  {
    using Rows = std::vector<std::vector<XY>>;

    /// A table has a few columns. Wider rows are traces with as many points each.
    constexpr std::size_t most_points = 6;

    /// No map has the first points of all its traces so much closer to each other than to the rest.
    constexpr double separation = 100;

    /// Whether a column has whole numbers that each last for some rows, or that count the rows.
    bool
    holds_names(const Rows &rows, const std::size_t column)
    {
      const auto value   = [&](const std::size_t k) { return rows[k][column / 2][column % 2]; };
      bool       gathers = rows.size() >= 4,
           counts        = rows.size() >= 2 && (value(0) == 0 || value(0) == 1);
      for (std::size_t k = 0; k < rows.size(); ++k)
        {
          gathers = gathers && value(k) == std::floor(value(k)) &&
                    ((k > 0 && value(k - 1) == value(k)) ||
                     (k + 1 < rows.size() && value(k + 1) == value(k)));
          counts = counts && value(k) == value(0) + static_cast<double>(k);
        }
      // The ends of a few short cracks are often whole numbers, too.
      return gathers || (counts && rows[0].size() > 2);
    }

    bool
    lie_apart(const Rows &rows, const std::size_t point)
    {
      CoordinateRange first, other, both;
      for (const std::vector<XY> &row : rows)
        {
          first.include(row[0]);
          other.include(row[point]);
          both.include(row[0]);
          both.include(row[point]);
        }
      return rows.size() > 1 &&
             both.extent() > separation * std::max(first.extent(), other.extent());
    }

    bool
    turns_back(const std::vector<XY> &row)
    {
      for (std::size_t k = 2; k < row.size(); ++k)
        if ((row[k][0] - row[k - 1][0]) * (row[k - 1][0] - row[k - 2][0]) +
              (row[k][1] - row[k - 1][1]) * (row[k - 1][1] - row[k - 2][1]) <
            0)
          return true;
      return false;
    }
  } // namespace

  const char *
  sign_of_other_columns(const Rows &rows)
  {
    const std::size_t width = rows.empty() ? 0 : rows[0].size();
    if (width < 2 || width > most_points ||
        std::any_of(rows.begin(), rows.end(), [&](const auto &row) { return row.size() != width; }))
      return nullptr;
    if (holds_names(rows, 0))
      return "its first number may name a trace";
    if (holds_names(rows, 2 * width - 1))
      return "its last number may name a trace";
    for (std::size_t point = 1; point < width; ++point)
      if (lie_apart(rows, point))
        return "its points lie far apart";
    if (rows.size() > 1 &&
        2 * static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), turns_back)) >
          rows.size())
      return "most of the traces turn back";
    return nullptr;
  }
} // namespace arcwave::io
