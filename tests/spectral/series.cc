#include "base/spectral/basis.h"
#include "base/spectral/resolution.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;

  template <typename Function>
  std::vector<Complex>
  at_nodes(const Index n, const Function &function)
  {
    std::vector<Complex> values;
    for (const double t : ChebyshevNodes::of_size(n).t)
      values.emplace_back(function(t));
    return values;
  }

  Complex
  wave(const double t)
  {
    return std::polar(1., 5 * t);
  }

  TEST(Series, InterpolatesAndDifferentiatesBetweenTheNodes)
  {
    for (const Index n : {31, 32, 45})
      {
        const Series series = ChebyshevTransform(n).interpolate(at_nodes(n, wave).data());
        for (const double t : {-1., -0.37, 0., 0.9, 1.})
          {
            EXPECT_LT(std::abs(evaluate(series, t) - wave(t)), 1e-14);
            EXPECT_LT(std::abs(evaluate(derivative(series), t) - 5. * imaginary_unit * wave(t)),
                      1e-11);
          }
      }
  }

  TEST(Series, SamplingUndoesInterpolationAtAwkwardSizes)
  {
    for (const Index n : {1, 2, 13, 64})
      {
        ChebyshevTransform   transform(n);
        const auto           values = at_nodes(n, wave);
        std::vector<Complex> again(n);
        transform.sample(transform.interpolate(values.data()).data(), n, again.data());
        for (Index j = 0; j < n; ++j)
          EXPECT_LT(std::abs(again[j] - values[j]), 1e-14);
      }
  }

  TEST(Series, DividedDifferenceKeepsItsDigitsForCloseParameters)
  {
    const Series cubic{0, 0.75, 0, 0.25};
    const double t = 0.3;
    for (const double s : {-0.8, t + 1e-13, t})
      EXPECT_NEAR(evaluate(divided_difference(cubic, t), s).real(), s * s + s * t + t * t, 1e-15);
  }

  TEST(Basis, IntegralsOfAWaveAreBesselFunctions)
  {
    constexpr Index      n      = 40;
    const auto           values = at_nodes(n, wave);
    std::vector<Complex> first(n), second(n), slope(n);
    BasisIntegrator      integrator(n);
    integrator.integrate(Weighted::first_kind, values.data(), first.data(), n);
    integrator.integrate(Weighted::second_kind, values.data(), second.data(), n);
    integrator.integrate(Weighted::second_kind_derivative, values.data(), slope.data(), n);
    for (unsigned int m = 0; m < n; ++m)
      {
        const Complex phase = std::polar(pi, m * pi / 2);
        EXPECT_LT(std::abs(first[m] - phase * std::cyl_bessel_j(m, 5.)), 1e-14);
        EXPECT_LT(std::abs(second[m] - phase * (m + 1.) / 5. * std::cyl_bessel_j(m + 1, 5.)),
                  1e-14);
        EXPECT_LT(std::abs(slope[m] + 5. * imaginary_unit * second[m]), 1e-13);
      }
  }

  TEST(Basis, LogarithmicWeightsAreExactForPolynomials)
  {
    constexpr Index n       = 12;
    const auto     &weights = LogarithmicWeights::of_size(n);
    const auto     &t       = ChebyshevNodes::of_size(n).t;
    for (unsigned int m = 0; m < n; ++m)
      for (Index i = 0; i < n; ++i)
        {
          double sum = 0;
          for (Index j = 0; j < n; ++j)
            sum += weights(i, j) * std::cos(m * std::acos(t[j])) / n;
          EXPECT_NEAR(sum, m == 0 ? -std::log(2.) : -std::cos(m * std::acos(t[i])) / m, 1e-14);
        }
  }

  std::vector<double>
  halving(const int n, const double floor)
  {
    std::vector<double> magnitudes(n);
    for (int m = 0; m < n; ++m)
      magnitudes[m] = std::max(std::ldexp(1., -m), floor);
    return magnitudes;
  }

  TEST(Resolution, CutsWhereTheModesFallBelowTheThreshold)
  {
    EXPECT_EQ(resolve(halving(64, 0), 1e-9, 0).value_or(Resolution{}).n_modes, 30);
    EXPECT_FALSE(resolve(halving(30, 0), 1e-9, 0));
    EXPECT_GT(refined_samples(halving(20, 0), 1e-9), 30);
  }

  TEST(Resolution, IsNotFooledByTheZerosOfSymmetricData)
  {
    std::vector<double> magnitudes = halving(20, 0);
    for (Index m = 1; m < magnitudes.size(); m += 2)
      magnitudes[m] = 0;
    EXPECT_FALSE(resolve(magnitudes, 1e-9, 0));
  }

  TEST(Resolution, AcceptsAPlateauOnlyBelowTheNoiseCeiling)
  {
    EXPECT_GE(resolve(halving(128, 1e-13), 1e-15, 1e-12).value_or(Resolution{}).level, 1e-13);
    EXPECT_FALSE(resolve(halving(128, 1e-8), 1e-15, 1e-12));
  }
} // namespace
