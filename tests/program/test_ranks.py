"""The program under mpirun."""

import json
import os
import subprocess
import unittest

from harness import CASES, PROGRAM, ProgramTest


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

    def test_ranks_that_read_different_problems_are_refused(self):
        def refusal(arguments):
            run = subprocess.run(
                [os.environ["MPIEXEC"], "-n", "1", PROGRAM, "problem.prm", ":",
                 "-n", "1", "-wdir", other, PROGRAM, *arguments],
                cwd=self.folder, capture_output=True, text=True, timeout=300)
            self.assertEqual((run.returncode, run.stderr.count("arcwave: ")), (2, 1), run.stderr)
            self.assertFalse(self.output.exists())
            return run.stderr

        other = self.folder / "other"
        other.mkdir()
        text = self.problem({"Arcs/Segments file": "s.csv"}).read_text()
        (self.folder / "s.csv").write_text("x0,y0,x1,y1\n0,2,1,2\n")
        for problem, end in ((text.replace("Mu = 1", "Mu = 1.1"), 2), (text, 2.1)):
            (other / "problem.prm").write_text(problem)
            (other / "s.csv").write_text(f"x0,y0,x1,y1\n0,2,1,{end}\n")
            self.assertIn("rank 1 has read another problem", refusal(["problem.prm"]))
        self.assertIn("unknown option", refusal(["problem.prm", "--fast"]))

    def test_a_failure_on_one_rank_ends_all(self):
        self.output.write_text("a file")
        run = self.run_program(self.problem(), ranks=2, status=1)
        self.assertEqual(run.stderr.count("arcwave: cannot make the folder"), 1)


unittest.main()
