#include "operators/fields/far_field.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/transform.h"
#include "geometry/disc_tree.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The pattern of so many elements has few modes, and is spread to the angles of all by an FFT.
    constexpr Index elements_in_a_group = 48;

    double
    wavenumber_of(const Medium &medium, const Wave wave)
    {
      return (wave == Wave::P ? medium.pressure_wavenumber : medium.shear_wavenumber).real();
    }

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
      const double  k        = wavenumber_of(medium, wave);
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

    /// Of some elements. Phases are counted from `centre`.
    Matrix
    amplitudes(const Discretization      &discretization,
               const std::vector<Index>  &elements,
               const ConstView            coefficients,
               const Wave                 wave,
               const std::vector<double> &angles,
               const double               accuracy,
               const Planar               centre)
    {
      const Domain                                      &domain = discretization.domain();
      const Medium                                      &medium = domain.medium();
      const double                                       k      = wavenumber_of(medium, wave);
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
      parallel_accumulate(elements.size(), result, [&](const Index place, const View sum) {
        const Index    number  = elements[place];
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

    /// The pattern of what lies in a disc is a trigonometric polynomial of about this order.
    double
    order_of_pattern(const double phase, const double accuracy)
    {
      return phase + std::pow(-std::log10(accuracy), 2. / 3) * std::cbrt(phase) + 6;
    }

    std::vector<double>
    even_angles(const Index n)
    {
      std::vector<double> angles(n);
      for (Index i = 0; i < n; ++i)
        angles[i] = 2 * pi * static_cast<double>(i) / static_cast<double>(n);
      return angles;
    }

    /// The trigonometric interpolant of values at even angles, at n >= n_values such angles.
    std::vector<Complex>
    resampled(const Complex *values, const Index n_values, const Index n)
    {
      // A second forward transform reverses the order, so each mode goes to its mirror image.
      std::vector<Complex> modes(values, values + n_values), result(n);
      fourier_transform(modes);
      for (Index m = 0; m < n_values; ++m)
        result[2 * m <= n_values ? (n - m) % n : n_values - m] =
          modes[m] / static_cast<double>(n_values);
      fourier_transform(result);
      return result;
    }

    /// The amplitudes at n even angles, which resolve them, with phases from `centre`.
    Matrix
    whole_pattern(const Discretization &discretization,
                  const ConstView       coefficients,
                  const Wave            wave,
                  const Index           n,
                  const double          accuracy,
                  const Planar          centre)
    {
      std::vector<Disc> discs;
      for (Index element = 0; element < discretization.n_elements(); ++element)
        discs.push_back(discretization.element(element).curve().disc());
      const DiscTree            tree(discs, elements_in_a_group);
      const std::vector<double> angles = even_angles(n);
      if (tree[0].is_leaf())
        return amplitudes(discretization, tree.order(), coefficients, wave, angles, accuracy,
                          centre);

      const double k = wavenumber_of(discretization.domain().medium(), wave);
      Matrix       result(n, coefficients.n_columns);
      parallel_accumulate(tree.clusters().size(), result, [&](const Index cluster, const View sum) {
        const DiscTree::Cluster &group = tree[cluster];
        if (!group.is_leaf())
          return;
        const Index n_own = std::min(
          n, transform_size(
               2 * static_cast<Index>(order_of_pattern(k * group.disc.radius, accuracy)) + 1));
        const Matrix own = amplitudes(
          discretization, {&tree.order()[group.begin], &tree.order()[group.begin] + group.size()},
          coefficients, wave, even_angles(n_own), accuracy, group.disc.centre);
        const Planar         offset = group.disc.centre - centre;
        std::vector<Complex> shifts(n);
        for (Index i = 0; i < n; ++i)
          shifts[i] = std::polar(1., -k * dot(std::polar(1., angles[i]), offset));
        for (Index load = 0; load < own.n_columns(); ++load)
          {
            const std::vector<Complex> values = resampled(&own(0, load), n_own, n);
            for (Index i = 0; i < n; ++i)
              sum(i, load) += shifts[i] * values[i];
          }
      });
      return result;
    }
  } // namespace

  Complex
  far_field_factor(const Medium &medium, const Wave wave)
  {
    const double k = wavenumber_of(medium, wave);
    return std::polar(1 / std::sqrt(8 * pi * k), pi / 4) /
           (wave == Wave::P ? medium.p_modulus() : medium.mu);
  }

  FarFields
  far_fields(const Discretization      &discretization,
             const ConstView            coefficients,
             const std::vector<double> &angles,
             const double               accuracy)
  {
    std::vector<Index> all(discretization.n_elements());
    std::iota(all.begin(), all.end(), 0);
    const auto of = [&](const Wave wave) {
      return amplitudes(discretization, all, coefficients, wave, angles, accuracy, 0);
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
        // With twice as many angles as its order, the trapezoidal rule is exact for its square.
        const double order =
          order_of_pattern(wavenumber_of(domain.medium(), wave) * disc.radius, accuracy);
        if (order > 1e6)
          return std::vector(powers.size(), std::array{std::nan(""), std::nan("")});
        const Index  n    = transform_size(static_cast<Index>(2 * order));
        const double step = 2 * pi / static_cast<double>(n);
        const Matrix values =
          whole_pattern(discretization, coefficients, wave, n, accuracy, disc.centre);
        for (Index load = 0; load < powers.size(); ++load)
          powers[load][wave == Wave::P ? 0 : 1] =
            step * square(frobenius_norm(values.view().columns(load, 1)));
      }
    return powers;
  }
} // namespace arcwave::internal
