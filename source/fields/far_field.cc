#include "fields/far_field.h"

#include "base/dense.h"
#include "base/parallel.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The sources of an element, with some columns for each solution: a force's components, or
    /// each of an opening's components times each of the normal's. Also gives their nodes.
    Matrix
    source_columns(const Discretization &discretization,
                   const ConstView       coefficients,
                   const Index           element,
                   const Index           n,
                   Nodes                &nodes)
    {
      const Index c     = discretization.domain().n_components();
      const bool  crack = discretization.element(element).kind() == SourceKind::opening;
      Matrix      columns(n, (crack ? 2 : 1) * c * coefficients.n_columns);
      for (Index load = 0; load < coefficients.n_columns; ++load)
        {
          const Sources sources = discretization.element(element).gauss_sources(
            discretization.restrict_to(element, coefficients.column(load)), n, false);
          if (load == 0)
            nodes = sources.nodes;
          for (Index a = 0; a < c; ++a)
            for (Index j = 0; j < n; ++j)
              if (crack)
                {
                  columns(j, 2 * (load * c + a)) =
                    sources.nodes.normal_x[j] * sources.density[a][j];
                  columns(j, 2 * (load * c + a) + 1) =
                    sources.nodes.normal_y[j] * sources.density[a][j];
                }
              else
                columns(j, load * c + a) = sources.density[a][j];
        }
      return columns;
    }

    /// What each of those columns adds to the amplitude of a wave that leaves in a direction.
    std::array<Complex, 4>
    radiation_pattern(const Medium    &medium,
                      const SourceKind kind,
                      const Wave       wave,
                      const Planar     direction)
    {
      const double k =
        (wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber).real();
      const Complex factor   = far_field_factor(medium, wave);
      const Planar  in_plane = wave == Wave::P ? direction : imaginary_unit * direction;
      const Planar  p        = wave == Wave::SH ? 1 : in_plane;
      if (kind == SourceKind::force)
        return {{factor * p.real(), factor * p.imag()}};

      // By reciprocity, an opening radiates as the stress of the wave that comes from that
      // direction.
      const Complex shear = -imaginary_unit * k * factor * medium.mu;
      if (wave == Wave::SH)
        return {{shear * direction.real(), shear * direction.imag()}};
      const Complex pressure = wave == Wave::P ? -imaginary_unit * k * factor * medium.lambda : 0;
      const Complex mixed    = shear * (p.real() * direction.imag() + p.imag() * direction.real());
      return {{pressure + 2. * shear * p.real() * direction.real(), mixed, mixed,
               pressure + 2. * shear * p.imag() * direction.imag()}};
    }

    /// Phases are counted from `centre`.
    Matrix
    amplitudes(const Discretization      &discretization,
               const ConstView            coefficients,
               const Wave                 wave,
               const std::vector<double> &angles,
               const double               accuracy,
               const Planar               centre)
    {
      const Domain &domain = discretization.domain();
      const Medium &medium = domain.medium();
      const double  k =
        (wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber).real();
      std::vector<Planar>                                directions;
      std::array<std::vector<std::array<Complex, 4>>, 2> patterns;
      for (const double angle : angles)
        {
          directions.push_back(std::polar(1., angle));
          for (const SourceKind kind : {SourceKind::opening, SourceKind::force})
            patterns[static_cast<Index>(kind)].push_back(
              radiation_pattern(medium, kind, wave, directions.back()));
        }

      Matrix result(angles.size(), coefficients.n_columns);
      parallel_accumulate(
        discretization.n_elements(), result, [&](const Index number, const View sum) {
          const Element &element = discretization.element(number);
          const Curve   &curve   = element.curve();
          const Index    n       = element.rule_size({k, infinity, accuracy});
          Nodes          nodes;
          const Matrix   sources  = source_columns(discretization, coefficients, number, n, nodes);
          const Index    per_load = sources.n_columns() / coefficients.n_columns;
          parallel_for_ranges(angles.size(), 128, [&](const Index begin, const Index end) {
            Matrix phases(n, end - begin);
            for (Index i = begin; i < end; ++i)
              plane_wave_phases(-k * directions[i], nodes, &phases(0, i - begin));
            const Matrix sums = product(sources, Op::transpose, phases);
            for (Index i = begin; i < end; ++i)
              {
                const Complex shift =
                  std::polar(1., -k * dot(directions[i], curve.origin() - centre));
                const auto &pattern = patterns[static_cast<Index>(element.kind())][i];
                for (Index load = 0; load < coefficients.n_columns; ++load)
                  sum(i, load) +=
                    shift * std::inner_product(pattern.data(), pattern.data() + per_load,
                                               &sums(load * per_load, i - begin), Complex());
              }
          });
        });
      return result;
    }
  } // namespace

  Complex
  far_field_factor(const Medium &medium, const Wave wave)
  {
    const double k =
      (wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber).real();
    return std::polar(1 / std::sqrt(8 * pi * k), pi / 4) /
           (wave == Wave::P ? medium.p_modulus() : medium.mu);
  }

  FarFields
  far_fields(const Discretization      &discretization,
             const ConstView            coefficients,
             const std::vector<double> &angles,
             const double               accuracy)
  {
    const auto of = [&](const Wave wave) {
      return amplitudes(discretization, coefficients, wave, angles, accuracy, 0);
    };
    if (discretization.domain().n_components() == 1)
      return {Matrix(angles.size(), coefficients.n_columns), of(Wave::SH)};
    return {of(Wave::P), of(Wave::S)};
  }

  std::vector<std::array<double, 2>>
  far_field_powers(const Discretization &discretization,
                   const ConstView       coefficients,
                   const double          accuracy)
  {
    const Domain                      &domain = discretization.domain();
    const Disc                         disc   = enclosing_disc(domain.arcs);
    std::vector<std::array<double, 2>> powers(coefficients.n_columns);
    for (const Wave wave :
         domain.n_components() == 1 ? std::vector{Wave::SH} : std::vector{Wave::P, Wave::S})
      {
        // The pattern is a trigonometric polynomial of about this order, so the trapezoidal rule
        // with twice as many angles is exact for its square.
        const double phase = disc.radius * (wave == Wave::P ? domain.medium().pressure_wavenumber :
                                                              domain.medium().shear_wavenumber)
                                             .real();
        const double order = phase + std::pow(-std::log10(accuracy), 2. / 3) * std::cbrt(phase) + 6;
        if (order > 1e6)
          return std::vector(powers.size(), std::array{std::nan(""), std::nan("")});
        std::vector<double> angles(static_cast<Index>(2 * order));
        const double        step = 2 * pi / static_cast<double>(angles.size());
        for (Index i = 0; i < angles.size(); ++i)
          angles[i] = step * static_cast<double>(i);
        const Matrix values =
          amplitudes(discretization, coefficients, wave, angles, accuracy, disc.centre);
        for (Index load = 0; load < powers.size(); ++load)
          powers[load][wave == Wave::P ? 0 : 1] =
            step * square(frobenius_norm(values.view().columns(load, 1)));
      }
    return powers;
  }
} // namespace arcwave::internal
