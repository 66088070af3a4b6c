#include "boundaries/layered/echoes/surface_radiation.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/legendre.h"
#include "boundaries/layered/half_plane_waves.h"
#include "boundaries/layered/layered_boundary.h"
#include "operators/fields/projection.h"

namespace arcwave::internal
{
  namespace
  {
    /// Of the densities on each field, with a row for each.
    Matrix
    work_on(const std::vector<IncidentField> &fields,
            const Discretization             &space,
            const ConstView                   coefficients,
            const double                      accuracy)
    {
      const Domain &domain = space.domain();
      const Index   c      = domain.n_components();
      Matrix        result(fields.size(), coefficients.n_columns);
      parallel_accumulate(space.n_elements(), result, [&](const Index number, const View sum) {
        const Element &element = space.element(number);
        if (domain.condition(element.placement().edge).is_collar())
          return;
        const Index  n     = element.rule_size({domain.largest_wavenumber(), infinity, accuracy});
        const Nodes &nodes = element.rule(n).nodes;
        Matrix       densities(c * n, coefficients.n_columns), felt(c * n, fields.size());
        for (Index load = 0; load < coefficients.n_columns; ++load)
          {
            const Sources sources =
              element.gauss_sources(space.restrict_to(number, coefficients.column(load)), n, false);
            for (Index a = 0; a < c; ++a)
              std::copy_n(sources.density[a].begin(), n, &densities(a * n, load));
          }
        for (Index k = 0; k < fields.size(); ++k)
          for (Index j = 0; j < n; ++j)
            {
              const Amplitude value = fields[k](element.curve().origin(), nodes.point(j))
                                        .felt_by(element.kind(), domain.medium(), nodes.normal(j));
              for (Index a = 0; a < c; ++a)
                felt(a * n + j, k) = value[a];
            }
        multiply(1, felt, Op::transpose, densities, Op::none, 1, sum);
      });
      return result;
    }

    Matrix
    amplitudes(const Discretization      &space,
               const ConstView            coefficients,
               const Wave                 wave,
               const std::vector<double> &angles,
               const double               accuracy)
    {
      std::vector<IncidentField> arriving;
      arriving.reserve(angles.size());
      for (const double angle : angles)
        arriving.push_back(rising_wave(layered_boundary(space.domain()).layers, wave, angle - pi));
      // In the plane, the wave that arrives is polarised against the one that leaves.
      Matrix result(angles.size(), coefficients.n_columns);
      add((wave == Wave::SH ? 1. : -1.) * far_field_factor(space.domain().medium(), wave),
          work_on(arriving, space, coefficients, accuracy), result);
      return result;
    }

    /// The integral of |A|^2 between two angles, at each of which it may go like a root.
    class PatternIntegral
    {
    public:
      PatternIntegral(const Discretization &space,
                      const ConstView       coefficients,
                      const Wave            wave,
                      const double          accuracy)
        : space(space)
        , coefficients(coefficients)
        , wave(wave)
        , accuracy(accuracy)
        , sums(coefficients.n_columns)
      {}

      void
      add(const double from, const double to)
      {
        // The radians of the pattern's phase that a panel takes at first.
        constexpr double most_phase = 20;

        const Domain &domain = space.domain();
        Box           box    = domain.geometry->box;
        box.high.imag(2 * domain.graph.faces[0].level - box.low.imag());
        const double n =
          std::ceil(domain.medium().wavenumber() * box.longer_side() * (to - from) / most_phase);
        range = {{from, to}};
        for (Index k = 0; k < static_cast<Index>(n); ++k)
          {
            const double begin = static_cast<double>(k) / n, end = static_cast<double>(k + 1) / n;
            refine(begin, end, integrate(begin, end));
          }
      }

      const std::vector<double> &
      values() const
      {
        return sums;
      }

