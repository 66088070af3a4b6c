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

    /// What a list of any length holds. A slip in it is not caught by its form.
    enum List
    {
      none,
      frequencies,
      angles
    };

    List list = none;
  };

  /// Every entry of a problem file.
  const std::vector<Declaration> &
  declarations();
} // namespace arcwave::io
