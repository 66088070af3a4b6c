#pragma once

// The entries of results.json. doc/results.md describes them.

#include "io/read/problem.h"
#include "io/write/json.h"

namespace arcwave::app
{
  using io::Json;

  /// The members error_estimate, converged and worst_arc.
  Json
  describe_evidence(double error_estimate, bool converged, unsigned int worst_arc);

  /// All but the far field and the cross-sections. `samples` is the total field at the probes.
  Json
  describe_solution(const io::Problem              &problem,
                    const io::LoadCase             &load,
                    const Solution                 &solution,
                    const std::vector<FieldSample> &samples);

  Json
  describe_far_field(const std::vector<double>   &angles,
                     const std::vector<FarField> &pattern,
                     bool                         anti_plane);

  Json
  describe_cross_sections(const CrossSections &sections, bool anti_plane);

  /// As cross-sections: over the power of the incident wave.
  Json
  describe_cross_sections(const EnergyBalance &powers, bool anti_plane);

  Json
  describe_rayleigh_waves(const RayleighWaves &waves, const io::LoadCase &load);

  /// Takes (sxx, syy, sxy) to (exx, eyy, 2 exy).
  Json
  describe_compliance(const dealii::SymmetricTensor<4, 2> &compliance);
} // namespace arcwave::app
