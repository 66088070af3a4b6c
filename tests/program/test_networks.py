"""Networks from the files that describe them."""

import unittest

from harness import NO_WAVES, ProgramTest

FORK = "crack: -1, 0, 0, 0; crack: 0, 0, 0.6, 0.5; crack: 0, 0, 0.7, -0.3"


class Networks(ProgramTest):
    def solve_arcs(self, arcs):
        entries = {"Arcs/Curves": "", "Discretization/Tolerance": 1e-6, **arcs}
        return self.solve(self.problem(entries))

    def test_a_map_is_its_polylines_and_keeps_its_names(self):
        (self.folder / "map.csv").write_text(
            "FID,START_X,START_Y,END_X,END_Y\n7,-1,0,0,0\n8,0,0,0.6,0.5\n9,0,0,0.7,-0.3\n")
        found = self.solve_arcs({"Arcs/Traces file": "map.csv"})
        self.assertEqual([arc["name"] for arc in found["arcs"]], ["7", "8", "9"])
        self.assertEqual([(tip["arc"], tip["t"]) for tip in found["solutions"][0]["tips"]],
                         [(0, -1), (1, 1), (2, 1)])
        self.assert_agree(found, self.solve_arcs({"Arcs/Polylines": FORK}), 1e-6)

    def test_a_column_of_stiffness_overrides_the_entry_unless_it_is_empty(self):
        (self.folder / "map.csv").write_text(
            "x0,y0,x1,y1,Normal stiffness,Shear stiffness\n"
            "-1,0,0,0,6,\n0,0,0.6,0.5,6,2\n0,0,0.7,-0.3,6,\n")
        found = self.solve_arcs({"Arcs/Traces file": "map.csv", "Arcs/Normal stiffness": 50,
                                 "Arcs/Shear stiffness": 2})
        expected = self.solve_arcs({"Arcs/Polylines": FORK, "Arcs/Normal stiffness": 6,
                                    "Arcs/Shear stiffness": 2})
        self.assert_agree(found, expected, 1e-6)

    def test_uncertain_openings_are_named_and_are_a_miss(self):
        run = self.run_program(self.problem({
            "Arcs/Curves": "", "Arcs/Polylines": "crack: 0, 0, 1, 0; crack: 0, 0, 0.9, 0.001",
            "Discretization/Tolerance": 1e-6}), status=3)
        self.assertIn("the opening of arc 0 and of 1 more misses the tolerance", run.stderr)
        self.assertFalse(self.results()["solutions"][0]["converged"])

    def test_a_stiffness_without_a_crack_gets_a_warning(self):
        problem = self.problem({"Arcs/Curves": "rigid: t, 0", "Arcs/Shear stiffness": 2})
        self.assertIn("Shear stiffness has no effect", self.run_program(problem).stderr)

    def test_a_force_is_named_with_the_digits_of_a_map(self):
        problem = self.problem({"Arcs/Curves": "crack: 500000 + t, 7000000", **NO_WAVES,
                                "Excitation/Point forces": "500000, 7000000.501, 1, 0",
                                "Output/Probe points": "", "Discretization/Tolerance": 1e-4})
        self.assertIn("(500000, 7000000.501)", self.run_program(problem).stdout)

    def test_an_extinction_without_digits_gets_a_warning_and_is_not_the_summary(self):
        run = self.run_program(self.problem({
            "Arcs/Curves": "", "Arcs/Polylines": "crack: 0.001, 0, 1, 0, 1, 1, 0, 1, 0, -0.5",
            "Excitation/Angular frequencies": 3e-4, "Excitation/Waves": "S",
            "Discretization/Tolerance": 1e-4}))
        sections = self.results()["solutions"][0]["cross_sections"]
        self.assertIn(f"cross-section: {sections['P'] + sections['S']:.7g},", run.stdout)
        self.assertIn("extinction", run.stderr)

    def test_curves_meet_unless_they_may_not(self):
        cross = {"Arcs/Curves": "crack: t, 0; crack: 0, t"}
        apart = self.problem({**cross, "Arcs/Junctions": "false"})
        self.assertIn("Junctions", self.run_program(apart, status=2).stderr)
        found = self.solve_arcs(cross)
        expected = self.solve_arcs({"Arcs/Polylines": "crack: -1, 0, 1, 0; crack: 0, -1, 0, 1"})
        self.assert_agree(found, expected, 1e-6)

    def test_loose_blocks_are_counted(self):
        grid = "; ".join(f"crack: -1, {k}, 3, {k}; crack: {k}, -1, {k}, 3" for k in range(3))
        found = self.solve_arcs({"Arcs/Polylines": grid, "Excitation/Angular frequencies": 1})
        self.assertEqual(found["solutions"][0]["loose_blocks"], 4)


unittest.main()
