#pragma once

// Quadrature for Sommerfeld's integrals of the echoes, (1 / 2 pi) times an integral over all k.
//
// The modes of k and -k share a node. In a half-plane, the path passes below the branch points and
// the Rayleigh pole. In a plate it stays on the real axis, since waves that run backward have their
// poles below it, and loss keeps all of them off it. Gauss panels are halved until the echoes of
// the nearest and the farthest sources are resolved.

#include "boundaries/layered/layered_medium.h"

#include <functional>

namespace arcwave::internal
{
  /// How sources and targets lie to each other.
  struct Separation
  {
    /// Those in two boxes.
    Separation(const FreeFaces &faces, const Box &sources, const Box &targets);

    /// The least and the greatest distance along x.
    double gap, width;
    /// The same of the sum of the two depths below a face.
    double least_depth = infinity, greatest_depth = 0;

    /// How much weaker loss makes the field than the terms of its integral, at a distance along x.
    double
    cancellation(const Medium &medium, double distance) const;

    /// What the terms need, for the farthest field to have that accuracy.
    double
    accuracy_of_terms(const Medium &medium, const double accuracy) const
    {
      return std::max(accuracy / cancellation(medium, width), epsilon);
    }

    /// The wavenumber above which the depths leave nothing of the modes.
    double
    last_wavenumber(const Medium &medium, double accuracy) const;
  };

  struct WavenumberRule
  {
    /// The integrand has the factor `filter`, which the weights include. It is a function of the
    /// real part of k, and is constant up to the layered medium's guided_limit(). Rejects sources
    /// and targets that are too many wavelengths apart.
    WavenumberRule(const LayeredMedium                 &layered_medium,
                   const Separation                    &separation,
                   double                               end,
                   const std::function<double(double)> &filter,
                   double                               accuracy);

    /// The least `end` of a rule whose integral goes on along other paths.
    static double
    least_open_end(const LayeredMedium &layered_medium, double accuracy);

    Index
    size() const
    {
      return modes.size();
    }

    /// The size of that of the last mode.
    double
    largest_wavenumber() const
    {
      return modes.empty() ? 0 : magnitude(modes.back().k);
    }

    /// By rising real part.
    std::vector<Mode>    modes;
    std::vector<Complex> weights;
    /// The relative error that rounding leaves in the echoes. It grows where a plate is thin for
    /// its waves, or nearly lossless.
    double rounding = 0;
  };
} // namespace arcwave::internal
