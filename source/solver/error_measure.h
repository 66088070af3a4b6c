#pragma once

#include "solver/probes.h"

namespace arcwave::internal
{
  /// Judges errors in the coefficients of one solution by what they do to the reported quantities.
  ///
  /// Near an arc, stresses and intensity factors are sums over the modes of a crack's coefficients
  /// times m + 1, or of a rigid arc's over mu. These weighted coefficients are displacements. Over
  /// the arc's length they give a stress, and over its root an intensity factor, so each arc's
  /// errors are set against the largest value of all three kinds, and the strictest counts.
  class ErrorMeasure
  {
  public:
    /// `x` is the scaled solution for the excitation.
    ErrorMeasure(const Discretization &discretization,
                 const Complex        *x,
                 const Probes         &probes,
                 const Excitation     &excitation);

    /// The relative size of a scaled vector of errors that have no common sign.
    double
    of_noise(const Complex *error) const;

    /// How much more an arc suffers from what the blocks neglect because its own values are small:
    /// in the shadow of another, say, it is left with the difference of large fields. At least 1.
    double
    exposure(Index arc) const;

    struct Truncation
    {
      /// The relative sum of the modes beyond the degree, extrapolated from the last ones.
      double error;
      /// The modes fall like exp(-decay m).
      double decay;
      /// The size of the last modes, relative to the largest on the arc.
      double level;
    };

    /// Modes below `noise`, relative to the largest, are taken for noise rather than a slow decay.
    /// `reach` is the number of modes that the arc's neighbours reach.
    Truncation
    truncation(Index arc, double noise, double reach) const;

  private:
    /// The yardstick that the whole field's displacement and stress set for an arc.
    double
    field_at(Index arc) const;

    std::vector<double>
    weighted(const Complex *vector, Index arc) const;

    const Discretization &discretization;
    const Complex        *x;
    /// What counts as a relative error of 1 on each arc. Zero for the zero solution.
    std::vector<double> yardsticks;
    /// The largest displacement, and the largest stress over mu.
    double displacement = 0, stress = 0;
  };
} // namespace arcwave::internal
