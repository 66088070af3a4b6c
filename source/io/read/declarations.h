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
  };

  /// Every entry of a problem file.
  const std::vector<Declaration> &
  declarations();
} // namespace arcwave::io
