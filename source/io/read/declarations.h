#pragma once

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

  /// Every entry of a problem file.
  const std::vector<Declaration> &
  declarations();
} // namespace arcwave::io
