#include "base/spectral/basis.h"

#include "base/parallel/cache.h"

namespace arcwave::internal
{
  BasisIntegrator::BasisIntegrator(const Index n)
    : n(n)
    , transform(n)
    , moments(n + 2)
  {}

  void
  BasisIntegrator::integrate(const Weighted basis,
                             const Complex *values,
                             Complex       *integrals,
                             const Index    n_modes)
  {
    if (basis == Weighted::first_kind)
      return transform.moments(values, integrals, n_modes);

    // At the nodes, T_n vanishes and T_{n+1} = -T_{n-1}.
    transform.moments(values, moments.data(), std::min(n, n_modes + 2));
    moments[n + 1] = -moments[n - 1];
    if (basis == Weighted::second_kind)
      for (Index m = 0; m < n_modes; ++m)
        integrals[m] = 0.5 * (moments[m] - moments[m + 2]);
    else
      for (Index m = 0; m < n_modes; ++m)
        integrals[m] = -static_cast<double>(m + 1) * moments[m + 1];
  }

  void
  integrate_columns(const SourceKind kind, const View values)
  {
    BasisIntegrator integrator(values.n_rows);
    for (Index k = 0; k < values.n_columns; ++k)
      integrator.integrate(basis_of(kind), values.column(k), values.column(k), values.n_rows);
  }

  Series
  times_weight(const Weighted basis,
               const Complex *coefficients,
               const Index    n_modes,
               const Index    stride)
  {
    Series series(n_modes + 2);
    for (Index m = 0; m < n_modes; ++m)
      {
        const Complex coefficient = coefficients[m * stride];
        if (basis == Weighted::first_kind)
          series[m] = coefficient;
        else if (basis == Weighted::second_kind_derivative)
          series[m + 1] = -static_cast<double>(m + 1) * coefficient;
        else
          {
            series[m] += 0.5 * coefficient;
            series[m + 2] -= 0.5 * coefficient;
          }
      }
    return series;
  }

  Complex
  evaluate_unweighted(const SourceKind kind,
                      const Complex   *coefficients,
                      const Index      n_modes,
                      const Index      stride,
                      const double     t)
  {
    // The recurrence is exact at the tips, where the intensity factors are read.
    double  current  = 1;
    double  previous = kind == SourceKind::force ? t : 0;
    Complex sum;
    for (Index m = 0; m < n_modes; ++m)
      {
        sum += current * coefficients[m * stride];
        const double next = 2 * t * current - previous;
        previous          = current;
        current           = next;
      }
    return sum;
  }

  double
  mode_mass(const SourceKind kind, const Index mode)
  {
    return kind == SourceKind::force && mode == 0 ? pi : pi / 2;
  }

  double
  mode_energy(const SourceKind kind, const Index mode)
  {
    if (kind == SourceKind::opening)
      return pi / 4 * static_cast<double>(mode + 1);
    return mode == 0 ? pi / 2 * std::log(2.) : pi / 4 / static_cast<double>(mode);
  }

  namespace
  {
    /// log|s - t| = -log 2 - sum of (2 / m) T_m(s) T_m(t), cut off after n - 1 terms, is one
    /// function of the sum of the two angles plus the same of their difference. Its values at even
    /// steps round the circle are the real parts of these.
    std::vector<Complex>
    cut_logarithm(const Index n, const Index n_steps)
    {
      std::vector<Complex> terms(n_steps);
      terms[0] = -std::log(2.) / 2;
      for (Index m = 1; m < n; ++m)
        terms[m] = -1 / static_cast<double>(m);
      fourier_transform(terms);
      return terms;
    }
  } // namespace

  std::vector<double>
  staggered_log_corrections(const Index n)
  {
    const std::vector<Complex> terms = cut_logarithm(n, 4 * n);
    std::vector<double>        corrections;
    for (Index k = 1; k < 4 * n; k += 2)
      corrections.push_back(
        terms[k].real() -
        std::log(std::sqrt(2.) * std::sin(pi * static_cast<double>(std::min(k, 4 * n - k)) /
                                          static_cast<double>(4 * n))));
    return corrections;
  }

  const LogarithmicWeights &
  LogarithmicWeights::of_size(const Index n)
  {
    static const Cache<Index, LogarithmicWeights> cache;
    return cache.get(n, [n] {
      const std::vector<Complex> terms = cut_logarithm(n, 2 * n);

      LogarithmicWeights weights;
      for (Index k = 0; k < 2 * n; ++k)
        {
          const double half_angle =
            pi * static_cast<double>(std::min(k, 2 * n - k)) / static_cast<double>(2 * n);
          weights.sums.push_back(terms[k].real());
          weights.sines.push_back(std::sqrt(2.) * std::sin(half_angle));
          weights.log_sines.push_back(k == 0 ? 0 : std::log(weights.sines[k]));
        }
      return weights;
    });
  }

  void
  LogarithmicWeights::write_excesses(const Index i, double *excesses) const
  {
    const auto excess = [&](const Index k) { return log_sines[k] - sums[k]; };
    for (Index j = 0; j < i; ++j)
      excesses[j] = excess(i - j) + excess(i + j + 1);
    excesses[i] = -(*this)(i, i);
  }
} // namespace arcwave::internal
