#pragma once

namespace arcwave::io
{
  struct Problem;
}

namespace arcwave::app
{
  /// Fields and films are made last. If they cannot fit, this fails now as they would then.
  void
  require_memory_for_fields(const io::Problem &problem);
} // namespace arcwave::app
