#pragma once

#include "boundaries/layered/mode.h"

namespace arcwave::internal
{
  /// An amplitude for each face. In a half-plane the second is zero.
  using FaceAmplitudes = std::array<Amplitude, 2>;

  /// What the faces make of a source, at the wavenumber +k.
  ///
  /// The moments of a source are the work that it does on the unit modes of -k. By reciprocity, its
  /// field in the unbounded solid is the mode of +k whose amplitude is the moments over twice the
  /// diagonal of the impedance.
  struct Reflection
  {
    /// Of a lone face: from a traction on it to the amplitude.
    AmplitudeMap compliance;
    /// From the moments of a source to the amplitude of its first echo.
    AmplitudeMap first_echo;
    /// From an opening of the face, air less solid, to its amplitude in the unbounded solid.
    AmplitudeMap of_opening;
    /// From an amplitude that leaves one face to the sum of it and all its echoes, on the same face
    /// and on the other.
    AmplitudeMap same_face, other_face;

    /// Applies the last two at `sign` times k.
    FaceAmplitudes
    reverberate(double sign, const FaceAmplitudes &first) const;

    /// The amplitudes of all echoes of a source with these moments.
    FaceAmplitudes
    echoes(double sign, const FaceAmplitudes &moments) const;
  };

  /// Sources in a plate may be taken to repeat along x, with alternating signs. Their echoes then
  /// take far fewer wavenumbers, and a pulse that ends before the first copy is heard cannot tell.
  struct Period
  {
    double length;
    /// The least distance from any target to a copy.
    double free_length;
    /// The same for the echoes from one arc to another, which may have less time to be heard.
    double free_length_among_arcs;
  };

  /// A half-plane or a plate, without arcs.
  class LayeredMedium
  {
  public:
    /// Rejects a plate without loss, whose guided waves lie on the path of all integrals.
    LayeredMedium(const Medium &medium, FreeFaces faces, std::optional<Period> period = {});

    /// The half-plane behind one of the faces.
    LayeredMedium
    half_plane(Index face) const;

    bool
    is_plate() const
    {
      return faces.size() > 1;
    }

    double
    thickness() const
    {
      return is_plate() ? faces[0].level - faces[1].level : infinity;
    }

    /// Of a mode, on all faces.
    Index
    n_amplitudes() const
    {
      return faces.size() * medium.n_components();
    }

    Reflection
    reflection(const Mode &mode) const;

    /// The residue of the compliance across the face, at the Rayleigh wavenumber.
    Complex
    rayleigh_residue() const;

    /// All waves that travel along the faces have wavenumbers well below this.
    double
    guided_limit() const
    {
      return above_guided_waves;
    }

    Medium                medium;
    FreeFaces             faces;
    std::optional<Period> period;

  private:
    double above_guided_waves;
  };
} // namespace arcwave::internal
