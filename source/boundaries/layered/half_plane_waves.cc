#include "boundaries/layered/half_plane_waves.h"

namespace arcwave::internal
{
  namespace
  {
    /// The mode of +k with an amplitude at x = 0.
    IncidentField
    mode_field(const LayeredMedium &half_plane, const Mode &mode, const Amplitude &amplitude)
    {
      const FreeFace  face  = half_plane.faces[0];
      const ModeField field = mode.field(half_plane.medium, face, 1, amplitude);
      const Complex   ik    = imaginary_unit * mode.k;
      return [=](const Planar origin, const Planar offset) {
        return field.at(mode.profile(face.depth(origin, offset)),
                        std::exp(ik * origin.real()) * std::exp(ik * offset.real()));
      };
    }
  } // namespace

  IncidentField
  rising_wave(const LayeredMedium &half_plane, const Wave wave, const double angle)
  {
    const Medium       &medium = half_plane.medium;
    const IncidentField rising = plane_wave(medium, wave, angle);
    const Complex       wavenumber =
      wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber;
    const Mode      mode(medium, wavenumber * std::cos(angle), wave, wavenumber * std::sin(angle));
    const Amplitude traction =
      rising({0, half_plane.faces[0].level}, 0).traction(medium, -imaginary_unit);
    const IncidentField falling =
      mode_field(half_plane, mode, mode.impedance(medium).inverse()(traction));
    return [=](const Planar origin, const Planar offset) {
      return rising(origin, offset) += falling(origin, offset);
    };
  }

  IncidentField
  rayleigh_wave(const LayeredMedium &half_plane, const double sign)
  {
    const Mode         mode(half_plane.medium, sign * half_plane.medium.rayleigh_wavenumber());
    const AmplitudeMap impedance = mode.impedance(half_plane.medium);
    return mode_field(half_plane, mode, {{-impedance.xy / impedance.xx, 1}});
  }
} // namespace arcwave::internal
