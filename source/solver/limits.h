#pragma once

#include "common/limits.h"
#include "compression/system_matrix.h"

namespace arcwave::internal
{
  using common::highest_degree;
  using common::most_arcs;

  constexpr double most_wavelengths_on_an_arc = 1000;

  /// Rejects a frequency or a tolerance out of range, and too many arcs or wavelengths.
  void
  check_limits(const std::vector<ArcDefinition> &arcs,
               const Material                   &material,
               double                            omega,
               double                            tolerance);

  /// Whether there is a polyline or a hole, whose user is taken to know of junctions.
  bool
  may_meet_by_default(const std::vector<ArcDefinition> &arcs);

  /// For the Medium. The static single layer is singular for arcs about as large as that length.
  double
  reference_length_for(const std::vector<ArcDefinition> &arcs);

  /// Rejects anti-plane motion in plane stress.
  void
  check_polarization(const Material &material, Polarization polarization);

  /// Roughly the bytes that each rank needs for the operator and its preconditioner.
  double
  expected_bytes(const Discretization        &discretization,
                 const SystemMatrix::Options &options,
                 const Communicator          &ranks);

  /// The least memory that any rank's machine has.
  double
  available_bytes(const Communicator &ranks);
} // namespace arcwave::internal
