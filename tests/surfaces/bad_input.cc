// What a surface rules out is refused with its cause.

#include "support/errors.h"
#include "support/solids.h"
#include "surfaces/common.h"

#include <arcwave/fracture.h>
#include <arcwave/scattering_matrix.h>

namespace arcwave::testing
{
  namespace
  {
    const Material lossy(2, 1, 1, 0.1);
    const Arc      buried = crack({{0, -1}, {0.3, -1.2}});

    TEST(BadSurface, ArcsMustLieInTheSolid)
    {
      const auto pose = [](const Arc &arc, const Surface &surface = {}) {
        return ScatteringProblem({buried, arc}, lossy, 1, under(surface, 1e-3));
      };
      EXPECT_REFUSED(pose(crack({{2, 1}, {3, 2}})),
                     "arc 1 passes through (2.5,1.5), which is in the air");
      EXPECT_REFUSED(pose(crack({{2, 1e-6}, {2, -1}})), "(2,5e-07), which is in the air");
      EXPECT_REFUSED(pose(crack({{2, -1}, {2, -3}}), {0, 2}), "in the air");
      EXPECT_REFUSED(pose(round_hole({5, 2}, 1)), "arc 1 is a hole that lies wholly in the air");
      EXPECT_REFUSED(pose(crack({{2, 0}, {3, 0}, {4, -1}})), "arc 1 runs along the free surface");
      EXPECT_REFUSED(pose(Arc::segment(ArcKind::rigid, {2, 0}, {2, -1})),
                     "which a rigid arc may not");
      EXPECT_REFUSED(pose(round_hole({4, -1}, 1)), "arc 1 is tangent to the free surface at (4,0)");
      EXPECT_REFUSED(pose(round_hole(0, 2)), "inside the hole");
    }

    TEST(BadSurface, PlateNeedsLossAndAThickness)
    {
      EXPECT_REFUSED(ScatteringProblem({buried}, solid, 1, under({0, 2}, 1e-3)),
                     "a plate without loss");
      EXPECT_REFUSED(ScatteringProblem({buried}, lossy, 0, under({0, 2}, 1e-3)),
                     "a plate at the frequency 0");
      EXPECT_REFUSED(ScatteringProblem({buried}, lossy, 1, under({0, -2}, 1e-3)), "thickness");
      EXPECT_REFUSED(ScatteringProblem({buried}, lossy, 1, under({std::nan(""), {}}, 1e-3)),
                     "level");
      EXPECT_REFUSED(ScatteringProblem({buried}, lossy, 1, under({0, 2}, 1e-3))
                       .solve(Load::plane_wave(Wave::P, 1)),
                     "needs a half-plane");
    }

    TEST(BadSurface, LoadsAndResultsMustSuitIt)
    {
      ScatteringProblem waves({buried}, solid, 1, under({}, 1e-3)),
        statics({buried}, solid, 0, under({}, 1e-3));
      EXPECT_REFUSED(waves.solve(Load::plane_wave(Wave::P, -1)), "away from the surface");
      EXPECT_REFUSED(waves.solve(Load::plane_wave(Wave::S, pi)), "along the surface");
      EXPECT_REFUSED(Load::rayleigh_wave(1), "at 0 or 180 degrees");
      EXPECT_REFUSED(ScatteringProblem({buried}, solid, 1).solve(Load::rayleigh_wave(0)),
                     "needs a free surface");
      EXPECT_REFUSED(waves.solve(Load::point_force({0, 0.1}, as_point(1))), "is in the air");
      EXPECT_REFUSED(
        ScatteringProblem({buried}, solid, 1, under({}, 1e-3, Polarization::in_plane, {{0, 1e-9}})),
        "is in the air");
      EXPECT_REFUSED(statics.solve(Load::remote_stress(dealii::SymmetricTensor<2, 2>({1, 0, 0.1}))),
                     "cannot bear the remote stress sxy");
      EXPECT_REFUSED(effective_compliance(statics, 1), "has a surface");
      EXPECT_REFUSED(scattering_matrix(waves, 8), "has a surface");

      const Solution solution = waves.solve(Load::rayleigh_wave(0));
      EXPECT_REFUSED(solution.far_field({1}), "points into the air");
      EXPECT_REFUSED(solution.cross_sections(), "energy_balance()");
      EXPECT_REFUSED(solution.evaluate({{1e9, 0}}), "wavenumbers");
    }

    TEST(BadSurface, ArrayMustStandOnTheSolid)
    {
      ScatteringProblem problem({round_hole(0, 0.5)}, solid, 1, under({}, 1e-3)),
        unbounded({buried}, solid, 1);
      EXPECT_REFUSED(array_matrices(problem, {4, 0.5, 0.6, 5}), "the elements overlap");
      EXPECT_REFUSED(array_matrices(problem, {0, 1, 0.6, 5}), "from 1 to 1024 elements");
      EXPECT_REFUSED(array_matrices(problem, {2, 1, 0.6, 1.2}),
                     "the array at x = 0.7 lies over the notch");
      EXPECT_REFUSED(array_matrices(unbounded, {2, 1, 0.6, 0}), "needs a free surface");
      EXPECT_REFUSED(Load::array_element({2, 1, 0.6, 0}, 2), "none with the number 2");
    }
  } // namespace
} // namespace arcwave::testing
