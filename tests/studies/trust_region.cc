// The search of a fit, on sums of two squares whose minima are known.

#include "studies/inversion/trust_region.h"

#include "base/dense/blas.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave::internal;
  using Pair = std::array<double, 2>;

  struct Residuals
  {
    Pair                values;
    std::array<Pair, 2> gradients;
  };

  struct Descent
  {
    Pair point;
    int  n_trials = 0, n_invalid = 0;
  };

  /// Also checks that each accepted step lowers the sum, and that the search reports its steps.
  Descent
  descend(const std::function<std::optional<Residuals>(const Pair &)> &residuals_at,
          const Pair                                                  &start)
  {
    const auto model_at = [&](const Pair &point) -> std::optional<Quadratic> {
      const std::optional<Residuals> found = residuals_at(point);
      if (!found)
        return {};
      RealMatrix r(2, 1), jacobian(2, 2);
      for (const Index i : {0, 1})
        {
          r(i, 0) = found->values[i];
          for (const Index j : {0, 1})
            jacobian(i, j) = found->gradients[i][j];
        }
      return Quadratic{square(frobenius_norm(r)), product(jacobian, Op::transpose, r),
                       product(jacobian, Op::transpose, jacobian)};
    };
    Descent    descent{start};
    Quadratic  present = model_at(start).value();
    Pair       trial{};
    bool       has_moved = false;
    const auto evaluate  = [&](const RealMatrix &step) -> std::optional<double> {
      trial     = {{descent.point[0] + step(0, 0), descent.point[1] + step(1, 0)}};
      has_moved = false;
      ++descent.n_trials;
      const std::optional<Quadratic> model = model_at(trial);
      descent.n_invalid += model ? 0 : 1;
      return model ? std::optional(model->squares) : std::nullopt;
    };
    const auto accept = [&] {
      const Quadratic next = model_at(trial).value();
      EXPECT_LT(next.squares, present.squares);
      descent.point  = trial;
      has_moved      = true;
      return present = next;
    };
    const auto goes_on = [&](const bool accepted, double /*step*/) {
      EXPECT_EQ(accepted, has_moved);
      return present.squares > 1e-20 && descent.n_trials < 100;
    };
    search_in_trust_region(Quadratic(present), {evaluate, accept, goes_on});
    return descent;
  }

  TEST(TrustRegion, SolvesANearLinearProblemInOneStep)
  {
    const Descent found = descend(
      [](const Pair &p) {
        return Residuals{{{p[0] + p[1] - 0.03, 5 * (p[0] - p[1]) + 0.05}}, {{{{1, 1}}, {{5, -5}}}}};
      },
      {{0, 0}});
    EXPECT_EQ(found.n_trials, 1);
    EXPECT_NEAR(found.point[0], 0.01, 1e-12);
    EXPECT_NEAR(found.point[1], 0.02, 1e-12);
  }

  TEST(TrustRegion, FollowsRosenbrocksValley)
  {
    const Descent found = descend(
      [](const Pair &p) {
        return Residuals{{{10 * (p[1] - p[0] * p[0]), 1 - p[0]}},
                         {{{{-20 * p[0], 10}}, {{-1, 0}}}}};
      },
      {{-1.2, 1}});
    EXPECT_LT(found.n_trials, 40);
    EXPECT_NEAR(found.point[0], 1, 1e-9);
    EXPECT_NEAR(found.point[1], 1, 1e-9);
  }

  TEST(TrustRegion, RetreatsFromPointsWithoutMeaning)
  {
    // A step of Gauss and Newton from the start leads to the logarithm of a negative number.
    const Descent found = descend(
      [](const Pair &p) -> std::optional<Residuals> {
        if (p[0] <= 0)
          return {};
        return Residuals{{{std::log(p[0] / 1e-3), p[1]}}, {{{{1 / p[0], 0}}, {{0, 1}}}}};
      },
      {{0.1, 0.01}});
    EXPECT_GT(found.n_invalid, 0);
    EXPECT_NEAR(found.point[0], 1e-3, 1e-12);
    EXPECT_NEAR(found.point[1], 0, 1e-9);
  }
} // namespace
