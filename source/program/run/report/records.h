#pragma once

// The entries of results.json. doc/results.md describes them.

#include "program/read/problem/problem.h"
#include "program/write/json.h"

namespace arcwave::app
{
  using io::Json;

  /// JSON has neither infinity nor NaN, and has 1e100 for both.
  inline double
  bounded(const double size)
  {
    return size < 1e100 ? size : 1e100;
  }

  /// The members error_estimate, converged and worst_arc, and the obstacle if there is one.
  Json
  describe_evidence(double             error_estimate,
                    bool               converged,
                    unsigned int       worst_arc,
                    const std::string &obstacle = "");

  /// The same of a result that has those as its members.
  template <typename Result>
  Json
  describe_evidence(const Result &result)
  {
    return describe_evidence(result.error_estimate, result.converged, result.worst_arc,
                             result.obstacle);
  }

  Json
  describe_probe(const io::XY &point, const FieldSample &sample, bool anti_plane);

  Json
  describe_tip(const CrackTip &tip, const Solution &solution, bool anti_plane);

  /// All but the far field and the cross-sections. `samples` is the total field at the probes.
  Json
  describe_solution(const io::Problem              &problem,
                    const io::LoadCase             &load,
                    const Solution                 &solution,
                    const std::vector<FieldSample> &samples);

  bool
  has_far_field(const io::Problem &problem, double omega);

  std::vector<double>
  far_field_radians(const io::Problem &problem);

  Json
  describe_far_field(const std::vector<double>   &angles,
                     const std::vector<FarField> &pattern,
                     bool                         anti_plane);

  Json
  describe_cross_sections(const CrossSections &sections, bool anti_plane);

  /// As cross-sections: over the power of the incident wave.
  Json
  describe_cross_sections(const EnergyBalance &powers, bool anti_plane);

  /// `incident` is the amplitude of the wave R.
  Json
  describe_rayleigh_waves(const RayleighWaves &waves,
                          const io::LoadCase  &load,
                          double               incident = 1);

  /// Takes (sxx, syy, sxy) to (exx, eyy, 2 exy).
  Json
  describe_compliance(const dealii::SymmetricTensor<4, 2> &compliance);
} // namespace arcwave::app
