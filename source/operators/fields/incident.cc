#include "operators/fields/incident.h"

namespace arcwave::internal
{
  IncidentField
  plane_wave(const Medium &medium, const Wave wave, const double angle)
  {
    const Planar  direction = std::polar(1., angle);
    const Complex ik =
      imaginary_unit * (wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber);
    const Planar  in_plane     = wave == Wave::P ? direction : imaginary_unit * direction;
    const Planar  polarization = wave == Wave::SH ? 1 : in_plane;
    const Complex pressure     = wave == Wave::P ? ik * medium.lambda : 0;
    return [=](const Planar origin, const Planar offset) {
      const Complex phase =
        std::exp(ik * dot(direction, origin)) * std::exp(ik * dot(direction, offset));
      FieldValue value{
        {{phase * polarization.real(), phase * polarization.imag()}}, {}, phase * pressure};
      for (Index k = 0; k < 2; ++k)
        value.gradient[k] = {{ik * direction.real() * value.displacement[k],
                              ik * direction.imag() * value.displacement[k]}};
      return value;
    };
  }

  double
  intensity(const Medium &medium, const Wave wave)
  {
    return medium.omega * medium.inertia /
           (2 * (wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber).real());
  }

  IncidentField
  point_force(const std::shared_ptr<const Kernel> &kernel,
              const Planar                         position,
              const std::array<Complex, 2>        &force)
  {
    Sources source;
    source.nodes.push_back(0, 0);
    source.density = {{{force[0]}, {force[1]}}};
    return [=](const Planar origin, const Planar offset) {
      return kernel->radiate(SourceKind::force, source, origin - position + offset, true);
    };
  }

  IncidentField
  uniform_stress(const Medium &medium, const std::array<double, 3> &stress)
  {
    FieldValue strain{};
    if (medium.polarization == Polarization::anti_plane)
      strain.gradient[0] = {{stress[0] / medium.mu, stress[1] / medium.mu}};
    else
      {
        strain.pressure =
          medium.lambda * (stress[0] + stress[1]) / (2. * (medium.lambda + medium.mu));
        const Complex compliance = 0.5 / medium.mu;
        strain.gradient          = {
                   {{{compliance * (stress[0] - strain.pressure), compliance * stress[2]}},
                    {{compliance * stress[2], compliance * (stress[1] - strain.pressure)}}}};
      }
    return [strain](const Planar origin, const Planar offset) {
      FieldValue value = strain;
      for (Index k = 0; k < 2; ++k)
        for (const Planar part : {origin, offset})
          value.displacement[k] +=
            strain.gradient[k][0] * part.real() + strain.gradient[k][1] * part.imag();
      return value;
    };
  }
} // namespace arcwave::internal
