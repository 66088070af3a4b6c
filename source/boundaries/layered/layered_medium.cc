#include "boundaries/layered/layered_medium.h"

#include "base/errors.h"

namespace arcwave::internal
{
  namespace
  {
    /// The distance that paths of integration keep from the slowest wave, over its wavenumber.
    constexpr double guided_margin = 1.25;
  } // namespace

  FaceAmplitudes
  Reflection::reverberate(const double sign, const FaceAmplitudes &first) const
  {
    FaceAmplitudes result;
    for (const Index face : {0, 1})
      {
        const Amplitude own   = same_face.towards(sign)(first[face]),
                        other = other_face.towards(sign)(first[1 - face]);
        result[face]          = {{own[0] + other[0], own[1] + other[1]}};
      }
    return result;
  }

  FaceAmplitudes
  Reflection::echoes(const double sign, const FaceAmplitudes &moments) const
  {
    const AmplitudeMap first = first_echo.towards(sign);
    return reverberate(sign, {{first(moments[0]), first(moments[1])}});
  }

  LayeredMedium::LayeredMedium(const Medium               &medium,
                               FreeFaces                   given,
                               const std::optional<Period> period)
    : medium(medium)
    , faces(std::move(given))
    , period(period)
    , above_guided_waves(guided_margin * medium.wavenumber())
  {
    if (is_plate() && !medium.is_lossy())
      reject(medium.is_static() ? "a plate at the frequency 0" : "a plate without loss",
             " is not solved: give a frequency above 0 and a loss factor, or use a pulse");
    if (medium.n_components() == 1)
      return;
    // In Timoshenko's beam, the squared wavenumber of bending is below the sum of its two limits.
    const double bending = std::sqrt(3 / (1 - (medium.mu / medium.p_modulus()).real())) *
                           medium.wavenumber() / thickness();
    above_guided_waves =
      guided_margin * std::sqrt(std::norm(medium.rayleigh_wavenumber()) + bending);
  }

  LayeredMedium
  LayeredMedium::half_plane(const Index face) const
  {
    return {medium, {faces[face]}};
  }

  Reflection
  LayeredMedium::reflection(const Mode &mode) const
  {
    const AmplitudeMap one = AmplitudeMap::scalar(1), z                    = mode.impedance(medium);
    const AmplitudeMap unbounded{0.5 / z.xx, 0, 0, 0.5 / z.yy}, compliance = z.inverse();
    Reflection         result{compliance, compliance - unbounded, unbounded * z - one, one, {}};
    if (!is_plate())
      return result;

    // Fields that are even or odd about the middle of the plate reverberate apart.
    const AmplitudeMap bounce = (compliance * AmplitudeMap{2. * z.xx, 0, 0, 2. * z.yy} - one) *
                                mode.crossing(medium, thickness());
    const AmplitudeMap even = (one - bounce).inverse(), odd = (one + bounce).inverse();
    result.same_face  = (even + odd) * 0.5;
    result.other_face = even * bounce * odd;
    return result;
  }

  Complex
  LayeredMedium::rayleigh_residue() const
  {
    // The compliance is -ks^2 gp / (mu R), with R = (2 k^2 - ks^2)^2 - 4 k^2 gp gs.
    const Mode    mode(medium, medium.rayleigh_wavenumber());
    const Complex k = mode.k, gp = mode.pressure_decay, gs = mode.shear_decay,
                  squared = medium.shear_wavenumber * medium.shear_wavenumber;
    const Complex slope =
      8. * k * (2. * k * k - squared - gp * gs) - 4. * k * k * k * (gs / gp + gp / gs);
    return -squared * gp / (medium.mu * slope);
  }
} // namespace arcwave::internal
