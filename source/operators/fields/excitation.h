#pragma once

#include "boundaries/layered/surface_source.h"

#include <functional>
#include <optional>

namespace arcwave::internal
{
  /// A field at origin + offset. The two come apart, so that the field is smooth in the offset to
  /// the last digit however far the origin is.
  using IncidentField = std::function<FieldValue(Planar origin, Planar offset)>;

  /// The displacement of a rigid arc or the traction on a crack, at the parameter t of an arc.
  using BoundaryValues =
    std::function<std::array<Complex, 2>(Index arc, double t, Planar point, Planar unit_normal)>;

  /// A part of an incident field that is dear at one point, and cheap at many.
  struct PlacedSource
  {
    std::shared_ptr<const SurfaceSource> source;
    double                               x;
  };

  /// What drives the arcs. Any part may be missing.
  struct Excitation
  {
    IncidentField  incident;
    BoundaryValues boundary;
    /// Where the incident field is singular, if that is known.
    std::optional<Planar> source;
    /// Whether the functions are the user's, and so may be rough or unsafe to call from many
    /// threads.
    bool foreign = false;
    /// Adds to `incident`. Loads that share its source are projected together.
    std::optional<PlacedSource> placed{};

    /// The whole incident field.
    std::vector<FieldValue>
    incident_at(const std::vector<Planar> &points, bool with_gradient, double accuracy) const;

    /// Where it is known to be singular.
    std::vector<Planar>
    singular_points() const;
  };
} // namespace arcwave::internal
