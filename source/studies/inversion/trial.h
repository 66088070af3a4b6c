#pragma once

#include "solver/estimate/estimate.h"
#include "studies/inversion/statistics/nuisances.h"

namespace arcwave::internal
{
  /// What the solver gives at one frequency. Each matrix has a row for each complex result.
  struct Response
  {
    /// The results, with a column for each part of them that the model keeps apart.
    Matrix values;
    /// The derivatives of the first part along each velocity.
    Matrix derivatives;
    /// The derivatives of all parts by one nuisance of the solid after another, once they are
    /// known.
    Matrix      solid_derivatives;
    ErrorReport report;
  };

  /// The arcs for some parameters, with the velocity of each, or of the one that is being varied.
  struct Trial
  {
    std::vector<double>   parameters;
    std::vector<Arc>      arcs;
    std::vector<Velocity> velocities;
    Nuisances             nuisances;
    /// Those that are solved so far, from the lowest frequency on.
    std::vector<Response> responses;
    /// A trial that only scouts for other minima is solved to this tolerance, if that is looser.
    double rough_tolerance = 0;
  };

  /// The solid with its arcs.
  struct Specimen
  {
    /// With the nuisances of the solid applied. Arcs that reach the back wall move with it.
    Specimen
    changed_by(const Nuisances &nuisances) const;

    /// False without a back wall, or if arcs join it to the upper surface.
    bool
    may_change_thickness() const;

    std::vector<Arc>                  arcs;
    Material                          material;
    ScatteringProblem::AdditionalData data;
  };

  /// Gives the values and the derivatives at one frequency. There may be no velocities.
  using Responder = std::function<Response(const Specimen &, const std::vector<Velocity> &)>;

  /// The step in phase of a forward difference between solutions of that tolerance.
  double
  difference_phase(double tolerance);

  /// Solves for the derivatives that a response of the trial lacks, and `with_solid` for its
  /// solid_derivatives too. Those are forward differences, for waves whose phase grows by
  /// `longest_phase` on their way.
  void
  complete(Response        &response,
           const Trial     &trial,
           const Specimen  &nominal,
           bool             with_solid,
           double           longest_phase,
           const Responder &respond);

  /// For each straight piece of an open arc that the parameters move but cannot bend: the velocity
  /// that bows it into a parabola, whose height is the length of the piece.
  std::vector<Velocity>
  bowing_velocities(const Trial &trial);
} // namespace arcwave::internal
