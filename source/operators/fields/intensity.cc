#include "operators/fields/intensity.h"

namespace arcwave::internal
{
  std::array<Complex, 3>
  intensity_factors(const Medium &medium, const Basis::Tip &tip, const Complex *coefficients)
  {
    const Index            c = medium.n_components();
    std::array<Complex, 2> amplitude{};
    for (const auto &[function, factor] : tip.amplitudes)
      for (Index a = 0; a < c; ++a)
        amplitude[a] += std::sqrt(pi) * factor * coefficients[c * function + a];
    if (medium.polarization == Polarization::anti_plane)
      return {{0, 0, -0.5 * tip.t * medium.mu * amplitude[0]}};

    // 2 mu / (kappa + 1), with Kolosov's constant kappa.
    const Complex stiffness = medium.mu * (medium.lambda + medium.mu) / medium.p_modulus();
    const auto    along     = [&](const Planar direction) {
      return amplitude[0] * direction.real() + amplitude[1] * direction.imag();
    };
    return {
      {stiffness * along(normal_of(tip.unit_tangent)), -stiffness * along(tip.unit_tangent), 0}};
  }

  std::array<std::array<Complex, 2>, 2>
  opening_moment(const Discretization &discretization, const Complex *coefficients)
  {
    std::array<std::array<Complex, 2>, 2> moment{};
    for (Index number = 0; number < discretization.n_elements(); ++number)
      if (const Element &element = discretization.element(number);
          element.kind() == SourceKind::opening)
        {
          const Sources sources =
            element.gauss_sources(discretization.restrict_to(number, coefficients),
                                  element.rule_size({0, infinity, epsilon}), false);
          for (Index j = 0; j < sources.nodes.size(); ++j)
            for (Index a = 0; a < 2; ++a)
              {
                moment[a][0] += sources.density[a][j] * sources.nodes.normal_x[j];
                moment[a][1] += sources.density[a][j] * sources.nodes.normal_y[j];
              }
        }
    return moment;
  }
} // namespace arcwave::internal
