#pragma once

#include <deal.II/grid/tria.h>

#include "program/read/problem/problem.h"

namespace arcwave::app
{
  /// Makes the mesh, refines it, and checks that it has the boundaries that the conditions name,
  /// and that the memory will do for a real or a complex model on it.
  void
  make_mesh(const io::BodyRequest &request, bool is_complex, dealii::Triangulation<2> &mesh);
} // namespace arcwave::app
