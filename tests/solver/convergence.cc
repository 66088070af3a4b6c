#include "support/problems.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  /// The paper's first two examples. `step` modes gain at least a digit once the waves are
  /// resolved.
  void
  expect_exponential_convergence(const Shape       &shape,
                                 const double       angle,
                                 const unsigned int first,
                                 const unsigned int step)
  {
    for (const ArcKind kind : {ArcKind::rigid, ArcKind::crack})
      {
        const auto solve = [&](const unsigned int degree) {
          return ScatteringProblem({arc_of(kind, shape)}, Material(2, 1, 1), 50,
                                   settings(1e-13, Polarization::in_plane, {degree}))
            .solve(Load::plane_wave(Wave::P, angle));
        };
        const Solution overkill = solve(first + 14 * step);
        double         error    = 1;
        for (unsigned int degree = first; error >= 1e-10; degree += step)
          {
            const double before = error;
            error               = solve(degree).energy_distance(overkill) / overkill.energy_norm();
            ASSERT_LT(error, before / 10) << "degree " << degree;
          }
      }
  }

  TEST(Convergence, IsExponentialOnTheSegment)
  {
    expect_exponential_convergence(segment, 0, 60, 6);
  }

  TEST(Convergence, IsExponentialOnTheSemicircle)
  {
    expect_exponential_convergence(semicircle, pi / 2, 90, 10);
  }

  TEST(Convergence, IsExponentialOnTheSpiral)
  {
    expect_exponential_convergence(spiral, pi / 4, 425, 25);
  }
} // namespace
