#include "io/read/arc_sources.h"

namespace arcwave::io
{
  void
  read_traces(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem)
  {
    if (const Entry file = entries("Arcs", "Traces file"); !file.empty())
      read_segments(file, stiffness, problem);
  }
} // namespace arcwave::io
