#pragma once

// The fields that go like exp(i k x) along a free face, and fade or travel into the solid.
//
// With the decays g = sqrt(k^2 - wavenumber^2), these are a P wave and an S wave, which become the
// same in statics and at large k. So a mode is given by its displacement U on the face instead. At
// the depth d it is
//
//     u = shear U + mixed b p (q . U),   shear = exp(-gs d),   mixed = (exp(-gp d) - shear) / (gp -
//     gs),
//
// where p = (i k, gp), q = (i k, gs) and b = (gs - gp) / (k^2 - gp gs). No term of that cancels at
// any frequency, 0 included. Amplitudes are in the frame of the face, whose y points into the air.

#include "geometry/free_faces.h"
#include "kernels/kernel.h"

namespace arcwave::internal
{
  /// Out of the plane, only the first component counts.
  using Amplitude = std::array<Complex, 2>;

  /// A linear map of amplitudes.
  struct AmplitudeMap
  {
    Complex xx, xy, yx, yy;

    static AmplitudeMap
    scalar(const Complex factor)
    {
      return {factor, 0, 0, factor};
    }

    AmplitudeMap
    inverse() const
    {
      return AmplitudeMap{yy, -xy, -yx, xx} * (1. / (xx * yy - xy * yx));
    }

    /// The map at `sign` times k, if this is the one at k.
    AmplitudeMap
    towards(const double sign) const
    {
      return {xx, sign * xy, sign * yx, yy};
    }

    double
    size() const
    {
      return std::sqrt(std::norm(xx) + std::norm(xy) + std::norm(yx) + std::norm(yy));
    }

    AmplitudeMap
    operator+(const AmplitudeMap &b) const
    {
      return {xx + b.xx, xy + b.xy, yx + b.yx, yy + b.yy};
    }

    AmplitudeMap
    operator-(const AmplitudeMap &b) const
    {
      return {xx - b.xx, xy - b.xy, yx - b.yx, yy - b.yy};
    }

    AmplitudeMap
    operator*(const Complex factor) const
    {
      return {factor * xx, factor * xy, factor * yx, factor * yy};
    }

    AmplitudeMap
    operator*(const AmplitudeMap &b) const
    {
      return {xx * b.xx + xy * b.yx, xx * b.xy + xy * b.yy, yx * b.xx + yy * b.yx,
              yx * b.xy + yy * b.yy};
    }

    Amplitude
    operator()(const Amplitude &u) const
    {
      return {{xx * u[0] + xy * u[1], yx * u[0] + yy * u[1]}};
    }
  };

  /// The two functions of the depth.
  struct Profile
  {
    Complex shear, mixed;
  };

  /// A mode's field is the sum of these two, each times its part of the profile and the phase.
  struct ModeField
  {
    FieldValue of_shear, of_mixed;

    FieldValue
    at(const Profile &profile, Complex phase) const;
  };

  /// The modes of the wavenumbers k and -k, which are told apart by a `sign`.
  class Mode
  {
  public:
    /// In statics, the real part of k must be positive.
    Mode(const Medium &medium, Complex k);

    /// The same where the vertical wavenumber of one wave is known, which near grazing has more
    /// digits than k can give.
    Mode(const Medium &medium, Complex k, Wave wave, Complex vertical);

    /// In the axes of the problem.
    ModeField
    field(const Medium    &medium,
          const FreeFace  &face,
          double           sign,
          const Amplitude &amplitude) const;

    Profile
    profile(double depth) const;

    /// Takes an amplitude to the traction with which the air would have to hold it, at +k.
    AmplitudeMap
    impedance(const Medium &medium) const;

    /// Takes an amplitude to the displacement at a depth, in the frame of a face that lies there.
    AmplitudeMap
    crossing(const Medium &medium, double depth) const;

    /// The rate at which the longer lasting of the two waves fades with the depth.
    double
    fading() const
    {
      return std::min(pressure_decay.real(), shear_decay.real());
    }

    Complex k, pressure_decay, shear_decay;

  private:
    Mode(const Medium &medium, Complex k, Complex pressure_decay, Complex shear_decay);

    friend void
    profiles(const Mode *modes, Index n, double depth, Profile *out);

    /// gp - gs with its inverse, ks^2 / (k^2 - gp gs), and b.
    Complex difference, inverse_difference, stiffness, conversion;
  };

  /// Mode::profile() of n modes, in SIMD.
  void
  profiles(const Mode *modes, Index n, double depth, Profile *out);

  /// Writes exp(i k x) and exp(-i k x) for each of n modes.
  void
  phases(const Mode *modes, Index n, double x, Complex *out);

  /// A mode is nil to that accuracy once it has faded by the exponential of this. Its stress has
  /// powers of the same exponent as factors.
  inline double
  fading_exponent(const double accuracy)
  {
    return 7 - std::log(std::max(accuracy, epsilon));
  }

  /// The sign of each of these two.
  constexpr std::array<double, 2> signs{{1, -1}};
} // namespace arcwave::internal