    private:
      /// The angle is a squared sine of the variable, which runs from 0 to 1.
      std::vector<double>
      integrate(const double begin, const double end) const
      {
        const GaussRule    &gauss = GaussRule::of_size(32);
        std::vector<double> angles, weights, result(sums.size());
        for (Index j = 0; j < gauss.t.size(); ++j)
          {
            const double s = pi * between(begin, end, gauss.t[j]);
            angles.push_back(range[0] + (range[1] - range[0]) * square(std::sin(s / 2)));
            weights.push_back(gauss.weights[j] * (end - begin) * (range[1] - range[0]) * pi / 4 *
                              std::sin(s));
          }
        const Matrix pattern = amplitudes(space, coefficients, wave, angles, accuracy);
        for (Index load = 0; load < result.size(); ++load)
          for (Index j = 0; j < weights.size(); ++j)
            result[load] += weights[j] * std::norm(pattern(j, load));
        return result;
      }

      void
      refine(const double begin, const double end, const std::vector<double> &whole)
      {
        // A shorter panel, or a smaller error, is lost in rounding.
        constexpr double shortest = 1e-3, least_accuracy = 1e-12;

        const double              middle = (begin + end) / 2;
        const std::vector<double> left = integrate(begin, middle), right = integrate(middle, end);
        for (Index load = 0; load < sums.size() && end - begin > shortest; ++load)
          if (std::abs(left[load] + right[load] - whole[load]) >
              std::max(accuracy, least_accuracy) * (sums[load] + whole[load]))
            {
              refine(begin, middle, left);
              return refine(middle, end, right);
            }
        for (Index load = 0; load < sums.size(); ++load)
          sums[load] += left[load] + right[load];
      }

      const Discretization &space;
      ConstView             coefficients;
      Wave                  wave;
      double                accuracy;
      std::array<double, 2> range{};
      std::vector<double>   sums;
    };
  } // namespace

  FarFields
  half_plane_far_fields(const Discretization      &space,
                        const ConstView            coefficients,
                        const std::vector<double> &angles,
                        const double               accuracy)
  {
    const auto of = [&](const Wave wave) {
      return amplitudes(space, coefficients, wave, angles, accuracy);
    };
    if (space.domain().n_components() == 1)
      return {Matrix(angles.size(), coefficients.n_columns), of(Wave::SH)};
    return {of(Wave::P), of(Wave::S)};
  }

  Matrix
  rayleigh_amplitudes(const Discretization &space,
                      const ConstView       coefficients,
                      const double          accuracy)
  {
    const LayeredMedium &layered_medium = layered_boundary(space.domain()).layers;
    Matrix               result(2, coefficients.n_columns);
    add(imaginary_unit * layered_medium.rayleigh_residue(),
        work_on({rayleigh_wave(layered_medium, 1), rayleigh_wave(layered_medium, -1)}, space,
                coefficients, accuracy),
        result);
    return result;
  }

  double
  rayleigh_power(const LayeredMedium &layered_medium)
  {
    // A unit force on the face sends the amplitude i N each way, and works on that with omega N
    // / 2.
    return layered_medium.medium.omega / (4 * layered_medium.rayleigh_residue().real());
  }

  std::vector<std::array<double, 2>>
  half_plane_powers(const Discretization &space,
                    const ConstView       coefficients,
                    const double          accuracy)
  {
    const Medium                      &medium = space.domain().medium();
    std::vector<std::array<double, 2>> powers(coefficients.n_columns);
    for (const Wave wave :
         medium.n_components() == 1 ? std::vector{Wave::SH} : std::vector{Wave::P, Wave::S})
      {
        if (space.size() == 0)
          break;
        PatternIntegral integral(space, coefficients, wave, accuracy);
        const double    critical =
          wave == Wave::S ?
               std::acos((medium.pressure_wavenumber / medium.shear_wavenumber).real()) :
               0;
        integral.add(pi + critical, 2 * pi - critical);
        integral.add(pi, pi + critical);
        integral.add(2 * pi - critical, 2 * pi);
        for (Index load = 0; load < powers.size(); ++load)
          powers[load][wave == Wave::P ? 0 : 1] = intensity(medium, wave) * integral.values()[load];
      }
    return powers;
  }
} // namespace arcwave::internal
