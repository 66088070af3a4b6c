#pragma once

// The error that the mesh causes inside the body. It is the energy product of two finite element
// errors: that of the smooth field, and that of the adjoint field of the quantity in question. Both
// are estimated cell by cell, and no credit is taken for cancellation.

#include "boundaries/body/mesh/model.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The ratio, but 0 for a zero error of a zero quantity.
  inline double
  relative(const double error, const double size)
  {
    return error == 0 ? 0 : error / size;
  }

  /// How well each cell resolves a smooth field.
  struct Roughness
  {
    /// `unresolved` is as Reflector has it, and `densities` as VolumeLoad has them.
    Roughness(const BodyModel           &model,
              const Field               &field,
              const std::vector<double> &unresolved,
              const std::vector<Pair>   &densities);

    std::vector<Stiffness::Energy> cells;
  };

  /// A sum with generic weights of the singular amplitudes at all tips, over the largest of them in
  /// the scaled `densities`. Amplitudes that belong to a `negligible` strain do not set the scale.
  /// A network without tips gives its densities instead.
  Matrix
  tip_functional(const Discretization &discretization, const Matrix &densities, double negligible);

  /// Each cell's share of the error, with that of a curved boundary which it does not follow.
  std::vector<double>
  error_indicators(const BodyModel &model, const Roughness &field, const Roughness &adjoint);

  /// The error of the stress that Somigliana's identity gives at a point.
  double
  radiated_stress_error(const BodyModel &model, const Roughness &field, Planar point);

  /// The error of the finite element stress in a cell.
  double
  cell_stress_error(const BodyModel &model, const Roughness &field, Index cell);
} // namespace arcwave::internal
