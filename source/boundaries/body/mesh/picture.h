#pragma once

#include "boundaries/body/coupled_field.h"

#include <iosfwd>

namespace arcwave::internal
{
  /// See BodySolution::write_vtu().
  void
  write_picture(const CoupledField &field, Index n_subdivisions, std::ostream &out);
} // namespace arcwave::internal
