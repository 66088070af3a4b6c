#pragma once

#include <array>
#include <utility>
#include <vector>

namespace arcwave::io
{
  struct Declaration
  {
    /// Empty at the top level.
    const char *subsection;
    const char *name;
    const char *default_value;
    const char *documentation;

    /// What a list holds, in which a comma may have been meant as part of a number.
    enum List
    {
      none,
      /// Coordinates, or the components of a load.
      components,
      frequencies,
      angles
    };

    List list = none;
  };

  /// The entries that name a table, each after its subsection. A subsection of the same name says
  /// how the file is read.
  constexpr std::array<std::pair<const char *, const char *>, 5> data_files{
    {{"Arcs", "Segments file"},
     {"Arcs", "Points file"},
     {"Arcs", "Traces file"},
     {"Pulse", "Signal file"},
     {"Fit", "Data file"}}};

  /// Every entry of a problem file.
  const std::vector<Declaration> &
  declarations();
} // namespace arcwave::io
