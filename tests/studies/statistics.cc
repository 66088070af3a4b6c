// The statistics of a fit, on linear models whose answers are known.

#include "base/dense/blas.h"
#include "studies/inversion/statistics/jackknife.h"
#include "support/arcs.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::Random;

  RealMatrix
  random_matrix(const Index n_rows, const Index n_columns, const Index seed)
  {
    Random     random(seed);
    RealMatrix matrix(n_rows, n_columns);
    std::generate_n(matrix.data(), matrix.size(), [&] { return random.uniform(-1, 1); });
    return matrix;
  }

  Quadratic
  sum_of_squares(const RealMatrix &jacobian, const RealMatrix &residuals)
  {
    return {square(frobenius_norm(residuals)), product(jacobian, Op::transpose, residuals),
            product(jacobian, Op::transpose, jacobian)};
  }

  TEST(RidgeFactors, SolveTheRaisedEquationsInAnyUnits)
  {
    constexpr double share    = 0.1;
    RealMatrix       jacobian = random_matrix(9, 3, 1);
    for (Index i = 0; i < 9; ++i)
      jacobian(i, 1) *= 1e12;
    const auto [squares, b, a] = sum_of_squares(jacobian, random_matrix(9, 1, 2));
    const RidgeFactors factors(a, share);
    const RealMatrix   x = factors.solve(b), ax = product(a, Op::none, x);
    double             penalty = 0;
    for (Index i = 0; i < 3; ++i)
      {
        EXPECT_NEAR((ax(i, 0) + share * a(i, i) * x(i, 0)) / b(i, 0), 1, 1e-12);
        penalty += share * a(i, i) * square(x(i, 0));
      }
    EXPECT_NEAR(factors.penalty(x), penalty, 1e-13);
    EXPECT_NEAR(square(frobenius_norm(factors.half_solve(b))), product(b, Op::transpose, x)(0, 0),
                1e-13);
  }

  TEST(RidgeFactors, CountWhatTheDataDetermine)
  {
    // Two unknowns have the same effect, and the third has none. The eigenvalues are 2, 0 and 0.
    RealMatrix a(3, 3), b(3, 1);
    a(0, 0) = a(0, 1) = a(1, 0) = a(1, 1) = b(0, 0) = b(1, 0) = 4;
    const RidgeFactors factors(a, 0.01);
    EXPECT_NEAR(factors.n_determined(), 2 / 2.01, 1e-12);
    const RealMatrix x = factors.solve(b);
    EXPECT_NEAR(x(0, 0), 1 / 2.01, 1e-13);
    EXPECT_NEAR(x(1, 0), 1 / 2.01, 1e-13);
    EXPECT_EQ(x(2, 0), 0);

    a(0, 1) *= 1 + 1e-9;
    const RealMatrix y = RidgeFactors(a, 1e-14).solve(b);
    EXPECT_NEAR(y(0, 0) + y(1, 0), 1, 1e-6) << "rounding has left the matrix indefinite";
  }

  constexpr double scale_bound = 0.3, thickness_bound = 0.05;

  /// A thickness, which is an outer variable, and the two parts of a scale, which are inner ones.
  Nuisances
  thickness_and_scale()
  {
    FitSettings settings;
    settings.scale_bound     = scale_bound;
    settings.thickness_bound = thickness_bound;
    Nuisances::Choice choice;
    choice.has_thickness = choice.has_scale = true;
    return {choice, settings};
  }

  TEST(Posterior, IsThatOfALinearModelWithNormalPriors)
  {
    constexpr Index  n         = 5;
    constexpr double variance  = 0.04;
    Nuisances        nuisances = thickness_and_scale();
    nuisances.move(0, 0.01);
    nuisances.move(2, -0.1);
    const Quadratic data = sum_of_squares(random_matrix(12, n, 3), random_matrix(12, 1, 4));
    const Posterior posterior(data, nuisances, {{0.5, 30}, variance, 1e-20, true});

    // A uniform distribution within a bound has a third of its square as its variance.
    Quadratic whole = data;
    for (Index k = 2; k < n; ++k)
      {
        const double prior = 3 * variance / square(k == 2 ? thickness_bound : scale_bound);
        whole.curvature(k, k) += prior;
        whole.gradient(k, 0) += prior * nuisances.offsets[k - 2];
        whole.squares += prior * square(nuisances.offsets[k - 2]);
      }
    EXPECT_NEAR(posterior.outer.squares, whole.squares, 1e-13);

    const std::vector<double> changes = posterior.changes(posterior.outer_step());
    const RealMatrix          unit    = product(whole.curvature, Op::none, posterior.covariance());
    double                    gain    = 0;
    for (Index i = 0; i < n; ++i)
      {
        double slope = whole.gradient(i, 0);
        for (Index j = 0; j < n; ++j)
          {
            slope += whole.curvature(i, j) * changes[j];
            EXPECT_NEAR(unit(i, j) / variance, i == j ? 1 : 0, 1e-9);
          }
        EXPECT_NEAR(slope, 0, 1e-9);
        gain -= whole.gradient(i, 0) * changes[i];
      }
    EXPECT_NEAR(posterior.inner_gain + posterior.outer_gain(), gain, 1e-9);
  }

  TEST(Posterior, HoldsANuisanceAtItsLimitAndKnowsWhatItDoesNotSee)
  {
    // The first two parameters have the same effect, and the data ask for a far larger scale.
    RealMatrix jacobian = random_matrix(12, 6, 5), residuals(12, 1);
    for (Index i = 0; i < 12; ++i)
      {
        jacobian(i, 1)  = jacobian(i, 0);
        residuals(i, 0) = -5 * jacobian(i, 4);
      }
    Nuisances nuisances = thickness_and_scale();
    nuisances.move(1, 10);
    EXPECT_EQ(nuisances(Nuisances::scale), scale_bound);
    const Posterior           posterior(sum_of_squares(jacobian, residuals), nuisances,
                                        {{1, 1, 1}, 0.04, 1e-20, false});
    const std::vector<double> changes = posterior.changes(posterior.outer_step());
    EXPECT_NEAR(changes[3], 0, 1e-14) << "the solid is not free";
    EXPECT_EQ(changes[4], 0);
    EXPECT_NE(changes[5], 0);
    EXPECT_FALSE(posterior.sees(0));
    EXPECT_FALSE(posterior.sees(1));
    EXPECT_TRUE(posterior.sees(2));
  }

  TEST(Jackknife, OfAMeanIsTheVarianceRatioOfItsWorstAxis)
  {
    // A table of noise, in which each place or each event has an offset of its own.
    constexpr Index  n_places = 8, n_events = 6, n = n_places * n_events;
    constexpr double variance = 1. / 3;
    for (const Omission::Axis axis : {Omission::place, Omission::event})
      {
        const Index n_blocks = axis == Omission::place ? n_places : n_events;
        const auto  block_of = [&](const Index k) {
          return axis == Omission::place ? k / n_events : k % n_events;
        };
        RealMatrix          values  = random_matrix(n, 1, 6);
        const RealMatrix    offsets = random_matrix(n_blocks, 1, 7);
        std::vector<double> means(n_blocks);
        const double        block_size = static_cast<double>(n) / static_cast<double>(n_blocks);
        double              mean = 0, between_blocks = 0;
        for (Index k = 0; k < n; ++k)
          {
            values(k, 0) += 3 * offsets(block_of(k), 0);
            means[block_of(k)] += values(k, 0) / block_size;
            mean += values(k, 0) / n;
          }
        for (const double own : means)
          between_blocks += block_size * square(own - mean) / static_cast<double>(n_blocks - 1);

        const auto compare = [&](const Trial & /*trial*/, const Omission &omission) {
          RealMatrix jacobian(n, 1), residuals(n, 1);
          for (Index k = 0; k < n; ++k)
            if (!omission.holds(Omission::place, k / n_events, n_places) &&
                !omission.holds(Omission::event, k % n_events, n_events))
              {
                jacobian(k, 0)  = 1;
                residuals(k, 0) = -values(k, 0);
              }
          Comparison comparison;
          static_cast<Quadratic &>(comparison) = sum_of_squares(jacobian, residuals);
          return comparison;
        };
        const Trial     trial{};
        const Weights   weights{{0.7}, variance, 1e-20};
        const Posterior whole(compare(trial, {}), trial.nuisances, weights);
        EXPECT_NEAR(whole.changes(whole.outer_step())[0], mean, 1e-14);
        EXPECT_NEAR(whole.covariance()(0, 0), variance / n, 1e-15);

        const Jackknife::Inflation found =
          Jackknife({{}, compare, {{1, n_places, n_events}}, 0}, trial)
            .inflation(whole, trial.nuisances, weights);
        EXPECT_EQ(found.n_blocks, n_blocks);
        EXPECT_NEAR(found.pooled, between_blocks / variance, 1e-10);
        EXPECT_NEAR(found.own[0], between_blocks / variance, 1e-10);
      }
  }

  TEST(Jackknife, WidensOnlyTheExcessAsStudentsTDoes)
  {
    constexpr double normal_quantile = 1.95996;
    for (const auto &[n_blocks, quantile] :
         {std::pair<Index, double>(4, 3.18245), {6, 2.57058}, {8, 2.36462}})
      {
        EXPECT_DOUBLE_EQ((Jackknife::Inflation{1, {1}, n_blocks}.for_interval(0)), 1);
        EXPECT_NEAR(std::sqrt(Jackknife::Inflation{1e9, {1}, n_blocks}.for_interval(0)),
                    quantile / normal_quantile, 0.015);
      }
  }
} // namespace
