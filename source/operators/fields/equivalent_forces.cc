#include "operators/fields/equivalent_forces.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"

namespace arcwave::internal
{
  double
  EquivalentForces::count(const Medium &medium, const double radius, const double accuracy)
  {
    // Beyond these, the fit takes too long, or loses too many digits to its condition.
    const double phase = medium.wavenumber() * radius;
    if (phase > 50 || medium.shear_wavenumber.imag() * radius > 2 || accuracy < 1e-10 ||
        radius == 0)
      return infinity;
    return 2 * std::ceil(phase + std::cbrt(phase) - std::log(accuracy) / std::log(ratio) + 3);
  }

  EquivalentForces::EquivalentForces(const Kernel &kernel, const Disc &disc, const double accuracy)
    : kernel(kernel)
    , centre(disc.centre)
    , accuracy(accuracy)
  {
    const double n = count(kernel.medium(), disc.radius, accuracy);
    for (Index j = 0; j < static_cast<Index>(n); ++j)
      forces.push_back(std::polar(ratio * disc.radius, 2 * pi * static_cast<double>(j) / n), 0);
    // The rim alone would not see a natural vibration of the disc.
    const double inner = disc.radius - std::min(disc.radius / 5, 1 / kernel.medium().wavenumber());
    for (Index j = 0; j < 2 * forces.size(); ++j)
      samples.push_back(
        centre + std::polar(j % 2 == 0 ? disc.radius : inner, pi * static_cast<double>(j) / n));
  }

  std::optional<Sources>
  EquivalentForces::fit(const std::vector<FieldValue> &field) const
  {
    const Index c = kernel.n_components(), m = samples.size(), n = forces.size();
    Nodes       targets;
    for (const Planar point : samples)
      targets.push_back(point - centre, 0);
    Matrix planes(m * n, c * c), system(c * m, c * n), values(c * m, 1);
    kernel.interact(SourceKind::force, forces, 0, SourceKind::force, targets, planes.data());
    for (Index a = 0; a < c; ++a)
      {
        for (Index b = 0; b < c; ++b)
          copy(View{&planes(0, b * c + a), m, n, m},
               system.view().rows(a * m, m).columns(b * n, n));
        for (Index i = 0; i < m; ++i)
          values(a * m + i, 0) = field[i].displacement[a];
      }

    const double         size = frobenius_norm(values);
    std::vector<Complex> work(64 * c * m);
    int                  info = 0;
    zgels_("N", Fortran(c * m), Fortran(c * n), Fortran(1), system.data(), Fortran(c * m),
           values.data(), Fortran(c * m), work.data(), Fortran(work.size()), &info, 1);
    if (info != 0 || !(frobenius_norm(values.view().rows(c * n, c * (m - n))) <= accuracy * size))
      return {};
    Sources result{forces, {}, {}};
    for (Index b = 0; b < c; ++b)
      result.density[b].assign(&values(b * n, 0), &values(b * n, 0) + n);
    return result;
  }
} // namespace arcwave::internal
