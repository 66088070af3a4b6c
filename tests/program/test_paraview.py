"""The files for ParaView, read back, in the coordinates of a national grid."""

import math
import unittest

from harness import NO_WAVES, PULSE, ProgramTest, read_vtu_array

X, Y = 512345.678, 7012345.678
# A few steps of a double there. Those of a float are 0.5.
ROUNDING = 1e-8
ON_A_MAP = {**NO_WAVES, "Arcs/Curves": f"crack: {X} + 0.1*t, {Y}", "Output/Probe points": "",
            "Discretization/Tolerance": 1e-4}
WINDOW = {"Output/Field resolution": 8,
          "Output/Field window": f"{X - 0.2}, {Y + 0.1}, {X + 0.2}, {Y + 0.5}"}
TENSION = {"Excitation/Angular frequencies": 0, "Excitation/Remote stress": "0, 1, 0"}


class Paraview(ProgramTest):
    def array(self, file, name, width=1):
        values = read_vtu_array(self.output / file, name)
        return [values[k:k + width].tolist() for k in range(0, len(values), width)]

    def points(self, file):
        return [complex(x - X, y - Y) for x, y, _ in self.array(file, "Points", 3)]

    def cells(self, file, n_corners):
        points = self.points(file)
        cells = self.array(file, "connectivity", n_corners)
        self.assertEqual(self.array(file, "offsets"),
                         [[n_corners * (k + 1)] for k in range(len(cells))])
        self.assertEqual(self.array(file, "types"), [[{2: 3, 4: 9}[n_corners]]] * len(cells))
        return [[points[k] for k in cell] for cell in cells]

    def areas(self, file):
        return [((c - a).conjugate() * (d - b)).imag / 2 for a, b, c, d in self.cells(file, 4)]

    def assert_is_the_window(self, file):
        for k, point in zip(range(81), self.points(file), strict=True):
            self.assertLess(abs(point - 0.05 * complex(k % 9 - 4, k // 9 + 2)), ROUNDING)
        for area, _ in zip(self.areas(file), range(64), strict=True):
            self.assertAlmostEqual(area, 0.05**2, delta=ROUNDING)

    def test_arcs_and_fields(self):
        self.solve(self.problem({**ON_A_MAP, **WINDOW, **TENSION}))
        self.assert_is_the_window("field-0.vtu")
        self.assertAlmostEqual(sum(abs(b - a) for a, b in self.cells("arcs-0.vtu", 2)), 0.2,
                               delta=ROUNDING)
        # Each point has its own opening, of Griffith's ellipse.
        for point, opening in zip(self.points("arcs-0.vtu"),
                                  self.array("arcs-0.vtu", "opening_re", 3), strict=True):
            self.assertLess(abs(point.imag), ROUNDING)
            self.assertAlmostEqual((0.75 * opening[1])**2 + point.real**2, 0.01, 7)

    def test_a_network(self):
        self.solve(self.problem({
            **ON_A_MAP, **WINDOW, **TENSION, "Arcs/Curves": "",
            "Arcs/Polylines": f"crack: {X - 0.1}, {Y}, {X}, {Y}, {X + 0.03}, {Y + 0.04}"}))
        self.assertAlmostEqual(sum(abs(b - a) for a, b in self.cells("arcs-0.vtu", 2)), 0.15, 6)
        for point in self.points("arcs-0.vtu"):
            self.assertLess(abs(point.imag - max(0, 4 / 3 * point.real)), ROUNDING)

    def test_a_film(self):
        self.solve(self.problem({**ON_A_MAP, **WINDOW, **PULSE, "Pulse/Film frames": 2,
                                 "Excitation/Point forces": f"{X}, {Y - 1}, 0, 1"}))
        self.assert_is_the_window("film-0001.vtu")

    def test_a_body(self):
        self.solve(self.problem({
            **ON_A_MAP, "Excitation/Angular frequencies": 0, "Body/Refinements": 2,
            "Body/Grid": f"hyper_rectangle: {X - 0.3}, {Y - 0.2} : {X + 0.3}, {Y + 0.2} : false",
            "Body/Tractions": "0: 0, ny"}))
        areas = self.areas("body-0.vtu")
        self.assertGreater(min(areas), -ROUNDING)
        self.assertAlmostEqual(math.fsum(areas), 0.24, 6)
        top = [stress for point, [stress] in zip(self.points("body-0.vtu"),
                                                 self.array("body-0.vtu", "stress_yy_re"),
                                                 strict=True)
               if abs(point.imag - 0.2) < ROUNDING]
        self.assertAlmostEqual(sum(top) / len(top), 1, delta=0.05)


unittest.main()
