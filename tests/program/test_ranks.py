"""The program under mpirun."""

import json
import unittest

from harness import CASES, ProgramTest


class Ranks(ProgramTest):
    def test_shared_operators_and_spread_sweeps_hold_the_references(self):
        for case, ranks in (("paper-mixed", 1), ("paper-mixed", 2), ("paper-mixed", 3),
                            ("paper-segment-crack", 3), ("micro-64", 2), ("physics-pulse", 3)):
            with self.subTest(case=case, ranks=ranks):
                expected = json.loads((CASES / f"{case}.expected.json").read_text())
                self.assert_agree(self.solve(CASES / f"{case}.prm", ranks=ranks), expected,
                                  expected["limit"])

    def test_one_rank_speaks(self):
        self.assertEqual(self.run_program(self.problem(), ranks=2).stdout.count("Solved in"), 1)
        run = self.run_program(self.problem({"Material/Mu": -1}), ranks=3, status=2)
        self.assertEqual(run.stderr.count("arcwave: "), 1)

    def test_a_failure_on_one_rank_ends_all(self):
        self.output.write_text("a file")
        run = self.run_program(self.problem(), ranks=2, status=1)
        self.assertEqual(run.stderr.count("arcwave: cannot make the folder"), 1)


unittest.main()
