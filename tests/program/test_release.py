"""The problem files, results and saved sweeps of each release still hold."""

import json
import re
import shutil
import unittest

from harness import ROOT, ProgramTest

RELEASES = ROOT / "tests" / "release"


def entries(value, path=()):
    """The path and the type of every entry of a JSON document."""
    if isinstance(value, dict):
        return {entry for key in value for entry in entries(value[key], (*path, key))}
    if isinstance(value, list):
        return {entry for item in value for entry in entries(item, (*path, "[]"))}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


class Release(ProgramTest):
    def test_problem_files_give_what_they_gave(self):
        files = sorted(RELEASES.glob("*/problems/*.prm"))
        self.assertTrue(files)
        for file in files:
            with self.subTest(file.name):
                printed = self.run_program(file).stdout
                for words in re.findall(r"^# Prints: (.*)$", file.read_text(), re.MULTILINE):
                    self.assertIn(words, printed)
                for stored in file.parent.glob(f"{file.stem}.*.json"):
                    name = stored.name.split(".", 1)[1]
                    then = json.loads(stored.read_text())
                    now = json.loads((self.output / name).read_text())
                    self.assertEqual(now["format"], then["format"])
                    self.assertLessEqual(entries(then), entries(now))
                    if name == "results.json":
                        self.assert_agree(now, then, 1e-5)

    def test_saved_sweeps_resume(self):
        folders = sorted(RELEASES.glob("*/sweep"))
        self.assertTrue(folders)
        for stored in folders:
            afresh = self.solve(stored / "problem.prm")
            shutil.copytree(stored, self.output, dirs_exist_ok=True)
            self.assertIn("Resuming: 1 of 2", self.run_program(stored / "problem.prm").stdout)
            self.assert_agree(self.results(), afresh, 1e-7)


unittest.main()
