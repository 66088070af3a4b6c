#pragma once

#include "program/read/tables/headings.h"

#include <arcwave/types.h>

#include <functional>

namespace arcwave::io
{
  /// What a row or a feature says of its lines, besides where they are.
  struct Attributes
  {
    std::string            name;
    std::optional<ArcKind> kind{};
    std::optional<double>  normal_stiffness{}, shear_stiffness{};
  };

  /// Where the columns of a table, or the fields of a layer, have the Attributes.
  struct AttributeColumns
  {
    AttributeColumns(const Headings &headings, const FileFormat &format);

    /// From the text and the number in each position of a row. Refuses a column that is not used
    /// and seems to hold a stiffness or a kind. Its errors do not name the place.
    Attributes
    read(const std::function<std::string_view(std::size_t)> &text,
         const std::function<double(std::size_t)>           &number) const;

    bool
    uses(const std::size_t position) const
    {
      return position == kind || position == normal_stiffness || position == shear_stiffness ||
             std::count(names.begin(), names.end(), position) > 0;
    }

    /// The best comes first, and the first that has a value names a line.
    std::vector<std::size_t> names;
    std::size_t              kind, normal_stiffness, shear_stiffness;

  private:
    const Headings   &headings;
    const FileFormat &format;
  };

  /// The headings of columns that tell to which line a row belongs, the best first.
  const std::vector<std::string> &
  owner_headings();

  /// Those of columns that number the rows or the lines.
  const std::vector<std::string> &
  counter_headings();
} // namespace arcwave::io
