"""Files that Gmsh itself has written."""

import unittest

from harness import CASES, NO_WAVES, ProgramTest


class Meshes(ProgramTest):
    def test_every_form_and_names_give_the_same_results(self):
        def solve(form, held, pulled):
            return self.solve(self.problem({
                **NO_WAVES, "Excitation/Angular frequencies": 0, "Discretization/Tolerance": 1e-3,
                "Output/Pictured solutions": 0,
                "Body/Mesh file": CASES / "meshes" / f"plate-{form}.msh",
                "Body/Displacements": f"{held}: 0, 0", "Body/Tractions": f"{pulled}: 0.2, 1"}))

        expected = solve("4.1", 1, 2)
        self.assertGreater(expected["solutions"][0]["tips"][0]["K_I"][0], 0.1)
        for form, pulled in (("2.2", "upper edge"), ("2.2-binary", '"upper edge"'),
                             ("4.1-binary", "'Upper Edge'")):
            with self.subTest(form):
                self.assert_agree(solve(form, "foot", pulled), expected, 1e-9)


unittest.main()
