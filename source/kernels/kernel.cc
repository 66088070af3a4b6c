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
  {}

  std::vector<Kernel::Term>
  Kernel::terms(const ArcKind kind) const
  {
    if (kind == ArcKind::rigid)
      return {{false, false}};
    std::vector<Term> result{{true, true}};
    if (!physics.is_static())
      result.push_back({false, false});
    if (!physics.is_static() && physics.polarization == Polarization::in_plane)
      result.push_back({false, true});
    return result;
  }
} // namespace arcwave::internal
