#include "kernels/kernel.h"

// The members that evaluate kernels are in simd.cc.

namespace arcwave::internal
{
  FieldValue &
  FieldValue::operator+=(const FieldValue &other)
  {
    for (Index k = 0; k < 2; ++k)
      {
        displacement[k] += other.displacement[k];
        gradient[k][0] += other.gradient[k][0];
        gradient[k][1] += other.gradient[k][1];
      }
    pressure += other.pressure;
    return *this;
  }

  FieldValue &
  FieldValue::operator*=(const double factor)
  {
    for (Index k = 0; k < 2; ++k)
      {
        displacement[k] *= factor;
        gradient[k][0] *= factor;
        gradient[k][1] *= factor;
      }
    pressure *= factor;
    return *this;
  }

  std::array<Complex, 3>
  FieldValue::stress(const Medium &medium) const
  {
    const Complex mu = medium.mu;
    if (medium.polarization == Polarization::anti_plane)
      return {{mu * gradient[0][0], mu * gradient[0][1], 0}};
    return {{pressure + 2. * mu * gradient[0][0], pressure + 2. * mu * gradient[1][1],
             mu * (gradient[0][1] + gradient[1][0])}};
  }

  std::array<Complex, 2>
  FieldValue::traction(const Medium &medium, const Planar normal) const
  {
    const auto s = stress(medium);
    if (medium.polarization == Polarization::anti_plane)
      return {{s[0] * normal.real() + s[1] * normal.imag(), 0}};
    return {
      {s[0] * normal.real() + s[2] * normal.imag(), s[2] * normal.real() + s[1] * normal.imag()}};
  }

  std::array<std::array<Complex, 2>, FieldValue::n_traction_components>
  FieldValue::traction_components(const SourceKind kind, const Medium &medium) const
  {
    if (kind == SourceKind::opening)
      return {{traction(medium, 1), traction(medium, imaginary_unit), displacement}};
    return {{{{gradient[0][0], gradient[1][0]}}, {{gradient[0][1], gradient[1][1]}}, displacement}};
  }

  void
  Sources::append(const Sources &others, const Planar shift)
  {
    for (Index j = 0; j < others.nodes.size(); ++j)
      nodes.push_back(others.nodes.point(j) + shift, others.nodes.normal(j));
    for (Index k = 0; k < 2; ++k)
      {
        density[k].insert(density[k].end(), others.density[k].begin(), others.density[k].end());
        slope[k].insert(slope[k].end(), others.slope[k].begin(), others.slope[k].end());
      }
  }

  void
  Sources::clear()
  {
    for (auto *coordinates : {&nodes.x, &nodes.y, &nodes.normal_x, &nodes.normal_y})
      coordinates->clear();
    for (Index k = 0; k < 2; ++k)
      {
        density[k].clear();
        slope[k].clear();
      }
  }

  Kernel::Kernel(const Medium &medium)
    : physics(medium)
    , tables{{{medium, RadialSet::potentials},
              {medium, RadialSet::log_factors},
              {medium, RadialSet::force_stress},
              {medium, RadialSet::dipole_stress}}}
    , at_zero(radial_limit(medium))
  {
    terms_by_kind = {{{Term::derivatives}, {Term::single_layer}}};
    if (!medium.is_static())
      terms_by_kind[static_cast<Index>(SourceKind::opening)].push_back(Term::values);
  }
} // namespace arcwave::internal
