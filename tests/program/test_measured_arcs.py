"""Measured points give the intensity factors of the crack that they were taken from."""

import unittest

from harness import NO_WAVES, ProgramTest

STATIC = {**NO_WAVES, "Arcs/Curves": "", "Excitation/Angular frequencies": 0,
          "Excitation/Remote stress": "0.3, 1, 0.2", "Output/Probe points": "",
          "Discretization/Tolerance": 1e-6}
KINK = [(k / 10, 0.6 * max(k / 10 - 0.25, 0)) for k in range(-10, 11)]
KINK_AS_POLYLINE = {"Arcs/Polylines": "crack: -1, 0, 0.25, 0, 1, 0.45"}


class MeasuredArcs(ProgramTest):
    def solve_points(self, points, entries):
        (self.folder / "points.csv").write_text(
            "x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in points))
        return self.solve(self.problem({**entries, "Arcs/Points file": "points.csv"}))

    def test_a_kept_corner_is_that_of_the_polyline(self):
        wave = {"Arcs/Curves": "", "Discretization/Tolerance": 1e-6}
        for entries in STATIC, wave:
            found = self.solve_points(KINK, entries)
            self.assertTrue(found["arcs"][0]["fit"]["keeps_corners"])
            self.assert_agree(self.solve(self.problem({**entries, **KINK_AS_POLYLINE})), found,
                              2e-6)

    def test_a_rounded_corner_changes_the_tips_little(self):
        found = self.solve_points(KINK, {**STATIC, "Discretization/Degree": 60})
        self.assertFalse(found["arcs"][0]["fit"]["keeps_corners"])
        self.assert_agree(self.solve(self.problem({**STATIC, **KINK_AS_POLYLINE})), found, 3e-3)

    def test_a_notch_needs_only_its_ends(self):
        found = self.solve_points([(-15, 0)] + [(k / 4, k * k / 800) for k in range(41)], STATIC)
        expected = self.solve(self.problem({
            **STATIC, "Arcs/Junctions": "true",
            "Arcs/Curves": "crack: 7.5*(t - 1), 0; crack: 5*(t + 1), 0.5*(t + 1)^2"}))
        for one, other in zip(found["solutions"][0]["tips"], expected["solutions"][0]["tips"],
                              strict=True):
            for name in "K_I", "K_II":
                self.assertAlmostEqual(one[name][0], other[name][0], delta=1e-4)

    def test_few_rough_points_make_a_nearly_straight_crack(self):
        points = zip([0, 2.2, 4.4, 4.9, 5.6, 6.3, 6.8, 8, 10],
                     [-0.07, -0.03, -0.16, -0.04, -0.18, -0.11, 0.09, -0.18, 0.06])
        self.assert_agree(self.solve_points(points, STATIC),
                          self.solve(self.problem({**STATIC, "Arcs/Curves": "crack: 5*t, 0"})),
                          0.01)


if __name__ == "__main__":
    unittest.main()
