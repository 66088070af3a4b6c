"""The reference cases, and the examples with what they say that they print."""

import json
import re
import unittest

from harness import CASES, ROOT, ProgramTest


class Cases(ProgramTest):
    def test_reference_values_hold(self):
        files = sorted(CASES.glob("*.expected.json"))
        self.assertGreater(len(files), 20)
        for file in files:
            with self.subTest(file.name):
                expected = json.loads(file.read_text())
                found = self.solve(CASES / file.name.replace(".expected.json", ".prm"))
                self.assert_agree(found, expected, expected["limit"])

    def test_long_arcs_reach_ten_digits_in_short_waves(self):
        problem = self.folder / "problem.prm"
        problem.write_text(f"include {ROOT / 'examples' / 'paper-4-frequencies.prm'}\n"
                           "subsection Excitation\n set Angular frequencies = 150\nend\n")
        self.assertLess(self.solve(problem)["solutions"][0]["error_estimate"], 1e-10)

    def test_examples_print_what_they_say(self):
        for file in sorted((ROOT / "examples").glob("*.prm")):
            with self.subTest(file.name):
                promised = re.findall(r"^# Prints: (.*)$", file.read_text(), re.MULTILINE)
                self.assertTrue(promised)
                printed = self.run_program(file).stdout
                for words in promised:
                    self.assertIn(words, printed)


unittest.main()
