#pragma once

#include "boundaries/layered/wavenumber_rule.h"
#include "operators/fields/excitation.h"

namespace arcwave::internal
{
  /// A line force or an element of an array in a solid without arcs, which may be put at any x.
  ///
  /// Its field is a WavenumberRule's sum, which many targets and positions share. Near the faces
  /// the modes do not fade with k, and the integral goes on along rays at 45 degrees, on which they
  /// do.
  class SurfaceSource : public MovableSource
  {
  public:
    /// The echoes of a force at the height y, without its field in the unbounded solid. In statics,
    /// the displacement is known up to a constant.
    static std::shared_ptr<const SurfaceSource>
    force(const LayeredMedium &layered_medium, double y, const Amplitude &force);

    /// The whole field of a uniform pressure on the upper face, whose total force is 1.
    static std::shared_ptr<const SurfaceSource>
    element(const LayeredMedium &layered_medium, double width);

    std::vector<Planar>
    singular_points(double x) const override;

    std::vector<FieldValue>
    fields(const std::vector<double> &positions,
           Planar                     origin,
           const std::vector<Planar> &points,
           bool                       with_gradient,
           double                     accuracy) const override;

    /// What elements like this one receive at those distances from it.
    std::vector<Complex>
    received(const std::vector<double> &distances, double accuracy) const;

    double
    rounding(double x, const Box &targets) const override;

    SurfaceSource(const LayeredMedium &layered_medium,
                  double               y,
                  const Amplitude     &load,
                  double               half_width);

  private:
    /// The rays that leave the real axis at one wavenumber.
    class Rays;

    /// What leaves each face first.
    FaceAmplitudes
    first_amplitudes(const Mode &mode, const Reflection &reflection, double sign) const;

    /// The source is averaged over its width `n_averages` times.
    std::vector<FieldValue>
    averaged_fields(const std::vector<double> &positions,
                    Planar                     origin,
                    const std::vector<Planar> &points,
                    Index                      n_averages,
                    bool                       with_gradient,
                    double                     accuracy) const;

    LayeredMedium layered_medium;
    double        height;
    Amplitude     load;
    /// Zero for a force.
    double half_width;
  };
} // namespace arcwave::internal
