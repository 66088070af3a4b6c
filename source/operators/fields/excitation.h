#pragma once

#include "geometry/box.h"
#include "kernels/kernel.h"

#include <functional>
#include <memory>
#include <optional>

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

  /// A source that may be put at any x, and whose field is dear at one point and cheap at many.
  class MovableSource
  {
  public:
    virtual ~MovableSource() = default;

    /// Where the field of the source at x is singular.
    virtual std::vector<Planar>
    singular_points(double x) const = 0;

    /// Of the source at positions[j] and at the point origin + points[i], under the number
    /// j * points.size() + i.
    virtual std::vector<FieldValue>
    fields(const std::vector<double> &positions,
           Planar                     origin,
           const std::vector<Planar> &points,
           bool                       with_gradient,
           double                     accuracy) const = 0;

    /// The relative error that rounding leaves in the field of the source at x, within a box.
    virtual double
    rounding(double x, const Box &targets) const = 0;
  };

  /// A part of an incident field.
  struct PlacedSource
  {
    std::shared_ptr<const MovableSource> source;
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
