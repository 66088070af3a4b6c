#pragma once

#include <deal.II/grid/tria.h>

#include "io/problem.h"

namespace arcwave::app
{
  /// Generates or reads the mesh, refines it, and checks that it has the boundaries that the
  /// conditions name. A mesh with triangles is divided into quadrilaterals.
  void
  make_mesh(const io::BodyRequest &request, dealii::Triangulation<2> &mesh);
} // namespace arcwave::app
