#include "boundaries/layered/mode.h"

#include "kernels/exponentials.h"

namespace arcwave::internal
{
  namespace
  {
    /// The root that fades into the solid, or else travels into it.
    Complex
    decay_of(const Complex k, const Complex wavenumber)
    {
      const Complex squared = (k - wavenumber) * (k + wavenumber);
      return squared.imag() == 0 && squared.real() < 0 ? Complex(0, -std::sqrt(-squared.real())) :
                                                         std::sqrt(squared);
    }

    /// The same for the wave into which a plane wave is converted. At the critical angle it is the
    /// root of a rounding error, and is taken to be 0. Only with lambda = 0 is the reflection 0 / 0
    /// there, so near that it is kept off 0.
    Complex
    converted_decay(const Medium &medium, const Complex k, const Complex wavenumber)
    {
      constexpr double rounding = 16 * epsilon, small_lambda = 1e-3;
      const Complex    decay = decay_of(k, wavenumber);
      if (std::norm(decay) > rounding * std::norm(k))
        return decay;
      return magnitude(medium.lambda / medium.mu) > small_lambda ?
               0 :
               std::sqrt(epsilon) * magnitude(k);
    }

    /// Below this, the difference of two exponentials would lose more than a digit.
    constexpr double series_limit = 0.1;

    /// (exp(z) - 1) / z
    Complex
    exponential_slope(const Complex z)
    {
      Complex sum = 1;
      for (int n = 10; n > 1 && z != 0.; --n)
        sum = 1. + sum * z * (1. / n);
      return sum;
    }

    /// mu / (lambda + 2 mu), which loss leaves real.
    double
    speed_ratio_squared(const Medium &medium)
    {
      return medium.mu.real() / medium.p_modulus().real();
    }
  } // namespace

  FieldValue
  ModeField::at(const Profile &profile, const Complex phase) const
  {
    const Complex a = profile.shear * phase, b = profile.mixed * phase;
    FieldValue    value;
    for (Index i = 0; i < 2; ++i)
      {
        value.displacement[i] = a * of_shear.displacement[i] + b * of_mixed.displacement[i];
        for (Index j = 0; j < 2; ++j)
          value.gradient[i][j] = a * of_shear.gradient[i][j] + b * of_mixed.gradient[i][j];
      }
    value.pressure = a * of_shear.pressure + b * of_mixed.pressure;
    return value;
  }

  Mode::Mode(const Medium &medium, const Complex k)
    : Mode(medium, k, decay_of(k, medium.pressure_wavenumber), decay_of(k, medium.shear_wavenumber))
  {}

  Mode::Mode(const Medium &medium, const Complex k, const Wave wave, const Complex vertical)
    : Mode(medium,
           k,
           wave == Wave::P ? -imaginary_unit * vertical :
                             converted_decay(medium, k, medium.pressure_wavenumber),
           wave == Wave::P ? decay_of(k, medium.shear_wavenumber) : -imaginary_unit * vertical)
  {}

  Mode::Mode(const Medium &medium,
             const Complex k,
             const Complex pressure_decay,
             const Complex shear_decay)
    : k(k)
    , pressure_decay(medium.n_components() == 1 ? shear_decay : pressure_decay)
    , shear_decay(shear_decay)
  {
    if (medium.n_components() == 1)
      return;
    const double  ratio   = speed_ratio_squared(medium);
    const Complex squared = medium.shear_wavenumber * medium.shear_wavenumber;
    const Complex product = pressure_decay * shear_decay, sum = pressure_decay + shear_decay;
    // The first form cancels at large k, and the second is 0 / 0 at a small one.
    stiffness          = std::norm(k) < magnitude(squared) ?
                           squared / (k * k - product) :
                           (k * k + product) / ((1 + ratio) * k * k - ratio * squared);
    difference         = (1 - ratio) * squared / sum;
    inverse_difference = medium.is_static() ? 0 : sum / ((1 - ratio) * squared);
    conversion         = -(1 - ratio) * stiffness / sum;
  }

