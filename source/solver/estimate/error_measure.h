#pragma once

#include "solver/estimate/probes.h"

namespace arcwave::internal
{
  /// Judges errors in the coefficients of one solution by what they do to the reported quantities.
  ///
  /// Basis::displacements() turns coefficients into displacements. Over a network's extent they
  /// give a stress, and over its root an intensity factor, so each network's errors are set against
  /// the largest value of all three kinds, and the strictest counts.
  class ErrorMeasure
  {
  public:
    /// `x` is the scaled solution for the excitation. It counts as no smaller than what
    /// `least_strain` would cause.
    ErrorMeasure(const Discretization &discretization,
                 const Complex        *x,
                 const Probes         &probes,
                 const Excitation     &excitation,
                 double                least_strain);

    /// The relative size of a scaled vector of errors that have no common sign.
    double
    of_noise(const Complex *error) const;

    /// The same for its part on one network.
    double
    of_noise(const Complex *error, Index network) const;

    /// The same where the field beside the faces does not count: what the errors do to the
    /// displacement and to the stress intensity factors.
    double
    of_results(const Complex *error, Index network) const;

    /// How much more a network suffers from what the blocks neglect because the values that count
    /// are small: in a shadow, say, they are the difference of large fields. At least 1.
    double
    cancellation(Index network) const;

    /// What a quadrature of the densities must aim for, to give that accuracy in a stress. It is
    /// less if most of them is a rigid motion of what a loop encloses.
    double
    accuracy_for(double of_stress) const;

    /// What counts as a relative error of 1 on a network. Zero for the zero solution.
    double
    reference_magnitude(const Index network) const
    {
      return reference_magnitudes[network];
    }

    /// The largest displacement, the largest stress over mu, and the largest amplitude at a tip.
    double displacement = 0, stress = 0, intensity = 0;
    /// The largest opening of a crack, but no less than a deep shadow of the displacement.
    double opening = 0;
    /// What belongs to `least_strain`.
    FieldSize least_field;

  private:
    /// The reference magnitude that the whole field's displacement and stress set for a network.
    double
    field_at(Index network) const;

    std::vector<double>
    displacements(const Complex *vector, Index network) const;

    const Discretization &discretization;
    bool                  has_probes;
    std::vector<double>   reference_magnitudes;
    /// Of each network's displacement. The rest moves what its loops enclose, as in a long wave.
    std::vector<double> deforming_shares;
  };
} // namespace arcwave::internal