  ModeField
  Mode::field(const Medium    &medium,
              const FreeFace  &face,
              const double     sign,
              const Amplitude &amplitude) const
  {
    const Complex along = sign * imaginary_unit * k;
    const double  up    = -face.inward;
    ModeField     field{};
    if (medium.n_components() == 1)
      {
        field.of_shear.displacement[0] = amplitude[0];
        field.of_shear.gradient[0]     = {{along * amplitude[0], up * shear_decay * amplitude[0]}};
        return field;
      }

    const Complex   longitudinal = along * amplitude[0] + shear_decay * amplitude[1];
    const Amplitude converted{
      {conversion * longitudinal * along, conversion * longitudinal * pressure_decay}};
    for (Index i = 0; i < 2; ++i)
      {
        const double  axis = i == 0 ? 1 : up;
        const Complex u = axis * amplitude[i], v = axis * converted[i];
        field.of_shear.displacement[i] = u;
        field.of_shear.gradient[i]     = {{along * u, up * (shear_decay * u + v)}};
        field.of_mixed.displacement[i] = v;
        field.of_mixed.gradient[i]     = {{along * v, up * pressure_decay * v}};
      }
    field.of_shear.pressure =
      medium.lambda * speed_ratio_squared(medium) * stiffness * longitudinal;
    field.of_mixed.pressure = field.of_shear.pressure * difference;
    return field;
  }

  Profile
  Mode::profile(const double depth) const
  {
    Profile result;
    profiles(this, 1, depth, &result);
    return result;
  }

  AmplitudeMap
  Mode::impedance(const Medium &medium) const
  {
    if (medium.n_components() == 1)
      return AmplitudeMap::scalar(medium.mu * shear_decay);
    const Complex coupling = imaginary_unit * k * (2. - stiffness);
    return AmplitudeMap{pressure_decay * stiffness, coupling, -coupling, shear_decay * stiffness} *
           medium.mu;
  }

  AmplitudeMap
  Mode::crossing(const Medium &medium, const double depth) const
  {
    const auto [shear, mixed] = profile(depth);
    if (medium.n_components() == 1)
      return AmplitudeMap::scalar(shear);
    const Complex along = imaginary_unit * k, factor = mixed * conversion;
    return {shear + factor * along * along, factor * along * shear_decay,
            -factor * pressure_decay * along, -shear - factor * pressure_decay * shear_decay};
  }

  void
  profiles(const Mode *modes, const Index n, const double depth, Profile *out)
  {
    constexpr Index                batch = 64;
    std::array<Complex, 2 * batch> waves;
    for (Index first = 0; first < n; first += batch)
      {
        const Index size = std::min(batch, n - first);
        for (Index j = 0; j < size; ++j)
          {
            waves[2 * j]     = -depth * modes[first + j].shear_decay;
            waves[2 * j + 1] = -depth * modes[first + j].pressure_decay;
          }
        exponentiate(waves.data(), 2 * size);
        for (Index j = 0; j < size; ++j)
          {
            const Mode   &mode = modes[first + j];
            const Complex z    = -depth * mode.difference;
            out[first + j]     = {waves[2 * j],
                              dot(z, z) < square(series_limit) ?
                                    -depth * waves[2 * j] * exponential_slope(z) :
                                    (waves[2 * j + 1] - waves[2 * j]) * mode.inverse_difference};
          }
      }
  }

  void
  phases(const Mode *modes, const Index n, const double x, Complex *out)
  {
    for (Index j = 0; j < n; ++j)
      out[n + j] = {-x * modes[j].k.imag(), x * modes[j].k.real()};
    exponentiate(out + n, n);
    for (Index j = 0; j < n; ++j)
      {
        const Complex phase = out[n + j];
        out[2 * j]          = phase;
        out[2 * j + 1]      = std::conj(phase) * (1 / dot(phase, phase));
      }
  }
} // namespace arcwave::internal
